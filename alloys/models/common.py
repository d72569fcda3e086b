"""Choices, constraints and abstract models that the catalogue's models share."""

from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q

from alloys.units import Amount, QuantityError, parse_amount


class Status(models.TextChoices):
    """Whether visitors can see a record. They see only published ones."""

    DRAFT = "draft"
    PUBLISHED = "published"
    WITHDRAWN = "withdrawn"


class Basis(models.TextChoices):
    """What kind of number a value is. The choices are listed in order of preference."""

    MEASURED = "measured"
    TYPICAL = "typical"
    DERIVED = "derived"
    DESIGN = "design"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"


def one_of(field: str, allowed: list[str], name: str) -> models.CheckConstraint:
    """Return a constraint that a field holds one of the allowed values."""
    return models.CheckConstraint(condition=Q(**{f"{field}__in": allowed}), name=name)


def not_blank(field: str, name: str) -> models.CheckConstraint:
    """Return a constraint that a text field is not empty."""
    return models.CheckConstraint(condition=~Q(**{field: ""}), name=name)


def in_order(low: str, high: str, name: str, message: str) -> models.CheckConstraint:
    """Return a constraint that the field ``low`` is at most ``high``, unless either is null."""
    return models.CheckConstraint(
        condition=Q(**{f"{low}__lte": F(high)}) | Q(**{low: None}) | Q(**{high: None}),
        name=name,
        violation_error_message=message,
    )


class StatusQuerySet(models.QuerySet[Any]):
    """Queries for any model with a ``status`` field."""

    def published(self) -> Self:
        """Return what a visitor may see. Every public view must use this filter."""
        return self.filter(status=Status.PUBLISHED)


class TreeNode(models.Model):
    """Base of the models that form a tree: families and processes."""

    key = models.SlugField(unique=True)
    name = models.CharField(max_length=100)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children"
    )
    parent_id: int | None
    position = models.PositiveSmallIntegerField(
        default=1000, help_text="Sets the order in lists. Lower numbers come first."
    )

    class Meta:
        abstract = True
        ordering = ["position", "name"]
        constraints = [
            models.CheckConstraint(condition=~Q(parent=F("id")), name="%(class)s_not_own_parent"),
            not_blank("key", "%(class)s_has_key"),
        ]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        ancestor = self.parent
        while ancestor:
            if ancestor.pk == self.pk:
                raise ValidationError(
                    {"parent": f"{self.name} cannot lie under itself. Choose another parent."}
                )
            ancestor = ancestor.parent


_NO_LOW_OR_HIGH = Q(low=None, high=None)


class PublishedAmount(models.Model):
    """A quantity as its source printed it, and the SI numbers parsed from that text."""

    as_published = models.CharField(
        max_length=200, help_text="Enter the value with its unit: 65 ksi, 170-207 HB, <0.005 %."
    )
    # The fields below are parsed from as_published, in SI units. They hold one of: a number
    # (value), a range (low and high), a bound (low or high), or words (text).
    value = models.FloatField(null=True, editable=False)
    low = models.FloatField(null=True, editable=False)
    high = models.FloatField(null=True, editable=False)
    exclusive = models.BooleanField(default=False, editable=False)  # The bound has < or >.
    text = models.CharField(max_length=200, blank=True, editable=False)
    # The published precision, which is the place value of the last digit: 0.1 for “13.0 %”.
    step = models.FloatField(null=True, editable=False)

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=(Q(value__isnull=False, text="") & _NO_LOW_OR_HIGH)
                | (Q(value=None, text="") & ~_NO_LOW_OR_HIGH)
                | (Q(value=None) & _NO_LOW_OR_HIGH & ~Q(text="")),
                name="%(class)s_is_number_range_bound_or_text",
            ),
            in_order("low", "high", "%(class)s_range_rises", "The minimum is above the maximum."),
            not_blank("as_published", "%(class)s_keeps_published_text"),
        ]

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.set_parsed_fields()
        super().save(*args, **kwargs)

    @property
    def kind(self) -> str:
        """The kind of quantity, such as "stress": a key of ``alloys.units.KINDS``."""
        raise NotImplementedError

    @property
    def amount(self) -> Amount:
        return Amount(self.value, self.low, self.high, self.exclusive, self.text, self.step)

    def parse(self) -> Amount:
        """Parse ``as_published``, or raise QuantityError."""
        return parse_amount(self.as_published, self.kind)

    def set_parsed_fields(self) -> None:
        """Set the fields from ``as_published``. Call this before a bulk save."""
        try:
            amount = self.parse()
        except QuantityError as error:
            raise ValidationError({"as_published": str(error)}) from None
        for field, content in vars(amount).items():
            setattr(self, field, content)
