"""Curves that are pasted into the admin, or into the multistage page as blocks."""

import pytest

from alloys.spreadsheets.cells import TableError
from alloys.spreadsheets.lab_tests.curves import read_curve


@pytest.mark.parametrize(
    "content",
    [
        "Cycles (x10^6),Stress (MPa)\n0.1,400\n10,300",
        "Cycles (millions),Stress (MPa)\n0.1,400\n10,300",
        "log N,σa/MPa\n5,400\n7,300",
        "Δσ (MPa),2Nf\n800,2e5\n600,2e7",
        "x,y (MPa)\n1e5,400\n1e7,300",
    ],
)
def test_an_s_n_curve_is_read_as_cycles_and_amplitudes(content):
    assert read_curve(content, "cycles", "stress")[0] == [[1e5, 400], [1e7, 300]]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Cycles,Stress (MPa),Comment\n1e5,400,\n1e7,300,run-out", "Only the lives"),
        ("Cycles,Mean stress (MPa)\n1e5,400\n1e7,300", "although it says “mean”"),
        ("Hours,Stress (MPa)\n1e5,400\n1e7,300", "“Hours” was not understood"),
        ("Cycles,Sa (MPa) R=0.1\n1e5,400\n1e7,300", "states R = 0.1"),
    ],
)
def test_what_an_s_n_curve_cannot_hold_is_the_first_warning(content, warning):
    assert warning in str(read_curve(content, "cycles", "stress")[1][0])


def test_true_values_are_not_stored_as_engineering_ones():
    both = "Strain,Stress (MPa),True strain,True stress (MPa)\n0.1,400,0.0953,440"

    assert read_curve(both, "strain", "stress", is_true=True)[0] == [[0.0953, 440]]
    with pytest.raises(TableError, match="engineering values"):
        read_curve("True strain,True stress (MPa)\n0.1,400", "strain", "stress", is_true=False)
