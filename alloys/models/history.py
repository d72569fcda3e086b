"""The log of changes to the catalogue."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Change(models.Model):
    """One change to a record, with JSON copies of the record before and after it.

    A record is a model instance together with its children, such as a dataset with its values.
    """

    time = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # The user's name, which is kept if the account is deleted. A change made by a management
    # command has an author but no user.
    author = models.CharField(max_length=200)
    reason = models.CharField(max_length=300)
    batch = models.UUIDField(db_index=True)  # Shared by the changes of one import or action.
    kind = models.CharField(max_length=20)  # The type of record, such as a dataset.
    key = models.CharField(max_length=120)  # The record's slug or key.
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "key"])]
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.action.capitalize()} {self.kind} {self.key}"

    @property
    def action(self) -> str:
        if self.before is None:
            return "created"
        if self.after is None:
            return "deleted"
        return "changed"
