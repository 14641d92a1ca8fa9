"""One tiny school for each thing that a school may need. Teachers' free times leave one right answer, or very few."""

from typing import NamedTuple

from tests.schools.tables import lesson, rule


class Need(NamedTuple):
    school: dict  # the arguments of `tables`
    taught: str  # week A of the export, a pattern for each row: class, slot, subject, teachers, rooms
    broken_edit: str  # class, slot and text of each typed cell
    reported: str  # words of one line of `check`
    too_tight: dict  # free times that leave no timetable
    blamed: str  # words of `explain`


def tables(lessons, free, rules=(), days="月火", periods=4, grades=None, closed=None):
    """Every name in the lessons gets its row. A teacher in `free` has a × at all other times."""
    closed = closed or {}

    def named(heading):
        cells = (str(row.get(heading, "")).replace("+", "、").replace("/", "、") for row in lessons)
        return list(dict.fromkeys(name for cell in cells for name in cell.split("、") if name))

    slots = [f"{day}{period}" for day in days for period in range(1, periods + 1)]
    classes = [
        {"クラス": name, "学年": (grades or {}).get(name, name[0]), "使えない時間": closed.get(name)}
        | dict.fromkeys(days, periods)
        for name in named("クラス")
    ]
    teachers = [
        {"教員": name} | {slot: "×" * (name in free and slot not in free[name].split()) for slot in slots}
        for name in named("教員")
    ]
    return {
        "classes": classes,
        "teachers": teachers,
        "rooms": [{"教室": name, "使えない時間": closed.get(name)} for name in named("教室") or ["予備室"]],
        "subjects": [{"科目": name, "1日の上限": 2 if name == "数学" else 1} for name in named("科目")],
        "lessons": lessons,
        "rules": list(rules),
    }


