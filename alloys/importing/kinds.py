"""What each kind of record's spreadsheet may hold. An app adds its own kind when it starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alloys.models import Basis, Property
from alloys.models.processes import LIMITS
from alloys.models.reference import PropertyQuerySet

MOST_DATASETS, MOST_RECORDS = 50_000, 2_000
CITING = {
    **{name: name for name in ("source", "locator", "caution", "citation", "confidence")},
    "placeinthesource": "locator",
}
COMMON = {"slug": "slug", "note": "note", "notes": "note"}
METALS = dict.fromkeys(("metals", "metal", "alloys", "families", "family"), "families")
SOURCE_ADVICE = "The name or key of a known source, or the title of a new one."
BASIS_ADVICE = f"One of {', '.join(Basis.values)}."


@dataclass(frozen=True)
class ImportKind:
    key: str  # In ``alloys.records.TABLES``.
    plural: str
    fields: Mapping[str, str]  # By heading, in small letters without spaces.
    required: tuple[str, ...]  # Unless a slug names a stored record.
    identity: tuple[str, ...] | None = None  # Rows that agree in these are one record.
    properties_of: str = ""
    line_fields: tuple[str, ...] = ()  # Those of one line of a record that has several.
    most: int = MOST_RECORDS
    guide: Mapping[str, str] = field(default_factory=dict)  # A template's headings, explained.
    usual_properties: tuple[str, ...] = ()

    @property
    def naming(self) -> set[str]:
        return {"slug", *self.required}

    def properties(self) -> PropertyQuerySet:
        subjects = (self.properties_of, Property.Subject.BOTH) if self.properties_of else ()
        return Property.objects.filter(applies_to__in=subjects)


DATASET = ImportKind(
    "dataset",
    "datasets",
    {
        **COMMON,
        **CITING,
        **{name: name for name in ("family", "grade", "standard", "condition")},
        **{name: name for name in ("process", "section", "sample", "basis")},
        "sectionthickness": "section",
        "castingprocess": "process",
        "temper": "condition",
        "heattreatment": "condition",
        **dict.fromkeys(("heat", "heatno", "heatnumber"), "sample"),
        "datasetnote": "note",
    },
    required=("family", "grade", "source"),
    properties_of=Property.Subject.ALLOYS,
    most=MOST_DATASETS,
    guide={
        **dict.fromkeys(("Family", "Grade"), ""),
        "Source": SOURCE_ADVICE,
        **dict.fromkeys(("Standard", "Condition", "Process", "Sample"), ""),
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
    "metalcaster",
    "metalcasters",
    {
        **COMMON,
        **METALS,
        **dict.fromkeys(("name", "company", "foundry", "metalcaster"), "name"),
        **dict.fromkeys(("location", "place", "address"), "location"),
        **dict.fromkeys(("website", "web", "url"), "url"),
        **dict.fromkeys(("phone", "telephone", "tel"), "phone"),
        **dict.fromkeys(("processes", "process"), "processes"),
        **dict.fromkeys(("weight", "castingweight", "weightrange"), "weight"),
        "contact": "contact",
        "email": "email",
    },
    required=("name",),
    identity=("name", "location"),
    guide={
        "Name": "The foundry's name. With Location, it finds the entry to update.",
        "Location": "Town, region and country.",
        "Contact": "A person or a department.",
        "Email": "",
        "Phone": "",
        "Website": "Starting with https://",
        "Metals": "Families, separated by commas: gray iron, ductile iron.",
        "Processes": "Separated by commas: green sand, no-bake.",
        "Weight": "Of one casting, as a range or a bound: 1-500, <=200, 5-80 lb.",
        "Note": "",
    },
)
STATEMENT = ImportKind(
    "processstatement",
    "process statements",
    {
        **COMMON,
        **CITING,
        **METALS,
        **{name: name for name in ("process", "limit", "value", "unit", "reach")},
        "alsocovers": "also_covers",
        "occasionalmetals": "rare_families",
        "onefoundry": "is_narrow",
        "onlyfor": "family",
        "upto": "up_to",
        "limitnote": "value_note",
    },
    required=("process", "source"),
    identity=("process", "source", "locator", "families"),
    line_fields=("limit", "value", "unit", "reach", "family", "up_to", "value_note"),
    guide={
        "Process": "Use a row for each limit, and repeat the first four columns on each.",
        "Source": SOURCE_ADVICE,
        "Locator": "The page, table or figure in the source.",
        "Metals": "The families that the source lists, separated by commas.",
        "Limit": f"One of {', '.join(label.lower() for label, _ in LIMITS.values())}. "
        "The rows for a limit replace what the statement had for it.",
        "Value": "As published, with its unit: 250 lb, 0.06-0.25 in.",
        "Reach": "Typical or extreme, if the source says.",
        "Only for": "One family, if the figure does not hold for all of the metals.",
        "Up to": "The longest dimension that a tolerance holds for: 3 in.",
        "Limit note": "",
        "One foundry": "Yes, if it describes one foundry or one variant of the process.",
        "Occasional metals": "Those listed with a reservation.",
        "Also covers": "Other processes that it holds for.",
    },
)
IMPORT_KINDS = {kind.key: kind for kind in (DATASET, METALCASTER, STATEMENT)}
