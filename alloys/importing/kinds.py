"""The headings that a spreadsheet may have, for each kind of record that can be imported.

The kinds here are datasets, metalcasters (foundries) and process statements. A process statement
is what one source says about the limits of one casting process.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alloys.models import Basis, Property
from alloys.models.processes import LIMITS
from alloys.models.reference import PropertyQuerySet

MAX_DATASETS = 50_000
MAX_OTHER_RECORDS = 2_000


def headings_named_as_fields(*fields: str) -> dict[str, str]:
    """Map each field's own name, as a heading, to the field."""
    return {name: name for name in fields}


def headings_for(field_name: str, headings: list[str]) -> dict[str, str]:
    """Map several headings to one field."""
    return dict.fromkeys(headings, field_name)


COMMON_HEADINGS = {**headings_named_as_fields("slug", "note"), "notes": "note"}
SOURCE_HEADINGS = {
    **headings_named_as_fields("source", "locator", "caution", "citation", "confidence"),
    "placeinthesource": "locator",
}
METALS_HEADINGS = headings_for("families", ["metals", "metal", "alloys", "families", "family"])
SOURCE_ADVICE = "The name or key of a known source, or the title of a new one."
BASIS_ADVICE = f"One of {', '.join(Basis.values)}."


@dataclass(frozen=True, kw_only=True)
class ImportKind:
    """How to import one type of record from a spreadsheet."""

    key: str  # Its key in ``RECORD_TYPES``.
    plural: str  # For messages: "mold materials".
    field_by_heading: Mapping[str, str]  # The headings are in lower case, without spaces.
    required: tuple[str, ...]  # The fields that must be given, unless a slug names a stored record.
    # The fields that can be entered once for a whole file. A row's own cell comes first.
    file_fields: tuple[str, ...] = ()
    # Rows that agree in these fields are one record. Datasets have no such fields.
    identity_fields: tuple[str, ...] | None = None
    properties_of: str = ""  # A ``Property.Subject``, or "" if the records have no properties.
    limit_fields: tuple[str, ...] = ()  # For a process statement: the fields of one limit.
    max_records: int = MAX_OTHER_RECORDS  # In one file.
    # The headings of the blank spreadsheet (template) that users download, each with its advice.
    guide: Mapping[str, str] = field(default_factory=dict)
    usual_properties: tuple[str, ...] = ()  # The keys of the properties that a template has.

    @property
    def naming_fields(self) -> set[str]:
        """The fields that say which record a row is about."""
        return {"slug", *self.required}

    def properties(self) -> PropertyQuerySet:
        """Return the properties that these records can have."""
        if not self.properties_of:
            return Property.objects.none()
        return Property.objects.filter(applies_to__in=(self.properties_of, Property.Subject.BOTH))


DATASET = ImportKind(
    key="dataset",
    plural="datasets",
    field_by_heading={
        **COMMON_HEADINGS,
        **SOURCE_HEADINGS,
        **headings_named_as_fields("family", "grade", "standard", "condition"),
        **headings_named_as_fields("process", "section", "sample", "basis"),
        "sectionthickness": "section",
        "castingprocess": "process",
        "temper": "condition",
        "heattreatment": "condition",
        **headings_for("sample", ["heat", "heatno", "heatnumber"]),
        "datasetnote": "note",
    },
    required=("family", "grade", "source"),
    file_fields=("family", "grade", "source", "basis", "condition"),
    properties_of=Property.Subject.ALLOYS,
    max_records=MAX_DATASETS,
    guide={
        "Family": "",
        "Grade": "",
        "Source": SOURCE_ADVICE,
        "Standard": "",
        "Condition": "",
        "Process": "",
        "Sample": "",
        "Basis": BASIS_ADVICE,
        "Section": "",
    },
    usual_properties=(
        "uts",
        "yield_strength",
        "elongation",
        "hardness_brinell",
        "elastic_modulus",
        "poisson_ratio",
        "density",
    ),
)
METALCASTER = ImportKind(
    key="metalcaster",
    plural="metalcasters",
    field_by_heading={
        **COMMON_HEADINGS,
        **METALS_HEADINGS,
        **headings_for("name", ["name", "company", "foundry", "metalcaster"]),
        **headings_for("location", ["location", "place", "address"]),
        **headings_for("url", ["website", "web", "url"]),
        **headings_for("phone", ["phone", "telephone", "tel"]),
        **headings_for("processes", ["processes", "process"]),
        **headings_for("weight", ["weight", "castingweight", "weightrange"]),
        "contact": "contact",
        "email": "email",
    },
    required=("name",),
    identity_fields=("name", "location"),
    guide={
        "Name": "The foundry's name. Name and Location together identify the entry to update.",
        "Location": "Town, region and country.",
        "Contact": "A person or a department.",
        "Email": "",
        "Phone": "",
        "Website": "Starting with https://",
        "Metals": "Families, separated by commas: gray iron, ductile iron.",
        "Processes": "Separated by commas: green sand, no-bake.",
        "Weight": "The weight of one casting, as a range or a bound: 1-500, <=200, 5-80 lb.",
        "Note": "",
    },
)
STATEMENT = ImportKind(
    key="processstatement",
    plural="process statements",
    field_by_heading={
        **COMMON_HEADINGS,
        **SOURCE_HEADINGS,
        **METALS_HEADINGS,
        **headings_named_as_fields("process", "limit", "value", "unit", "reach"),
        "alsocovers": "also_covers",
        "occasionalmetals": "rare_families",
        "onefoundry": "is_narrow",
        "onlyfor": "family",
        "upto": "up_to",
        "limitnote": "value_note",
    },
    required=("process", "source"),
    file_fields=("source",),
    identity_fields=("process", "source", "locator", "families"),
    limit_fields=("limit", "value", "unit", "reach", "family", "up_to", "value_note"),
    guide={
        "Process": "Use a row for each limit, and repeat the first four columns on each.",
        "Source": SOURCE_ADVICE,
        "Locator": "The page, table or figure in the source.",
        "Metals": "The families that the source lists, separated by commas.",
        "Limit": f"One of {', '.join(label.lower() for label, _ in LIMITS.values())}. "
        "The rows for a limit replace that limit's stored values.",
        "Value": "As published, with its unit: 250 lb, 0.06-0.25 in.",
        "Reach": "Typical or extreme, if the source says.",
        "Only for": "One family, if the value does not apply to all of the metals.",
        "Up to": "The longest dimension that a tolerance applies to: 3 in.",
        "Limit note": "",
        "One foundry": "Yes, if the source describes only one foundry or one process variant.",
        "Occasional metals": "The families that the source lists with a reservation.",
        "Also covers": "Other processes that the statement applies to.",
    },
)

# Other apps add their kinds in ``AppConfig.ready``.
IMPORT_KINDS = {kind.key: kind for kind in (DATASET, METALCASTER, STATEMENT)}
