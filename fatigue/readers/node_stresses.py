"""Turn the stress columns of FE results into an amplitude and a mean for each row."""

import re
from dataclasses import replace

import numpy as np

from alloys.headings.vocabulary.fe_results import (
    FE_STRESS,
    KT,
    LOAD_CASE_STRESS,
    POSITION,
    TENSOR_COMPONENTS,
)
from alloys.headings.vocabulary.loads import STRESS_RATIO
from alloys.spreadsheets.cells import TableError
from fatigue.laws.tensors import Equivalent, equivalent_stress
from fatigue.laws.type_aliases import Floats

from .cycles import RATIO, find_parts, part_of, read_cycles
from .load_table import NOT_LOADS, LoadTable

FULLY_REVERSED = "fully reversed stress"  # The peak of a cycle about zero. It may be negative.
MIN_COMPONENTS = 3  # A plane stress has this many.
EQUIVALENT_NAMES = {
    "principal": "its principal stress of largest magnitude",
    "signed-von-mises": "its von Mises stress",
}
_LOAD_CASE = re.compile(r"case|\bLC|\bLF|lastfall|step|\bcas\b", re.IGNORECASE)


def read_stresses(
    table: LoadTable, equivalent: Equivalent | None, is_brittle: bool
) -> tuple[Floats, Floats]:
    """Return each row's elastic stress amplitude and mean stress, in MPa."""
    amplitudes, means = _read_best_columns(table, equivalent, is_brittle)
    for index in table.with_meaning(None, FE_STRESS, STRESS_RATIO):
        heading = table.headings[index]
        # Any unused part of the cycle has been compared with the used ones, or asked about.
        is_part = heading.meaning is STRESS_RATIO or part_of(heading)
        is_checked = is_part and heading.is_understood and not heading.qualifiers & NOT_LOADS
        if not table.is_used(index) and not is_checked and table.sample(index).size:
            table.upload.ask(
                index, "It was not used. Check that it is not a mean stress, another load or a Kt."
            )
    factors = _read_kt(table)
    return amplitudes * factors, means * factors


def _read_kt(table: LoadTable) -> Floats | float:
    """Return each row's Kt, but only if the user chose its column: the stresses may include it."""
    columns = table.with_meaning(KT)
    column = table.upload.only_one(table.upload.corrected_among(columns), KT.label)
    if column is None:
        for index in columns:
            table.upload.ask(
                index,
                "The stresses were not multiplied by it. If they do not include it yet, choose Kt "
                "as this column's meaning.",
            )
        return 1
    table.upload.use(column, table.headings[column], KT.label)
    factors = table.read_plain_numbers(column)
    table.reject_rows(factors < 1, column, "Kt must be at least 1.")
    return factors


def _read_best_columns(
    table: LoadTable, equivalent: Equivalent | None, is_brittle: bool
) -> tuple[Floats, Floats]:
    """Read the first of these that the table has.

    1. The load cases, the stress or the tensor that the user chose.
    2. Columns that fix a cycle, such as an amplitude and a mean.
    3. A von Mises stress, a tensor, two load cases, or the only stress.
    """
    components = table.with_meaning(*TENSOR_COMPONENTS)
    has_tensor = len({table.headings[index].meaning for index in components}) >= MIN_COMPONENTS
    stresses = [
        index
        for index in table.with_meaning(FE_STRESS, *TENSOR_COMPONENTS)
        if not table.headings[index].qualifiers & NOT_LOADS
    ]
    # A plain stress does not say which part of a cycle it is.
    plain = [index for index in stresses if not part_of(table.headings[index])]
    chosen = [index for index in table.upload.corrected_among(plain) if index not in components]
    parts = find_parts(table, stresses)
    _ask_if_ratio_is_a_radius(table, parts)

    if cases := table.with_meaning(LOAD_CASE_STRESS):
        return _between_load_cases(table, parts, cases)
    if has_tensor and not chosen and (equivalent or table.upload.corrected_among(components)):
        return _with_mean(table, parts, _read_tensors(table, equivalent, is_brittle))
    if equivalent:
        table.note(
            "No stress tensor was read, so the choice of an equivalent stress has no effect."
        )
    if chosen:
        return _with_mean(table, parts, _read_single_stress(table, chosen))

    has_lone_extreme = parts.keys() in ({"maximum"}, {"minimum"})
    has_load_part = bool(parts.keys() - {"mean", RATIO})
    # A lone maximum or minimum fixes no cycle, so a plain stress beside it goes first.
    if has_load_part and not (has_lone_extreme and plain):
        return read_cycles(table, parts)

    von_mises = [index for index in plain if "von Mises" in table.headings[index].qualifiers]
    if len(von_mises) == 1:
        if is_brittle:
            table.upload.ask(
                von_mises[0],
                "This alloy fails by its largest principal stress, which can exceed the von Mises "
                "stress. Use that, or a tensor with “principal” as its equivalent stress.",
            )
        return _with_mean(table, parts, _read_single_stress(table, von_mises))
    if has_tensor:
        return _with_mean(table, parts, _read_tensors(table, equivalent, is_brittle))
    if len(plain) == 2 and all(_LOAD_CASE.search(table.headings[index].text) for index in plain):
        for index in plain:
            table.upload.ask(index, "The load was taken to alternate between the two load cases.")
        return _between_load_cases(table, parts, plain)
    return _with_mean(table, parts, _read_single_stress(table, plain))


