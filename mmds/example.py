"""The worked example: a 100 mm steel slab in sand, as the API takes it in SI units."""

from typing import Any

SLAB: dict[str, Any] = {
    "modulus": 50,
    "metal": {"density": 7850, "latent_heat": 272, "freezing_temperature": 1540},
    "mold": {"density": 1600, "thermal_conductivity": 0.8655, "specific_heat": 1170},
    "superheat": 0,
    "mold_temperature": 28,
}
