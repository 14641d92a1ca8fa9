import csv
import io

import pytest

from nanzan_tt.formats import csv_export
from tests.reports.schools import Draft, part, small_school


def lines(draft):
    return csv_export.write(draft.school, draft.taught).decode("utf-8-sig").splitlines()


def test_it_starts_with_a_byte_order_mark_and_the_columns():
    draft = small_school()
    heading = b"\xef\xbb\xbfweek,class,day,period,half,lesson,subject,teachers,room\r\n"
    assert csv_export.write(draft.school, draft.taught).startswith(heading)


def test_a_row_for_each_class_period_and_half():
    assert [line for line in lines(small_school()) if line.startswith("B,")] == [
        "B,3-1,月,1,,国語,国語,山田,",
        "B,3-1,月,2,1,こ英,ことば,森,",
        "B,3-1,月,2,2,こ英,英語,Smith,英語教室",
        "B,3-1,火,1,,国語,国語,山田,",
        "B,3-1,火,2,,図音,音楽,原,",
        "B,3-1,水,1,,体育,体育,山田、佐藤,体育館",
        "B,3-1,水,2,,体育,体育,山田、佐藤,体育館",
        "B,3-1,金,5,,書写,書写,山田,",
        "B,3-2,月,1,,算数,算数,佐藤、原,",
        "B,3-2,月,2,1,こ英,英語,Smith,英語教室",
        "B,3-2,月,2,2,こ英,ことば,森,",
        "B,3-2,水,1,,体育,体育,山田、佐藤,体育館",
        "B,3-2,水,2,,体育,体育,山田、佐藤,体育館",
        "B,,木,6,,会議,会議,山田、佐藤,",
    ]


def test_swimming_and_the_order_of_weeks():
    draft = small_school()
    expected = lines(draft)
    draft.taught.reverse()
    assert lines(draft) == expected
    assert list(dict.fromkeys(line.split(",")[0] for line in expected)) == ["week", "A", "B", "A-swim", "B-swim"]
    assert "A-swim,3-2,水,1,,水泳,水泳,山田、佐藤," in expected


@pytest.mark.parametrize(
    ("name", "written"),
    [("=1+1", "'=1+1"), ("+a", "'+a"), ("-a", "'-a"), ("@a", "'@a"), ("1-1", "1-1"), ('a,"b"=', 'a,"b"=')],
)
def test_only_what_excel_would_calculate_is_guarded(name, written):
    draft = Draft({name: 1}).teach(name, "月1", part(name, name, name))
    row = list(csv.reader(io.StringIO("\n".join(lines(draft)))))[1]
    assert row == ["A", written, "月", "1", "", written, written, written, written]
