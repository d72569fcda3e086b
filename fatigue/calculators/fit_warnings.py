"""Warnings about the tests behind a fit: their conditions, their number and their span."""

from alloys.spreadsheets.lab_tests.conditions import Conditions
from alloys.spreadsheets.lab_tests.specimens import FatigueTest
from alloys.units import System

# A fit outside these limits gets a warning.
MIN_FAILURES_FOR_DESIGN = 12  # From ASTM E739's table of sample sizes.
MIN_LIFE_SPAN = 100  # The longest life divided by the shortest.
MAX_MEAN_STRESS_SHARE = 0.2  # The mean stress divided by the amplitude.
USUAL_RUNOUT_LIVES = (1e6, 2e6, 5e6, 1e7, 2e7, 5e7, 1e8, 5e8, 1e9)


def condition_warnings(conditions: Conditions, system: System) -> list[str]:
    """Say what the constants are for, unless that is fully reversed loading at room temperature."""
    others = []
    if conditions.has_mean_stress:
        others.append("fully reversed loading")
    if not conditions.is_room:
        others.append("room temperature")
    if not others:
        return []
    return [f"These constants are for {conditions.describe(system)}, not {' at '.join(others)}."]


def sample_warnings(tests: list[FatigueTest], conditions: Conditions) -> list[str]:
    """Warn about too few failures, a narrow span of lives, unmarked run-outs and mean stresses."""
    failures = [test for test in tests if not test.runout]
    warnings = []
    if len(failures) < MIN_FAILURES_FOR_DESIGN:
        warnings.append(
            f"There are only {len(failures)} failures. ASTM E739 asks for "
            f"{MIN_FAILURES_FOR_DESIGN} or more for design."
        )
    lives = [test.cycles for test in failures]
    shortest, longest = min(lives), max(lives)
    if longest < MIN_LIFE_SPAN * shortest:
        warnings.append(
            f"The lives span only {shortest:,.0f} to {longest:,.0f} cycles. Do not use the fit "
            "outside that range."
        )
    count_at_longest = lives.count(longest)
    if count_at_longest > 2:
        warnings.append(
            f"{count_at_longest} “failures” end at exactly {longest:,.0f} cycles. If they are "
            "run-outs, add a column that says so."
        )
    elif longest in USUAL_RUNOUT_LIVES and len(failures) == len(tests):
        warnings.append(
            f"The longest life is exactly {longest:,.0f} cycles, and was fitted as a failure. If "
            "it is a run-out, write “>” before it."
        )
    count_with_mean = sum(_has_large_mean_stress(test) for test in failures)
    if count_with_mean and not conditions.has_mean_stress:
        warnings.append(
            f"{count_with_mean} specimens have a mean stress over a fifth of their amplitude, "
            "which the fit ignores."
        )
    return warnings


def _has_large_mean_stress(test: FatigueTest) -> bool:
    if not test.mean_stress or not test.stress_amplitude:
        return False
    return abs(test.mean_stress) > MAX_MEAN_STRESS_SHARE * test.stress_amplitude
