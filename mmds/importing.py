"""The columns of a spreadsheet of mold materials."""

from dataclasses import replace

from alloys.importing.kinds import BASIS_ADVICE, CITING, COMMON, METALS, SOURCE_ADVICE, ImportKind
from alloys.models import Property

from .models import MoldMaterial

MOLD = ImportKind(
    "moldmaterial",
    "mold materials",
    {
        **COMMON,
        **CITING,
        **METALS,
        **{name: name for name in ("group", "kind", "aggregate", "binder", "process", "basis")},
        **dict.fromkeys(("name", "material", "mold", "moldmaterial"), "name"),
        **dict.fromkeys(("temperature", "temp", "t", "testtemperature"), "temperature"),
    },
    required=("name", "kind", "source"),
    identity=("name", "source"),
    properties_of=Property.Subject.MOLDS,
    guide={
        "Name": "With Source, it finds the record to update. Repeat both on each of its rows.",
        "Kind": f"One of {', '.join(MoldMaterial.Kind.values)}.",
        "Source": SOURCE_ADVICE,
        "Locator": "The page, table or figure in the source.",
        "Group": "The material that other sources' records also describe, such as Silica sand.",
        **dict.fromkeys(("Aggregate", "Binder", "Process"), ""),
        "Alloys": "The families that it suits, separated by commas.",
        "Basis": BASIS_ADVICE,
        "Temperature": "Of the values on this row. Use a row for each temperature.",
    },
    usual_properties=(
        "density",
        "thermal_conductivity",
        "specific_heat",
        "thermal_expansion",
        "tensile_strength",
        "transverse_strength",
        "mold_compressive_strength",
        "permeability",
        "afs_gfn",
        "loss_on_ignition",
    ),
)
# A table pasted on one record's screen, which therefore names no record.
PASTED = replace(
    MOLD,
    fields={name: own for name, own in MOLD.fields.items() if own in ("temperature", "basis")},
    required=("temperature",),
    identity=(),
)
