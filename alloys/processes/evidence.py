"""Load what sources say about the processes, and pick out what applies to a process and a metal.

A statement is what one source says about one process: the metals that it casts, and its limits.
The chosen metal is a family, which may be a group of metals such as "ferrous".
"""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Prefetch

from alloys.models import Family, Process, ProcessLimit, ProcessStatement
from alloys.models.trees import Tree


@dataclass(frozen=True)
class SourceLimit:
    """One source's limit that applies to the chosen metal."""

    process_limit: ProcessLimit
    is_for_this_metal: bool  # It is given for one family: the chosen one or a group above it.
    is_for_part_of_group: bool  # The source gave it for only one metal of the chosen group.

    @property
    def key(self) -> str:
        """Which limit this is, such as "max_weight"."""
        return self.process_limit.limit


@dataclass(frozen=True)
class ListedMetal:
    """A metal that a source lists as cast by a process."""

    statement: ProcessStatement
    family: Family
    is_rare: bool  # The source lists it with a reservation, such as "some" or "less often".


class Evidence:
    """All published statements about processes, loaded in a fixed number of queries.

    Where a method takes a ``family``, None means any metal.
    """

    def __init__(self) -> None:
        self.families = Tree(Family.objects.all())
        self.processes = Tree(Process.objects.all())
        limits = Prefetch("limits", ProcessLimit.objects.select_related("family"))
        statements = (
            ProcessStatement.objects.published()
            .select_related("source", "process")
            .prefetch_related("also_covers", "families", "rare_families", limits)
        )
        self._statements_by_process: dict[int, list[ProcessStatement]] = defaultdict(list)
        for statement in statements:
            also_covered = {process.pk for process in statement.also_covers.all()}
            for process_id in {statement.process_id} | also_covered:
                self._statements_by_process[process_id].append(statement)

    def listed_metals(self, process: Process, family: Family | None) -> list[ListedMetal]:
        """Return a process's listed metals that match the family, an ancestor or a descendant."""
        related_ids = self._related_ids(family)
        metals = []
        for statement in self._statements_by_process[process.pk]:
            for metal in statement.families.all():
                metals.append(ListedMetal(statement, metal, is_rare=False))
            for metal in statement.rare_families.all():
                metals.append(ListedMetal(statement, metal, is_rare=True))
        return [listed for listed in metals if listed.family.pk in related_ids]

    def source_limits(self, process: Process, family: Family | None) -> list[SourceLimit]:
        """Return the limits of a process that apply to a metal."""
        related_ids = self._related_ids(family)
        lineage = self.families.lineage(family) if family else []
        limits = []
        for statement in self._statements_by_process[process.pk]:
            statement_metals = [*statement.families.all(), *statement.rare_families.all()]
            if not _applies(statement_metals, related_ids):
                continue
            for process_limit in statement.limits.all():
                metals = [process_limit.family] if process_limit.family else statement_metals
                if not _applies(metals, related_ids):
                    continue
                is_for_one_metal = len(metals) == 1
                is_for_this_metal = is_for_one_metal and metals[0] in lineage
                is_for_part_of_group = is_for_one_metal and not is_for_this_metal
                limits.append(SourceLimit(process_limit, is_for_this_metal, is_for_part_of_group))
        return limits

    def _related_ids(self, family: Family | None) -> set[int]:
        return self.families.related_ids(family) if family else set(self.families.by_id)


def _applies(metals: list[Family], related_ids: set[int]) -> bool:
    """Return whether any of the metals is related to the chosen one. An empty list means all."""
    return not metals or any(metal.pk in related_ids for metal in metals)
