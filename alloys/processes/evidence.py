"""The published statements, and which of them speak of a process and a metal."""

from dataclasses import dataclass

from django.db.models import Prefetch

from alloys.models import Family, Process, ProcessLimit, ProcessStatement
from alloys.models.trees import Tree


@dataclass(frozen=True)
class Cited:
    """A limit that holds for the chosen metal."""

    row: ProcessLimit
    is_specific: bool  # The source gave it for this metal, not for several at once.
    is_partial: bool  # The source gave it for only one metal of the chosen group.


@dataclass(frozen=True)
class Listing:
    """A source's word that a process casts the chosen metal, or some of the chosen group."""

    statement: ProcessStatement
    family: Family
    is_rare: bool


class Evidence:
    """Everything that the selector judges by, read in a fixed number of queries."""

    def __init__(self) -> None:
        self.families = Tree(Family.objects.all())
        self.processes = Tree(Process.objects.all())
        limits = Prefetch("limits", ProcessLimit.objects.select_related("family"))
        published = ProcessStatement.objects.published().select_related("source", "process")
        self._statements: dict[int, list[ProcessStatement]] = {}
        for own in published.prefetch_related("also_covers", "families", "rare_families", limits):
            for process_id in {own.process_id, *(other.pk for other in own.also_covers.all())}:
                self._statements.setdefault(process_id, []).append(own)

    def statements(self, process: Process) -> list[ProcessStatement]:
        return self._statements.get(process.pk, [])

    def listings(self, process: Process, family: Family | None) -> list[Listing]:
        related = self._related_ids(family)
        return [
            Listing(statement, listed, is_rare)
            for statement in self.statements(process)
            for is_rare, field in ((False, statement.families), (True, statement.rare_families))
            for listed in field.all()
            if listed.pk in related
        ]

    def limits(self, process: Process, family: Family | None) -> list[Cited]:
        related = self._related_ids(family)
        lineage = self.families.lineage(family) if family else []
        found = []
        for statement in self.statements(process):
            listed = [*statement.families.all(), *statement.rare_families.all()]
            for row in statement.limits.all():
                metals = [row.family] if row.family else listed
                if all(self._meets(own, related) for own in (listed, metals)):
                    is_single = len(metals) == 1
                    is_specific = is_single and metals[0] in lineage
                    found.append(Cited(row, is_specific, is_single and not is_specific))
        return found

    def _related_ids(self, family: Family | None) -> set[int]:
        return self.families.related_ids(family) if family else set(self.families.by_id)

    @staticmethod
    def _meets(metals: list[Family], related: set[int]) -> bool:
        return not metals or any(metal.pk in related for metal in metals)
