from datetime import datetime

import pytest

from nanzan_tt.inputs.rename import rename_cells
from nanzan_tt.school import InputError
from tests.inputs.sheets import located, sheet, sheets


def given():
    return sheets(
        lessons=[
            "1-1+1-2, 2-1|算数|1||山田太郎、ALT|体育館/校庭|||||算数(山田 太郎)",
            "〃|図工|1||担任・山田　太郎|校庭、図工室",
            [datetime(2026, 1, 2), "図音", 1, None, "ALT", None, "山田太郎", None, None, None, "ALT"],
        ],
        rules=["別の日にする|1年|算数、図工|音図|||||1-2", "教員の連続の上限|||||3|||山田太郎"],
        swimming=["1-2|山田太郎|水1-2|図工"],
    ) | {"calendar": sheet("calendar", ["種類|開始|クラス", "休み|4/8|1-2"])}


@pytest.mark.parametrize(
    ("table", "old", "expected"),
    [
        (
            "teachers",
            "山田太郎",
            {
                "classes!C2": "新",
                "teachers!A2": "新",
                "lessons!E2": "新、ALT",
                "lessons!K2": "算数(新)",
                "lessons!E3": "担任・新",
                "lessons!G4": "新",
                "rules!I3": "新",
                "swimming!B2": "新",
            },
        ),
        ("teachers", "alt", {"teachers!A5": "新", "lessons!E2": "山田太郎、新", "lessons!E4": "新"}),
        (
            "classes",
            "1-2",
            {
                "classes!A3": "新",
                "lessons!A2": "1-1+新, 2-1",
                "lessons!A4": "新",
                "rules!I2": "新",
                "swimming!A2": "新",
                "calendar!C2": "新",
            },
        ),
        (
            "subjects",
            "図工",
            {"subjects!A4": "新", "subjects!C7": "新", "lessons!B3": "新", "rules!C2": "算数、新", "swimming!D2": "新"},
        ),
        (
            "subjects",
            "算数",
            {"subjects!A2": "新", "lessons!B2": "新", "lessons!K2": "新(山田 太郎)", "rules!C2": "新、図工"},
        ),
        ("subjects", "音図", {"subjects!E7": "新", "rules!D2": "新"}),
        ("rooms", "校庭", {"rooms!A3": "新", "lessons!F2": "体育館/新", "lessons!F3": "新、図工室"}),
    ],
)
def test_every_mention_changes_and_nothing_else(table, old, expected):
    changes = rename_cells(given(), table, old, " 新 ")
    assert {f"{cell.sheet}!{cell.address}": text for cell, text in changes.items()} == expected


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        ("teachers", "鈴本", "新", "rename.unknown_near"),
        ("teachers", "鈴木", "山田太郎", "rename.taken"),
        ("subjects", "算数", "音図", "rename.taken"),
        ("teachers", "鈴木", " ", "rename.unusable"),
        ("teachers", "鈴木", "担任", "lessons!E3 rename.has_a_meaning"),
        ("classes", "1-1", "1年", "rules!B2 rename.has_a_meaning"),
    ],
)
def test_refusals(table, old, new, expected):
    with pytest.raises(InputError) as caught:
        rename_cells(given(), table, old, new)
    assert located(caught.value) == [expected]


def test_a_name_may_be_respelt():
    assert set(rename_cells(sheets(), "teachers", "山田 太郎", "山田太郎").values()) == {"山田太郎"}