LESSONS = {
    "joint lesson": Need(
        {
            "lessons": [
                lesson("1-1+1-2", "体育", 1, "保体A", rooms="体育館"),
                lesson("1-1", "国語", 1, "国語A"),
                lesson("1-2", "社会", 1, "社会A"),
            ],
            "free": {"保体A": "月1 月2 火1", "国語A": "月1", "社会A": "月2"},
        },
        "1-1 月1 国語 国語A; 1-1 火1 体育 保体A 体育館; 1-2 月2 社会 社会A; 1-2 火1 体育 保体A 体育館",
        "1-1 火1 体育; 1-2 月1 体育",
        "体育",
        {"保体A": "月1 月2"},
        "保体A 国語A 社会A",
    ),
    "team teaching": Need(
        {
            "lessons": [lesson("1-1", "英語", 1, "英語A、ALT"), lesson("1-2", "英語", 1, "英語B、ALT")],
            "free": {"英語A": "月1", "ALT": "月1 月2"},
        },
        "1-1 月1 英語 英語A ALT; 1-2 月2 英語 英語B ALT",
        "1-1 月1 英語; 1-2 月1 英語",
        "ALT 月1 1-1 1-2",
        {"ALT": "月1"},
        "ALT",
    ),
    "boys and girls apart": Need(
        {
            "lessons": [
                lesson("1-1+1-2", "体育", 1, "保体A、保体B", rooms="体育館、運動場"),
                lesson("2-1", "体育", 1, "保体C", rooms="運動場"),
            ],
            "free": {"保体B": "月1 月2", "保体C": "月1"},
        },
        "1-1 月2 体育 保体A 保体B 体育館 運動場; 1-2 月2 体育 保体A 保体B 体育館 運動場; 2-1 月1 体育 保体C 運動場",
        "1-1 月1 体育; 1-2 月1 体育; 2-1 月1 体育",
        "運動場 月1",
        {"保体B": "月1"},
        "運動場 保体B",
    ),
    "ability groups": Need(
        {
            "lessons": [
                lesson("1-1+1-2", "数学", 1, "数学A、数学B、数学C", rooms="学習室"),
                lesson("2-1", "数学", 1, "数学C"),
            ],
            "free": {"数学A": "月1 火1", "数学B": "月1 月2", "数学C": "月1 火2"},
        },
        "1-1 月1 数学 数学A 数学B 数学C 学習室; 1-2 月1 数学 数学A 数学B 数学C 学習室; 2-1 火2 数学 数学C",
        "1-1 月1 数学; 1-2 月1 数学; 2-1 月1 数学",
        "数学C 月1 2-1",
        {"数学B": "月2"},
        "数学B",
    ),
    "special support": Need(
        {
            "lessons": [
                lesson("1-1+特支", "音楽", 1, "音楽A、特支A"),
                lesson("1-1", "国語", 1, "国語A"),
                lesson("特支", "国語", 1, "特支B"),
            ],
            "free": {"音楽A": "月1 月2", "国語A": "火1", "特支B": "月1"},
            "grades": {"特支": 1},
        },
        "1-1 月2 音楽 音楽A 特支A; 1-1 火1 国語 国語A; 特支 月1 国語 特支B; 特支 月2 音楽 音楽A 特支A",
        "1-1 月1 音楽; 特支 月1 国語",
        "音楽 特支 月1",
        {"音楽A": "月1"},
        "音楽A 特支B",
    ),
    "combined grades": Need(
        {
            "lessons": [lesson("3・4年+5-1", "音楽", 1, "音楽A"), lesson("3・4年", "国語", 1, "国語A")],
            "free": {"音楽A": "月1 月2", "国語A": "月1"},
        },
        "3・4年 月1 国語 国語A; 3・4年 月2 音楽 音楽A; 5-1 月2 音楽 音楽A",
        "3・4年 月1 国語; 5-1 月1 音楽",
        "音楽 3・4年 月1",
        {"音楽A": "月1"},
        "音楽A 国語A",
    ),
    "a subject shared by two teachers": Need(
        {
            "lessons": [lesson("1-1", "国語", 1, "国語A"), lesson("1-1", "国語", 1, "書写講師", label="書写")],
            "free": {"国語A": "月1", "書写講師": "月2 火2"},
        },
        "1-1 月1 国語 国語A; 1-1 火2 国語 書写講師",
        "1-1 月1 国語; 1-1 月2 書写",
        "1-1 国語 月曜",
        {"書写講師": "月2"},
        "国語",
    ),
    "three periods running": Need(
        {"lessons": [lesson("1-1", "作業", 3, "技術A", long=3)], "free": {"技術A": "月1 月2 月4 火2 火3 火4"}},
        "1-1 火2 作業 技術A; 1-1 火3 作業 技術A; 1-1 火4 作業 技術A",
        "1-1 月1 作業; 1-1 月2 作業; 1-1 月4 作業",
        "1-1 作業",
        {"技術A": "月1 月2 月4 火1 火2"},
        "技術A 作業",
    ),
    "a choice of rooms": Need(
        {
            "lessons": [
                lesson("1-1", "理科", 1, "理科A", rooms="北室/南室"),
                lesson("1-2", "理科", 1, "理科B", rooms="北室"),
                lesson("1-3", "理科", 1, "理科C", rooms="北室/南室"),
            ],
            "free": {"理科A": "月1", "理科B": "月1", "理科C": "月1 月2"},
        },
        "1-1 月1 理科 理科A 南室; 1-2 月1 理科 理科B 北室; 1-3 月2 理科 理科C [北南]室",
        "1-1 月1 理科; 1-2 月1 理科; 1-3 月1 理科",
        "南室 月1",
        {"理科C": "月1"},
        "北室 南室 理科A",
    ),
    "a room is unavailable": Need(
        {
            "lessons": [lesson("1-1", "音楽", 1, "音楽A", rooms="音楽室")],
            "free": {"音楽A": "月1 月2 火3"},
            "closed": {"音楽室": "月"},
        },
        "1-1 火3 音楽 音楽A 音楽室",
        "1-1 月1 音楽",
        "音楽室 月1",
        {"音楽A": "月1 月2"},
        "音楽室 音楽A",
    ),
    "a class is unavailable": Need(
        {"lessons": [lesson("1-1", "音楽", 1, "音楽A")], "free": {"音楽A": "月1 月2 火3"}, "closed": {"1-1": "月1-2"}},
        "1-1 火3 音楽 音楽A",
        "1-1 月1 音楽",
        "1-1 月1",
        {"音楽A": "月1 月2"},
        "1-1 音楽A",
    ),
    "a staff meeting": Need(
        {
            "lessons": [lesson("1-1", "国語", 1, "国語A"), lesson("", "学年会", 1, "国語A、社会A")],
            "free": {"国語A": "月1 月2", "社会A": "月1 火1"},
        },
        "1-1 月2 国語 国語A; 月1 学年会 国語A 社会A",
        "1-1 月1 国語; 学年会 月1 学年会",
        "国語A 月1 学年会",
        {"社会A": "火1"},
        "学年会 社会A",
    ),
    "six days of twelve periods": Need(
        {
            "lessons": [lesson("1-1", "美術", 2, "美術A", doubles=1)],
            "free": {"美術A": "月1 土10 土11 土12"},
            "days": "月火水木金土",
            "periods": 12,
        },
        "1-1 土11 美術 美術A; 1-1 土12 美術 美術A",
        "1-1 土10 美術; 1-1 土11 美術",
        "美術 土10",
        {"美術A": "月1 土10 土11"},
        "美術A",
    ),
}


