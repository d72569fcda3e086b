"""Register the fatigue app's quantities and computed property with the catalogue."""

from django.apps import AppConfig


def _transition_life(*constants: float) -> float:
    # Imported here so that NumPy loads on first use, not at every start.
    from fatigue.laws import StrainLife

    return StrainLife(*constants).transition_life


class FatigueConfig(AppConfig):
    """The fatigue app. It adds itself to dicts in ``alloys``, which must not import this app."""

    name = "fatigue"

    def ready(self) -> None:
        from alloys.properties.representative import FORMULAS, LIFE_CONSTANTS, Formula
        from alloys.web.links import QUANTITY_PARAMETERS

        QUANTITY_PARAMETERS.update(
            stress_amplitude="stress",
            elastic_stress_amplitude="stress",
            mean_stress="stress",
            elastic_mean_stress="stress",
            maximum_stress="stress",
            minimum_stress="stress",
            elastic_maximum_stress="stress",
            elastic_minimum_stress="stress",
            fatigue_strength_coefficient="stress",
            cyclic_strength_coefficient="stress",
            elastic_modulus="modulus",
        )
        FORMULAS["transition_life"] = Formula("cycles", LIFE_CONSTANTS, _transition_life)
