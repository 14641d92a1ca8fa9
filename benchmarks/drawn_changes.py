"""One change to the junior high's inputs, drawn blindly. Nobody knows beforehand whether a timetable is left."""

from random import Random

from benchmarks.faults import Variant, times_of
from benchmarks.schools import Tables

_SUBJECTS = ("国語", "社会", "数学", "理科", "英語", "音楽", "美術", "保体", "技家")
_ROOMS = ("音楽室", "美術室", "技術室", "家庭科室", "体育館", "第1理科室")
_TIMES = ("1", "4", "5-6", "午前", "月", "木")


def draw(seed: int) -> tuple[str, Tables]:
    """What was changed, and the tables."""
    x, random = Variant(1, excess=0), Random(seed)
    change = random.choices([_absences, _closed_room, _new_must], [5, 2, 17])[0]
    return change(x, random), x.tables


def _loads(x: Variant) -> dict[str, int]:
    loads = {name: sum(lesson.periods for lesson in own) for name, own in x.school.lessons_of_teacher.items()}
    return {name: load for name, load in loads.items() if load > 5}


def _absences(x: Variant, random: Random) -> str:
    """So many that only a few periods stay free."""
    loads = _loads(x)
    names = random.sample(list(loads), random.randint(1, 2))
    for name in names:
        free = len(x.school.slots) - loads[name] - len(x.school.teachers[name].unavailable)
        slots = random.sample(x.school.slots, max(1, free - random.randint(3, 7)))
        x.row("teachers", name).update({slot.render("ja"): "×" for slot in slots})
    return f"× for {'、'.join(names)}"


def _closed_room(x: Variant, random: Random) -> str:
    name, slots = random.choice(_ROOMS), random.sample(x.school.slots, random.randint(1, 6))
    x.row("rooms", name)["使えない時間"] = times_of(x.school.in_order(slots))
    return f"{name} closed"


def _new_must(x: Variant, random: Random) -> str:
    subject, other = random.sample(_SUBJECTS, 2)
    one = {"subjects": subject, "classes": random.choice(["", "", f"{random.randint(1, 3)}年"])}
    both, pair = one | {"subjects": f"{subject}、{other}"}, one | {"partners": other}
    some = {"teachers": "、".join(random.sample(list(_loads(x)), random.choice([1, 1, 2, 4])))}
    musts = {
        **dict.fromkeys(["続けて行う", "別の日にする", "週の中で先に行う"], pair),
        **dict.fromkeys(["学年で曜日をそろえる", "2クラス同時", "残りは前後", "最後の時間にする"], one),
        "学年内の同時の上限": both | {"number": random.randint(1, 2)},
        "同時の上限": both | {"number": random.randint(2, 5)},
        "同時にしない": both | {"classes": "1年"},
        "日をあける": one | {"number": 2},
        "時間を避ける": one | {"times": random.choice(_TIMES)},
        "教員の連続の上限": some | {"number": random.randint(1, 2)},
        "教員の日数の上限": some | {"number": random.randint(3, 4)},
        "教員の1日の下限": some | {"number": random.randint(4, 5)},
        **dict.fromkeys(["教員の空きの上限", "教員の1日をならす"], some | {"number": 0}),
    }
    name = random.choice(list(musts))
    x.must(name, **musts[name])
    return f"{name} ({' '.join(str(value) for value in musts[name].values() if value != '')})"
