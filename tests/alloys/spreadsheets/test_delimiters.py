"""The delimiter is the character between the cells, not one that the cells' text contains."""

import pytest

from alloys.spreadsheets.delimiters import detect_delimiter
from alloys.spreadsheets.reading import read_table_file
from fatigue.readers.histories import read_history


@pytest.mark.parametrize(
    ("delimiter", "top", "row"),
    [
        (",", "Grade,Note,HB", "HK,cast; aged,170"),
        (",", "Report 17\nGrade,Note,HB", "HK,cast; aged; ground; etched,170"),
        (",", "Grade,Source,Note,HB", "HK,Lab,heats 1;2,170"),
        (",", "Grade,Source,Note,HB", "HK,Lab,a|b\tc,170"),
        (",", "Grade,Source,Note; remark,HB", "HK,Lab,a; b; c,170"),
        (",", 'Grade,"Note; remark"', 'HK,"cast; aged"'),
        (",", "Grade,Note", 'HK,"cast;\naged; ""ground"";"'),
        (",", "", '1,"a;b",2'),
        (";", "Grade;Note;HB", "HK;cast\taged;170"),
        (";", "Time, s;Stress, MPa", "0,1;2,5"),
        (";", "Time;Stress", "0,1;2,5"),
        (";", "", "0,1;2,5"),
        (";", "Rig 2, channel 1, June", "0,1;2,5"),
        (";", "Report, 2024\nGrade;Source;UTS, MPa", "HK;Lab;540,5"),
        (";", "Report, 2024\nGrade;Source;Note", "HK;Smith, 2015"),
        (";", "Name;Location;Note", "Acme;Ames, Iowa, USA"),
        (";", "Grade;Source, page;Note;HB", "HK;Smith, 15"),
        (";", "Grade;Size;HB", 'HK;1" bar;170'),
        ("\t", "Grade\tNote", "HK\tcast; aged, ground"),
        ("|", "Grade|Note|HB", "HK|cast; aged|170"),
    ],
)
def test_punctuation_in_every_row_is_not_the_delimiter(delimiter, top, row):
    assert detect_delimiter("\n".join([top, *[row] * 30])) == delimiter


@pytest.mark.parametrize("repeats", [1, 3000])  # A long history has a fast path.
def test_a_markdown_fence_is_not_part_of_the_table(repeats):
    text = "```csv\nTime,Stress (MPa)\n" + "0,100\n1,-50.5\n" * repeats + "```\n"
    loads, _ = read_history(text, "stress", "si")
    assert loads.tolist() == [100, -50.5] * repeats


def test_invisible_characters_are_removed_unless_they_join_letters():
    joined = "می\u200cشود"
    (sheet,) = read_table_file(f"1\u200d2\u200b,{joined}\u200b").sheets.values()
    assert list(sheet) == [(1, ("12", joined))]
