"""A FreeCAD 1.0 material card. Each value carries its unit."""

import json
import uuid
from collections.abc import Iterable, Iterator

from cads.exports.material import Material
from cads.exports.systems import UnitSystem

from .decks import plain_ascii

CARDS = uuid.UUID("6f1d3c52-8b0e-4b8e-9a57-0c1a5e7d2f44")
THERMAL = {
    ("Thermal", "9959d007-a970-4ea7-bae4-3eb1b8b883c7"): {
        "specific_heat": ("SpecificHeat", "J/kg/K"),
        "thermal_conductivity": ("ThermalConductivity", "W/m/K"),
        "thermal_expansion": ("ThermalExpansionCoefficient", "m/m/K"),
    },
}
DENSITY = {("Density", "454661e5-265b-4320-8e6f-fcf6223ac3af"): {"density": ("Density", "kg/m^3")}}
ELASTIC = {
    ("LinearElastic", "7b561d1d-fb9b-44f6-9da9-56a4f74d7536"): {
        "density": ("Density", "kg/m^3"),
        "elastic_modulus": ("YoungsModulus", "MPa"),
        "poisson_ratio": ("PoissonRatio", ""),
        "yield_strength": ("YieldStrength", "MPa"),
        "uts": ("UltimateTensileStrength", "MPa"),
        "compressive_strength": ("CompressiveStrength", "MPa"),
    },
}


def write(materials: Iterable[Material], system: UnitSystem) -> Iterator[bytes]:
    (material,) = materials
    notes = material.notes(
        "beside each value.",
        "This format holds no hardening curve, fatigue data or temperature table.",
        plastic=False,
    )
    general = {
        "UUID": str(uuid.uuid5(CARDS, material.subject.slug)),
        "Name": material.subject.name,
        "Description": " ".join(notes),
        "ReferenceSource": material.subject.citation,
    }
    lines = ["---", "General:"]
    # A JSON string is also a double-quoted YAML string.
    lines += (f"  {name}: {json.dumps(plain_ascii(text))}" for name, text in general.items())
    lines.append("Models:")
    models = (ELASTIC if material.is_elastic else DENSITY) | THERMAL
    for (model, model_id), fields in models.items():
        if own := [key for key in fields if key in material.constants]:
            lines += (f"  {model}:", f'    UUID: "{model_id}"')
        for key in own:
            name, unit = fields[key]
            number = material.constants[key].number * (1e-6 if key == "thermal_expansion" else 1)
            lines.append(f"    {name}: {json.dumps(f'{number:.9g} {unit}'.strip())}")
    yield "\n".join([*lines, ""]).encode("ascii")
