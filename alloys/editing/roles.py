"""Who may change what. Editors write drafts; only reviewers change what visitors see."""

from typing import Any

from django.apps import AppConfig
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.core.exceptions import PermissionDenied

from alloys.models import Dataset, Designation, Status
from alloys.records import RECORD_TYPES, Record
from alloys.records.published import cited_sources

PUBLISH = "alloys.publish_dataset"
EDITORS, REVIEWERS = "Editors", "Reviewers"
_WRITE = ("view", "add", "change", "delete")
_VOCABULARY = ("property", "family", "process")  # Only reviewers change these.


def _codenames() -> dict[str, list[str]]:
    drafted = [kind for kind in RECORD_TYPES if kind not in _VOCABULARY]
    editor = [
        *(f"{verb}_{kind}" for verb in _WRITE for kind in drafted),
        *(f"view_{kind}" for kind in (*_VOCABULARY, "change")),
    ]
    more = (f"{verb}_{kind}" for verb in _WRITE for kind in _VOCABULARY)
    return {EDITORS: editor, REVIEWERS: [*editor, *more, "publish_dataset"]}


def ensure_groups(app_config: AppConfig, using: str, **signal: Any) -> None:
    """Give the two groups an app's permissions after a migration. An operator's own are kept."""
    create_permissions(app_config, verbosity=0, using=using)  # Django's own handler runs later.
    permissions = Permission.objects.using(using).filter(content_type__app_label=app_config.label)
    for name, codenames in _codenames().items():
        group, _ = Group.objects.using(using).get_or_create(name=name)
        group.permissions.add(*permissions.filter(codename__in=codenames))


def permission_to(verb: str, kind: str) -> str:
    return f"{RECORD_TYPES[kind].model._meta.app_label}.{verb}_{kind}"


def is_guarded(kind: str, key: str) -> bool:
    """Tell whether changing a stored record takes a reviewer."""
    if RECORD_TYPES[kind].is_reviewed:
        rows = RECORD_TYPES[kind].model._default_manager.filter(slug=key)
        return rows.exclude(status=Status.DRAFT).exists()
    if kind == "grade":
        return bool(Dataset.objects.published().filter(grade__slug=key).exists())
    if kind == "source":
        cited = Designation.objects.filter(
            source__key=key, grade__datasets__status=Status.PUBLISHED
        )
        return cited_sources().filter(key=key).exists() or cited.exists()
    return True


def require_permission(
    user: User | None, kind: str, key: str, before: Record | None, after: Record | None
) -> None:
    """Raise unless the user may make this change. No user is the operator at the command line."""
    if user is None:
        return
    verb = "add" if before is None else "delete" if after is None else "change"
    if not user.has_perm(permission_to(verb, kind)):
        raise PermissionDenied(
            f"You may not {verb} a {RECORD_TYPES[kind].model._meta.verbose_name}."
        )
    if user.has_perm(PUBLISH):
        return
    if RECORD_TYPES[kind].is_reviewed:
        if any(state and state["status"] != Status.DRAFT for state in (before, after)):
            raise PermissionDenied(
                f"Only a reviewer may publish {key}, or change it once published."
            )
    elif is_guarded(kind, key):
        raise PermissionDenied(f"Visitors see the {kind} {key}, so only a reviewer may change it.")