def _ask_if_ratio_is_a_radius(table: LoadTable, parts: dict[str, int]) -> None:
    if RATIO not in parts or not table.with_meaning(POSITION):
        return
    if table.headings[parts[RATIO]].text in ("R", "r"):
        table.upload.ask(parts[RATIO], "It was read as a stress ratio, not as a radius.")


def _read_single_stress(table: LoadTable, candidates: list[int]) -> Floats:
    """Read a stress whose heading does not say which part of a cycle it is."""
    column = table.upload.only_one(candidates, FULLY_REVERSED)
    if column is None:
        raise TableError(
            "No column is headed “stress amplitude” or “stress range”. The columns are "
            f"{table.names(table.indexes)}. Choose one as the stress amplitude."
        )
    heading = table.heading_in_file(column)
    question = (
        "It was read as an amplitude: the load goes from this stress to its opposite. If it is a "
        "range, or the load only goes back to zero, read it as a stress range and add the mean."
    )
    if "principal" in heading.qualifiers and "absolute" not in heading.qualifiers:
        table.note(
            f"{table.names([column])} is only one of three principal stresses. Under a reversed "
            "load, a node that is in compression is in tension too, and this column misses that."
        )
    elif heading.meaning in TENSOR_COMPONENTS:
        table.note(f"{table.names([column])} is only one component of the stress.")
    table.upload.ask(column, question)
    return np.abs(table.read(table.use_load(column, FULLY_REVERSED)))


def _with_mean(
    table: LoadTable, parts: dict[str, int], amplitudes: Floats
) -> tuple[Floats, Floats]:
    """Return the amplitudes with the table's mean stresses, or with zeros."""
    if RATIO in parts:
        raise table.upload.refusal(
            parts[RATIO],
            "With a stress ratio, say whether the stress is the amplitude or the maximum.",
        )
    _ask_about_unused_parts(table, [index for part, index in parts.items() if part != "mean"])
    if "mean" not in parts:
        return amplitudes, np.zeros(amplitudes.size)
    return amplitudes, table.read(table.use_load(parts["mean"], "mean stress"))


def _ask_about_unused_parts(table: LoadTable, columns: list[int]) -> None:
    """Ask about columns such as a maximum, when others already give the whole load."""
    for index in columns:
        if table.is_corrected(index):
            raise table.upload.refusal(index, "Another column is already chosen as the whole load.")
        table.upload.ask(index, "It was not used. Check that it is not a part of the load.")


def _between_load_cases(
    table: LoadTable, parts: dict[str, int], columns: list[int]
) -> tuple[Floats, Floats]:
    """Return the amplitudes and means of a load that alternates between two columns."""
    if len(columns) != 2:
        raise table.upload.refusal(columns[0], "Choose exactly two columns as the load cases.")
    _ask_about_unused_parts(table, list(parts.values()))
    table.warn_if_unsigned(columns)
    first = table.read(table.use_load(columns[0], LOAD_CASE_STRESS.label))
    second = table.read(table.use_load(columns[1], LOAD_CASE_STRESS.label))
    return np.abs(first - second) / 2, (first + second) / 2


def _read_tensors(table: LoadTable, equivalent: Equivalent | None, is_brittle: bool) -> Floats:
    """Return the magnitude of each row's equivalent stress."""
    tensors = np.zeros((len(table.columns.rows), len(TENSOR_COMPONENTS)))
    missing = []
    for position, component in enumerate(TENSOR_COMPONENTS):
        column = table.upload.only_one(table.with_meaning(component), component.label)
        if column is None:
            missing.append(component.label)
            continue
        # A component stays as it is, even if its heading says “shear”.
        heading = table.headings[column]
        table.headings[column] = replace(heading, qualifiers=heading.qualifiers - {"shear"})
        tensors[:, position] = table.read(table.use_load(column, component.label))
    table.columns.raise_if_errors()

    equivalent = equivalent or ("principal" if is_brittle else "signed-von-mises")
    table.note(
        f"Each tensor was reduced to {EQUIVALENT_NAMES[equivalent]}, and read as the peak of a "
        "fully reversed load."
    )
    unknown = [index for index in table.with_meaning(None) if np.any(table.sample(index) < 0)]
    if missing and unknown:
        raise table.upload.refusal(
            unknown[0],
            f"The tensor has no {', '.join(missing)}. If this column is one of them, choose that. "
            "If not, leave it out.",
        )
    if missing:
        table.note(f"The table has no {', '.join(missing)}. Each was taken as 0.")
    return np.abs(equivalent_stress(tensors, equivalent))
