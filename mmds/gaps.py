"""What the catalogue cannot yet tell a foundry, worked out from the published records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from alloys.models import Process, Property

from .models import MoldMaterial
from .thermal import Thermal

Kind = MoldMaterial.Kind
# The molds that most castings are made in, as a kind and a process.
EXPECTED: dict[str, tuple[str, str]] = {
    "green sand": (Kind.SAND, "green-sand"),
    "resin-bonded (no-bake) sand": (Kind.SAND, "no-bake"),
    "3D-printed sand": (Kind.SAND, "printed-sand"),
    "a shell": (Kind.SHELL, "investment"),
    "plaster": (Kind.PLASTER, "plaster"),
    "a die": (Kind.DIE, ""),
    "a chill": (Kind.CHILL, ""),
    "a sleeve": (Kind.SLEEVE, ""),
}
MECHANICAL = (
    *("tensile_strength", "transverse_strength", "mold_compressive_strength"),
    *("permeability", "afs_gfn", "loss_on_ignition"),
)


@dataclass(frozen=True)
class Gap:
    name: str
    process: str
    preset: str  # A query string that fills the admin's form for a new record.


def missing_molds(molds: Sequence[MoldMaterial], processes: Mapping[str, Process]) -> list[Gap]:
    """Return the usual molds of which no record has density, conductivity and specific heat."""
    complete = {
        (mold.kind, process)
        for mold in molds
        if not Thermal(mold).lacks
        for process in ("", mold.process.key if mold.process else "")
    }
    gaps = []
    for name, (kind, key) in EXPECTED.items():
        # Only sands differ by process: a shell is a shell whether or not it names one.
        if (kind, key if kind == Kind.SAND else "") not in complete:
            preset = {"kind": kind} | (
                {"process": str(processes[key].pk)} if key in processes else {}
            )
            gaps.append(Gap(name, key, urlencode(preset)))
    return gaps


def missing_properties(molds: Iterable[MoldMaterial], keys: Iterable[str]) -> list[Property]:
    """Return those of some properties that none of the records has."""
    held = {value.property.key for mold in molds for value in mold.values.all()}
    return list(Property.objects.filter(key__in=set(keys) - held))
