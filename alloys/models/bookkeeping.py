"""Tables that the product keeps for itself: search index, catalogue ledger, rate limit."""

from django.db import models

from .datasets import Dataset


class IndexEntry(models.Model):
    """What one value says over a span of temperature. ``search.index`` rebuilds these at will.

    A bound is met if ``lower`` to ``upper`` lies inside it; ``number`` is what sorts. All three
    hold at ``t_from``, and an interpolated entry changes them by its slopes.
    """

    class Shape(models.TextChoices):
        NUMBER = "number"
        RANGE = "range"
        AT_LEAST = "at_least"
        AT_MOST = "at_most"
        TEXT = "text"

    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=50)  # Of a property, or an element's symbol.
    basis = models.CharField(max_length=10)
    basis_inferred = models.BooleanField(default=False)
    rank = models.PositiveSmallIntegerField()  # The lowest represents the dataset.
    is_room = models.BooleanField()
    interpolated = models.BooleanField(default=False)
    t_from = models.FloatField()
    t_to = models.FloatField()
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    number = models.FloatField(null=True)
    lower_slope = models.FloatField(default=0)
    upper_slope = models.FloatField(default=0)
    number_slope = models.FloatField(default=0)
    shape = models.CharField(max_length=10, choices=Shape)
    exclusive = models.BooleanField(default=False)
    step = models.FloatField(null=True)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["key", "is_room", "lower", "upper", "dataset"]),
            models.Index(fields=["key", "is_room", "dataset", "rank", "id", "number"]),  # Sorts.
            models.Index(fields=["dataset", "key", "rank"]),
        ]

    def __str__(self) -> str:
        return f"{self.key} {self.number}"


class SearchTerm(models.Model):
    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="+", db_index=False)
    term = models.CharField(max_length=100, db_index=True)
    weight = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["dataset", "term"], name="term_once")]

    def __str__(self) -> str:
        return self.term


class BundledRecord(models.Model):
    """A record as the bundled catalogue last gave it, to tell its changes from the staff's."""

    kind = models.CharField(max_length=20)
    key = models.CharField(max_length=120)
    content = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="bundled_record_once")]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class RequestCount(models.Model):
    """A client's costly requests in its current minute, which all processes share."""

    client = models.CharField(max_length=100, primary_key=True)
    started = models.FloatField()  # Seconds since the epoch.
    requests = models.PositiveIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.client