def _maths_under(row, free, taught, broken_edit, too_tight):
    """A class has two periods of maths, and Japanese at 月2."""
    lessons = [lesson("1-1", "数学", 2, "数学A"), lesson("1-1", "国語", 1, "国語A")]
    return Need(
        {"lessons": lessons, "free": {"数学A": free, "国語A": "月2"}, "rules": [row], "days": "月火水"},
        "; ".join(["1-1 月2 国語 国語A", *(f"1-1 {slot} 数学 数学A" for slot in taught.split())]),
        "; ".join(["1-1 月2 国語", *(f"1-1 {slot} 数学" for slot in broken_edit.split())]),
        f"{row['条件']} 数学",
        {"数学A": too_tight},
        f"{row['条件']} 数学A",
    )


def _two_classes_under(name, taught, broken_edit, too_tight):
    lessons = [lesson("1-1", "音楽", 1, "音楽A", tags="芸術"), lesson("1-2", "美術", 1, "美術A", tags="芸術")]
    return Need(
        {"lessons": lessons, "free": {"音楽A": "月1", "美術A": "月1 火2"}, "rules": [rule(name, tags="芸術")]},
        f"1-1 月1 音楽 音楽A; 1-2 {taught} 美術 美術A",
        f"1-1 月1 音楽; 1-2 {broken_edit} 美術",
        name,
        {"美術A": too_tight},
        f"{name} 美術A",
    )


TEACHER_RULES = {
    "most in a row": _maths_under(rule("教員の連続の上限", number=1), "火1 火2 火3", "火1 火3", "火1 火2", "火1 火2"),
    "fewest a day": _maths_under(
        rule("教員の1日の下限", number=2) | {"除く": "国語A"}, "月1 火1 火2", "火1 火2", "月1 火1", "月1 火1"
    ),
    "most a day": _maths_under(rule("教員の1日の上限", number=1), "火1 火2 水1", "火[12] 水1", "火1 火2", "火1 火2"),
    "most days": _maths_under(rule("教員の日数の上限", number=1), "月1 火1 火2", "火1 火2", "月1 火1", "月1 火1"),
    "most gaps": _maths_under(
        rule("教員の空きの上限", number=0), "月1 月2 月3 月4", "月3 月4", "月1 月3", "月1 月2 月3"
    ),
}
RULES = TEACHER_RULES | {
    "days between": _maths_under(
        rule("日をあける", subjects="数学", number=2), "月1 火1 水1", "月1 水1", "月1 火1", "月1 火1"
    ),
    "at the same time": _two_classes_under("同時に行う", "月1", "火2", "火2"),
    "never together": _two_classes_under("同時にしない", "火2", "月1", "月1"),
}
NEEDS = LESSONS | RULES
