from django.conf import settings
from django.db import models
from django.utils import timezone


class Change(models.Model):
    """One record before and after one change. A dataset's record includes all that it holds."""

    time = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    author = models.CharField(max_length=200)  # Outlives the account, and names the command line.
    reason = models.CharField(max_length=300)
    batch = models.UUIDField(db_index=True)  # Shared by the changes of one import or action.
    kind = models.CharField(max_length=20)
    key = models.CharField(max_length=120)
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
        return "created" if self.before is None else "deleted" if self.after is None else "changed"
