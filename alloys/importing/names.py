"""Find the family, process, grade and source that an entry names, creating the last two if new."""

import hashlib
import unicodedata
from collections.abc import Mapping
from typing import Any, cast

from django.utils.functional import cached_property

from alloys.editing.history import Journal
from alloys.editing.saving import Edit, saving_edits
from alloys.models import Family, Grade, Process, Source
from alloys.models.reference import slug_of
from alloys.records import RECORD_TYPES, Fault, Lookups, Record, RecordError
from alloys.search.terms import FAMILY_SYNONYMS, atoms, readings
from alloys.utils import not_known

LONGEST_KEY = 60
FILLER = {"alloy", "alloys", "cast", "casting", "castings"}


def plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def _core(name: str) -> str:
    return "".join(atom for atom in atoms(name) if atom not in FILLER)


def _note_source(keys: dict[str, set[str]], source: Source) -> None:
    for name in (source.name, source.title, source.citation):
        keys.setdefault(plain(name), set()).add(source.key)


class Names:
    def __init__(self, lookups: Lookups, journal: Journal) -> None:
        self.lookups, self.journal = lookups, journal
        self.created: list[str] = []
        self._nodes = {
            model: {
                _core(name): node
                for node in lookups.rows(model).values()
                for name in (node.key, node.name, *FAMILY_SYNONYMS.get(node.key, ()))
            }
            for model in (Family, Process)
        }
        self._other_texts: set[str] = set()
        self._grades: dict[int, dict[tuple[str, ...], str]] = {}

    def _grades_of(self, family: Family) -> dict[tuple[str, ...], str]:
        """Return the slugs of a family's grades, by each way to read their names."""
        if family.pk not in self._grades:
            self._grades[family.pk] = {}
            for slug, name in family.grades.values_list("slug", "name"):
                self._note_grade(family, slug, name)
        return self._grades[family.pk]

    def _note_grade(self, family: Family, slug: str, name: str) -> None:
        # A spreadsheet shows 356.0 as 356, so a name is also known as it is spoken.
        for reading in readings(name):
            self._grades[family.pk].setdefault(reading, slug)
        self._grades[family.pk][atoms(name)] = slug

    @cached_property
    def _sources(self) -> dict[str, set[str]]:
        keys: dict[str, set[str]] = {}
        for source in Source.objects.only("key", "name", "title", "publisher").iterator():
            _note_source(keys, source)
        return keys

    def node(self, model: type[Family] | type[Process], text: str) -> Any:
        part = str(model._meta.verbose_name)
        if _core(text) not in self._nodes[model]:
            raise RecordError([Fault(not_known(text, part, self.lookups.rows(model)), part, text)])
        return self._nodes[model][_core(text)]

    def grade(self, family: Family, name: str, designations: list[str]) -> Grade:
        if not atoms(name):
            raise RecordError([Fault("A grade needs letters or digits.", "grade", name)])
        if slug := self._grades_of(family).get(atoms(name)):
            return cast(Grade, self.lookups.get(Grade, slug))
        if children := [
            f.key for f in self.lookups.rows(Family).values() if f.parent_id == family.pk
        ]:
            raise RecordError(
                [Fault(f"Name the family more closely: {', '.join(children)}.", "family")]
            )
        record = {"family": family.key, "name": name} | {
            f"designations.{own}": "" for own in designations
        }
        grade = cast(Grade, self._create("grade", slug_of(family.key, name), record, name))
        self._note_grade(family, grade.slug, grade.name)
        self.created.append(f"grade {grade.name} ({family.name.lower()})")
        return grade

    def source(self, text: str, details: Mapping[str, str]) -> Source:
        keys = {key for key in (text, text.lower()) if self._is_source_key(key)}
        is_key = bool(details.get("citation") or details.get("title")) and slug_of(text) == text
        keys = keys or (set() if is_key else self._sources.get(plain(text), set()))
        if len(keys) > 1:
            message = f"Several sources go by this name. Use a key: {', '.join(sorted(keys))}."
            raise RecordError([Fault(message, "source", text)])
        if keys:
            return cast(Source, self.lookups.get(Source, next(iter(keys))))
        title = details.get("title") or details.get("citation") or text
        record = {name: own for name, own in details.items() if name not in ("key", "citation")}
        record = {"name": title[:100], **record, "title": title}
        source = cast(Source, self._create("source", slug_of(text), record, text))
        _note_source(self._sources, source)
        self.created.append(f"source “{source.title}”")
        return source

    def _is_source_key(self, text: str) -> bool:
        if text in self._other_texts and text not in self.lookups.rows(Source):
            return False
        if self.lookups.find(Source, text) is None:
            self._other_texts.add(text)  # Asked once, not for every row.
            return False
        return True

    def _create(self, kind: str, key: str, record: Record, typed: str) -> Any:
        table = RECORD_TYPES[kind]
        if not 0 < len(key) <= LONGEST_KEY or self.lookups.find(table.model, key):
            key = f"{key[:LONGEST_KEY] or kind}-{hashlib.sha256(typed.encode()).hexdigest()[:6]}"
        edit = Edit(key, None, record)
        with saving_edits(self.journal, kind, [edit], update_index="none"):
            built = table.build(key, record, self.lookups)
            if built.faults:
                raise RecordError(Fault(fault.message, kind, typed) for fault in built.faults)
            table.save(built, self.lookups)
            edit.after = table.describe(built.row)
        return built.row
