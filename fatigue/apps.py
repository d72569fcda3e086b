from django.apps import AppConfig


def _transition_life(*constants: float) -> float:
    from fatigue.laws import StrainLife  # NumPy loads on first use, not at every start.

    return StrainLife(*constants).transition_life


class FatigueConfig(AppConfig):
    name = "fatigue"

    def ready(self) -> None:
        from alloys.figures import FORMULAS, LIFE_CONSTANTS, Formula

        FORMULAS["transition_life"] = Formula("cycles", LIFE_CONSTANTS, _transition_life)
