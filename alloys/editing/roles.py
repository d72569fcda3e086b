"""Who may change what. Editors write drafts; only reviewers change what visitors see."""

from typing import Any

from django.apps import AppConfig
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.core.exceptions import PermissionDenied

from alloys.models import Dataset, Designation, Status
from alloys.records import Record

PUBLISH = "alloys.publish_dataset"
EDITORS, REVIEWERS = "Editors", "Reviewers"
_WRITE = ("view", "add", "change", "delete")
_EDITOR = [
    *(f"{verb}_{model}" for verb in _WRITE for model in ("dataset", "grade", "source")),
    *(f"view_{model}" for model in ("property", "family", "process", "change")),
]
GROUPS = {
    EDITORS: _EDITOR,
    REVIEWERS: [
        *_EDITOR,
        *(f"{verb}_{model}" for verb in _WRITE for model in ("property", "family", "process")),
        "publish_dataset",
    ],
}


def ensure_groups(app_config: AppConfig, using: str, **signal: Any) -> None:
    """Create the two groups after a migration. Permissions that an operator added are kept."""
    create_permissions(app_config, verbosity=0, using=using)  # Django's own handler runs later.
    permissions = Permission.objects.using(using).filter(content_type__app_label="alloys")
    for name, codenames in GROUPS.items():
        group, _ = Group.objects.using(using).get_or_create(name=name)
        group.permissions.add(*permissions.filter(codename__in=codenames))


def is_guarded(kind: str, key: str) -> bool:
    """Tell whether changing a stored record takes a reviewer."""
    published = Dataset.objects.published()
    if kind == "dataset":
        return bool(Dataset.objects.filter(slug=key).exclude(status=Status.DRAFT).exists())
    if kind == "grade":
        return bool(published.filter(grade__slug=key).exists())
    if kind == "source":
        cited = Designation.objects.filter(
            source__key=key, grade__datasets__status=Status.PUBLISHED
        )
        return bool(published.filter(source__key=key).exists()) or cited.exists()
    return True


def require_permission(
    user: User | None, kind: str, key: str, before: Record | None, after: Record | None
) -> None:
    """Raise unless the user may make this change. No user is the operator at the command line."""
    if user is None:
        return
    verb = "add" if before is None else "delete" if after is None else "change"
    if not user.has_perm(f"alloys.{verb}_{kind}"):
        raise PermissionDenied(f"You may not {verb} a {kind}.")
    if user.has_perm(PUBLISH):
        return
    if kind == "dataset":
        if any(state and state["status"] != Status.DRAFT for state in (before, after)):
            raise PermissionDenied(
                f"Only a reviewer may publish {key}, or change it once published."
            )
    elif is_guarded(kind, key):
        raise PermissionDenied(f"Visitors see the {kind} {key}, so only a reviewer may change it.")
