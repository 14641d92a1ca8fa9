import pytest

from nanzan_tt.formats.csv_tables import example_records
from nanzan_tt.inputs.choices import choices_of, find_choice, wordings
from nanzan_tt.inputs.reader import read_school
from nanzan_tt.inputs.records import to_records, to_sheets
from nanzan_tt.inputs.tables import TABLES
from nanzan_tt.messages import LANGUAGES
from tests.inputs.sheets import sheet, sheets


def row_of(data, number):
    return [value for (row, _), value in sorted(data.cells.items()) if row == number]


def test_the_example_reads_the_same_in_english():
    english = to_sheets(example_records(), "en")
    assert row_of(english["lessons"], 4) == ["Grade 1", "国語", 8, "homeroom", 3]
    assert row_of(english["rules"], 2)[1:] == ["Grade 1", "宗教", "Mon1-4", "must"]
    assert row_of(english["classes"], 1)[-1] == "Fri"
    assert read_school(english).fingerprint == read_school(to_sheets(example_records(), "ja")).fingerprint


def test_records_keep_own_columns_and_drop_running_totals():
    teachers = sheet(
        "教員", ["教員|メモ|月曜1限|▶時数|1日の上限", " =山田 |非常勤|x|12|４時間|見出しなし", "|あとで", "|||0"]
    )
    assert to_records({"teachers": teachers})["teachers"] == [
        {"name": "=山田", "メモ": "非常勤", "月1": "×", "daily_limit": 4, "[F]": "見出しなし"},
        {"メモ": "あとで"},
    ]


def test_a_name_is_never_translated():
    records = to_records(sheets(classes=["1年|1|担任|6"], teachers=["担任"], lessons=["1年|算数|1||担任"]))
    assert row_of(to_sheets(records, "en")["lessons"], 2) == ["1年", "算数", 1, "担任"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_column_is_worded_and_every_choice_understood(language):
    for table in TABLES.values():
        assert len({table.heading(column.key, language) for column in table.columns}) == len(table.columns)
        for column in table.columns:
            assert table.help(column.key, language)
            if column.choices:
                offered = zip(wordings(column.choices), choices_of(column.choices, language), strict=False)
                assert all(find_choice(column.choices, word) == name for name, word in offered)
