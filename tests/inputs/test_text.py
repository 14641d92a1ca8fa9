from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nanzan_tt.inputs.lists import split_names
from nanzan_tt.inputs.names import Names
from nanzan_tt.inputs.sheets import table_of_sheet
from nanzan_tt.inputs.text import as_mark, as_number, as_text, fold, month_and_day

seeded = settings(derandomize=True, deadline=None, max_examples=150)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("J1", " ｊ１\u3000"),
        ("クラブ", "ｸﾗﾌﾞ"),
        ("ことば", "ことは\u3099"),
        ("ことば", "ことは゛"),
        ("山田 太郎", "\u200b山田太郎\xa0"),
        ("1-1", "１ー１"),
        ("1-1", "1−1"),
        ("図工・理科", "図工･理科"),
        ("葛西", "葛\U000e0100西"),
    ],
)
def test_spellings_of_one_name_fold_alike(clean, typed):
    assert fold(typed) == fold(clean)


def test_different_names_stay_apart():
    assert len({fold(name) for name in ("ことば", "ことは", "コトバ", "1-1", "11", "ルーム", "ル-ム")}) == 7


@pytest.mark.parametrize("value", [3, 3.0, "3.0", " ３時間", "週3コマ", "三", "3年", "3,0", "3.00E+00", 0.1 * 3 * 10])
def test_forms_of_three(value):
    assert as_number(value) == 3


@pytest.mark.parametrize(
    "value", ["3 4", "3、4", "nan", "inf", float("inf"), True, "三つ子", datetime(2026, 1, 3), "9" * 5000]
)
def test_what_is_no_number(value):
    assert as_number(value) is None


def test_cells_as_text():
    assert [as_text(value) for value in (3.0, 2.5, None, " =a ", datetime(2026, 1, 2))] == [
        "3",
        "2.5",
        "",
        "=a",
        "2026-01-02",
    ]


def test_marks():
    assert [as_mark(mark) for mark in ("x", "Ｘ", "✕", "✖️", "▲", "○", "-", "休")] == [*"××××△", "", "", None]


@pytest.mark.parametrize(
    "value",
    [datetime(2026, 1, 2), "1月2日", "2026/1/2", "2026-01-02 00:00:00", "2026/1/2 0:00", "2-Jan", "Jan-02", 46024],
)
def test_a_name_that_excel_made_a_date_of_is_found(value):
    assert Names(["2-1", "1-2"]).find(value) == "1-2"


def test_a_date_is_not_guessed_at():
    assert Names(["2-1"]).find(datetime(2026, 1, 2)) is None
    assert Names(["1-2", "1/2"]).find(datetime(2026, 1, 2)) is None
    assert month_and_day("2026/1/20 0:00") == (1, 20)


def test_the_closest_name():
    names = Names(["第1理科室", "図書室"])
    assert (names.closest("理科室"), names.closest("プール")) == ("第1理科室", None)


def test_sheets_are_known_in_either_language_and_as_files():
    assert [table_of_sheet(name).key for name in ("ｸﾗｽ ", "LESSONS", "rules.CSV", "教員.tsv")] == [
        "classes", "lessons", "rules", "teachers",
    ]  # fmt: skip
    assert table_of_sheet("時間割") is None


def test_a_name_may_hold_a_separator():
    pieces = split_names("Lee、Smith, J.\n山田\n太郎,?", Names(["Smith, J.", "Lee", "山田 太郎"]))
    assert [piece.name for piece in pieces] == ["Lee", "Smith, J.", "山田 太郎", None]


@seeded
@given(st.text())
def test_any_text_can_be_folded_and_split(text):
    assert fold(fold(text)) == fold(text)
    assert as_number(text) is None or isinstance(as_number(text), float)
    for piece in split_names(text, Names(["a", "a,b"])):
        assert text[piece.start : piece.start + len(piece.text)] == piece.text


@seeded
@given(
    st.lists(st.text("ab山田1/+", min_size=1, max_size=4), min_size=1),
    st.sampled_from(["、", ", ", "\n", "，\u3000", ";"]),
)
def test_a_list_gives_back_its_names(names, separator):
    spaced = [f"<{name}>" for name in names]
    assert [piece.name for piece in split_names(separator.join(spaced), Names(spaced))] == spaced


def test_a_spelling_keeps_its_joiners_and_glyph_selectors():
    name = "葛\U000e0100西 👩\u200d🔬"
    assert (as_text(name), fold(name)) == (name, "葛西👩🔬")
