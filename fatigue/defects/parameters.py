"""The numeric inputs of the defect models, with their labels and accepted ranges.

The API, the pages and the lookup of values in a dataset all use this table.
"""

from dataclasses import dataclass, fields

from fatigue.laws.multistage import Constants


@dataclass(frozen=True)
class Parameter:
    """A numeric input of a defect model."""

    label: str
    kind: str  # The kind of quantity, such as "stress".
    low: float  # The accepted range, in the kind's SI unit.
    high: float
    property_keys: tuple[str, ...] = ()  # The dataset properties that can supply it, best first.


def _stress(label: str, *property_keys: str, low: float = 1) -> Parameter:
    return Parameter(label, "stress", low, 5000, property_keys)


def _size(label: str, *property_keys: str, low: float = 0.1) -> Parameter:
    return Parameter(label, "micro_length", low, 1e5, property_keys)


PARAMETERS = {
    "stress_amplitude": _stress("Stress amplitude", low=0),
    "strain_amplitude": Parameter("Strain amplitude", "strain", 1e-6, 0.05),
    "torsion_amplitude": _stress("Shear stress amplitude", low=0),
    "mean_stress": _stress("Mean stress", low=-5000),
    "stress_ratio": Parameter("Stress ratio R", "number", -5, 0.95),
    "cycles": Parameter("Cycles", "cycles", 1, 1e15),
    "target_life": Parameter("Required life", "cycles", 1, 1e15),
    "inclusion_size": _size("Diameter or length", "max_pore_size"),
    "defect_size": _size("Defect size", "max_pore_size"),
    "sqrt_area": _size("Defect √area", "max_pore_size"),
    "depth": _size("Depth below the surface", low=0),
    "final_crack": Parameter("Final crack length", "length", 0.01, 100),
    "dendrite_cell_size": Parameter(
        "Dendrite cell size", "micro_length", 2, 1000, ("dendrite_arm_spacing",)
    ),
    "porosity": Parameter("Porosity", "percent", 0, 20, ("porosity",)),
    "pore_spread": Parameter("Standard deviation of ln(pore size)", "number", 0.01, 2),
    "elastic_modulus": Parameter("Elastic modulus", "modulus", 1e4, 5e5, ("elastic_modulus",)),
    "tensile_strength": _stress("Tensile strength", "uts", low=20),
    "yield_strength": _stress("Yield strength", "yield_strength", low=20),
    "diameter": Parameter("Specimen diameter", "length", 0.1, 1000),
    "growth_constant": Parameter("Growth constant C₅", "number", 1e-6, 100),
    "density": Parameter("Pores per mm³", "number", 1e-6, 1e9),
    "scale": _size("Pore radius scale λ", low=0.001),
    "shape": Parameter("Pore shape ν", "number", 0.3, 5),
    "surface_area": Parameter("Stressed surface, mm²", "number", 1e-3, 1e9),
    "section_area": Parameter("Area of the section, mm²", "number", 1e-3, 1e9),
    "tension": _stress("Tension part of the load", low=0),
    "torsion": _stress("Torsion part of the load", low=0),
    "hardness": Parameter(
        "Hardness", "vickers", 20, 1000, ("hardness_vickers", "hardness_brinell")
    ),
    "threshold": Parameter(
        "Effective threshold ΔKth", "stress_intensity", 0.1, 30, ("crack_growth_threshold",)
    ),
    "shape_factor": Parameter("Crack shape factor Y", "number", 0.1, 5),
    "tension_limit": _stress("Defect-free limit in tension"),
    "torsion_limit": _stress("Defect-free limit in torsion"),
    "reference_sqrt_area": _size("Reference defect √area"),
    "reference_limit": _stress("Tension limit with the reference defect"),
    "poisson_ratio": Parameter("Poisson's ratio", "number", 0, 0.49, ("poisson_ratio",)),
}

# The kind of quantity of each constant of the multistage fatigue model (McDowell et al., 2003).
# Those not listed are numbers without a unit.
_CONSTANT_KINDS = {
    "cyclic_strength_coefficient": "stress",
    "reference_cell_size": "micro_length",
    "particle_size": "micro_length",
    "displacement_threshold": "micro_length",
    "long_crack_threshold": "stress_intensity",
    "opening_intensity": "stress_intensity",
    "opening_ratio_coefficient": "stress_intensity",
    "porosity_threshold": "percent",
}
_CONSTANTS_THAT_MAY_BE_ZERO = (
    "porosity_factor",
    "strain_intensification",
    "plastic_growth_coefficient",
    "opening_intensity",
)


def _constant_range(name: str) -> tuple[float, float]:
    """Return the accepted range of a multistage constant.

    Most may differ from the published value by a factor of 100. Exponents, which include
    ``transition_shape``, may differ by a factor of 2.5.
    """
    if name == "stress_state_factor":
        return 0.0, 1.0
    if name == "cyclic_strain_hardening_exponent":
        return 0.01, 0.5
    published = getattr(Constants(), name)
    factor = 2.5 if name.endswith(("exponent", "shape")) else 100
    # Dividing a negative constant gives the upper end of its range, so the ends are sorted.
    low, high = sorted((published / factor, published * factor))
    if name in _CONSTANTS_THAT_MAY_BE_ZERO:
        return 0, high
    return low, high


def _constant_parameter(name: str) -> Parameter:
    if name in PARAMETERS:
        return PARAMETERS[name]
    label = name.replace("_", " ").capitalize()
    low, high = _constant_range(name)
    return Parameter(label, _CONSTANT_KINDS.get(name, "number"), low, high)


MULTISTAGE_CONSTANTS = {field.name: _constant_parameter(field.name) for field in fields(Constants)}
