"""The oracle finds what it is trusted to find."""

import pytest

from tests.schools import oracle
from tests.schools.tables import lesson

TABLES = {
    "classes": [{"クラス": name, "学年": "1"} for name in ("1-1", "1-2", "1-3")],
    "rooms": [{"教室": "体育館", "同時使用数": "2"}, {"教室": "音楽室"}],
    "lessons": [lesson("1-1+1-2、1-3", "体育", 1, "保体A")],
    "swimming": [{"クラス": "1年"}],
}


def read(tmp_path, lines):
    path = tmp_path / "export.csv"
    path.write_text(f"week,class,day,period,half,lesson,subject,teachers,room\n{lines}".replace(" ", "\n"), "utf-8-sig")
    return oracle.read(path)


JOINT = "A,1-1,月,1,,体育,体育,保体A,体育館 A,1-2,月,1,,体育,体育,保体A,体育館"


@pytest.mark.parametrize(
    ("lines", "overbooked"),
    [
        ("A,1-1,月,1,,国語,国語,国語A, A,1-1,月,1,,数学,数学,数学A,", {"class 1-1"}),
        ("A,1-1,月,1,,国語,国語,国語A, A,1-2,月,1,,国語,国語,国語A,", {"teacher 国語A"}),
        ("A,1-1,月,1,,国語,国語,国語A, B,1-2,月,1,,国語,国語,国語A,", set()),
        ("A,1-1,月,1,1,こ英,英語,ALT, A,1-2,月,1,2,こ英,英語,ALT,", set()),
        ("A,1-1,月,1,2,こ英,英語,ALT, A,1-2,月,1,,英語,英語,英語A、ALT,", {"teacher ALT"}),
        ("A,1-1,月,1,,国語,国語,国語A, A,,月,1,,会議,会議,数学A、国語A,", {"teacher 国語A"}),
        ("A,1-1,月,1,,音楽,音楽,音楽A,音楽室 A,1-2,月,1,,音楽,音楽,音楽B,音楽室", {"room 音楽室"}),
        (JOINT, set()),
        (f"{JOINT} A,1-3,月,1,,体育,体育,保体B,体育館", {"room 体育館"}),
        (JOINT.replace("1-2", "1-3"), {"teacher 保体A"}),
        (" ".join(f"A-swim,1-{n},月,1,,水泳,水泳,保体A," for n in (1, 2, 3)), set()),
    ],
)
def test_clashes(tmp_path, lines, overbooked):
    assert {clash.split(": ")[1] for clash in oracle.clashes(read(tmp_path, lines), TABLES)} == overbooked


def test_a_cell_that_swimming_changes_counts_once_a_week(tmp_path):
    same = "A,1-1,月,1,,国語,国語,国語A, A-swim,1-1,月,1,,国語,国語,国語A,"
    changed = "B,1-1,月,1,1,こ英,ことば,ALT, B,1-1,月,1,2,こ英,英語,ALT, B-swim,1-1,月,1,,水泳,水泳,保体A,"
    assert oracle.changed_by_swimming(read(tmp_path, f"{same} {changed}")) == 1
