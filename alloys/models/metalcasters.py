"""Foundries that the directory lists."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse

from alloys.units import Amount, QuantityError, parse_amount

from .common import Status, StatusQuerySet, in_order, not_blank, one_of
from .processes import Process
from .reference import Family


class Metalcaster(models.Model):
    """A foundry, with the metals, processes and casting weights that it handles."""

    slug = models.SlugField(
        max_length=100, unique=True, help_text="The permanent name used in its URL."
    )
    name = models.CharField(max_length=200)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    location = models.CharField(max_length=200, blank=True, help_text="Town, region and country.")
    contact = models.CharField(max_length=200, blank=True, help_text="A person or a department.")
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=50, blank=True)
    url = models.URLField(
        "website",
        blank=True,
        validators=[RegexValidator(r"(?i)^https?://", "Start it with https:// or http://.")],
    )
    families = models.ManyToManyField(
        Family, blank=True, related_name="metalcasters", verbose_name="metals"
    )
    processes = models.ManyToManyField(Process, blank=True, related_name="metalcasters")
    weight = models.CharField(
        "casting weight",
        max_length=50,
        blank=True,
        help_text="For example 1-500 lb, <=200 kg or >=50 kg.",
    )
    # The bounds parsed from ``weight``, in kg.
    weight_low = models.FloatField(null=True, editable=False)
    weight_high = models.FloatField(null=True, editable=False)
    note = models.TextField(blank=True)

    objects = StatusQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        constraints = [
            not_blank("name", "metalcaster_has_name"),
            one_of("status", Status.values, "metalcaster_status_known"),
            in_order(
                "weight_low",
                "weight_high",
                "metalcaster_weight_rises",
                "The minimum weight is above the maximum.",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.clean()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("metalcaster", args=[self.slug])

    @property
    def weight_amount(self) -> Amount | None:
        return parse_amount(self.weight, "mass") if self.weight else None

    def clean(self) -> None:
        """Validate ``weight``, and set ``weight_low`` and ``weight_high`` from it."""
        try:
            amount = self.weight_amount or Amount()
        except QuantityError as error:
            raise ValidationError({"weight": str(error)}) from None
        if amount.value is not None:
            raise ValidationError({"weight": "Give a range, as in 1-500 kg, or a bound: <=500 kg."})
        if amount.numbers and (min(amount.numbers) < 0 or amount.high == 0):
            message = "A weight cannot be negative, and the maximum must be above 0."
            raise ValidationError({"weight": message})
        self.weight_low = amount.low
        self.weight_high = amount.high
