from django.apps import AppConfig


def _transition_life(*constants: float) -> float:
    from fatigue.laws import StrainLife  # NumPy loads on first use, not at every start.

    return StrainLife(*constants).transition_life


class FatigueConfig(AppConfig):
    name = "fatigue"

    def ready(self) -> None:
        from alloys.properties.representative import FORMULAS, LIFE_CONSTANTS, Formula
        from alloys.web.links import QUANTITY_PARAMETERS

        stresses = ("stress_amplitude", "elastic_stress_amplitude", "mean_stress")
        coefficients = ("fatigue_strength_coefficient", "cyclic_strength_coefficient")
        QUANTITY_PARAMETERS.update(
            dict.fromkeys(stresses + coefficients, "stress"), elastic_modulus="modulus"
        )
        FORMULAS["transition_life"] = Formula("cycles", LIFE_CONSTANTS, _transition_life)
