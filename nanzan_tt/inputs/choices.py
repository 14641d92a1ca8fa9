"""The fixed words of the input sheets: offered in one language, understood in both."""

from functools import cache

from nanzan_tt.inputs.standard import standard_subjects
from nanzan_tt.inputs.tables import SETTING_KEYS
from nanzan_tt.inputs.text import as_text, fold
from nanzan_tt.messages import LANGUAGES, Language, Message
from nanzan_tt.school import STAGES, Cover, Kind, Per, Value

CALENDAR_KINDS = ("term", "closed", "lost", "open", "week_a", "swimming", "event", "borrowed", "bells")
TIMES_A_FORTNIGHT = {"alternate": 1, "weekly": 2}
LOGGED_CHANGES = ("moved", "exchanged", "cover", "self-study", "typed", "balanced", "duty")
ANSWERS = ("yes", "no")

_NUMBERS_OFFERED = {"stage": STAGES, "strength": (10, 5, 3, 2, 1, 0), "fortnight": (3, 4)}
_OTHER_SPELLINGS = {
    "kind": {"普通": "ordinary", "毎週": "ordinary", "normal": "ordinary", "半時限": "halves", "half": "halves"},
    "strength": {"必": "must", "必ず": "must", "絶対": "must", "required": "must", "hard": "must"},
    "answer": {"○": "yes", "〇": "yes", "する": "yes", "true": "yes", "×": "no", "しない": "no", "false": "no"},
    "word": {"全て": "any", "全部": "any", "all": "any", "学級担任": "homeroom", "homeroomteacher": "homeroom"},
}


@cache
def wordings(key: str) -> dict[str, Message]:
    """Each choice of a list, by the name it has in code."""
    if key == "rule":
        from nanzan_tt.rules import RULES  # the other lists are used without the rules

        return {kind: rule.name() for kind, rule in RULES.items()}
    if key == "setting":
        return {name: Message(f"setting.{name}.name") for name in SETTING_KEYS}
    if key == "word":
        return {name: Message(f"tables.word.{name}") for name in ("homeroom", "assigned", "any", "odd")}
    if key == "standard_subject":
        return {name: Message(f"tables.choice.{key}.{name}") for name in standard_subjects()}
    if key == "event_subject":
        from nanzan_tt.school.calendar import SCHOOL_EVENTS  # solving reads no calendar

        return {SCHOOL_EVENTS: Message("tables.word.school_events")} | wordings("standard_subject")
    names = {
        "kind": [kind.value for kind in Kind],
        "strength": ["must"],
        "calendar": CALENDAR_KINDS,
        "change": LOGGED_CHANGES,
        "duty": ["morning", "lunch"],
        "stage": [],
        "per": [per.value for per in Per],
        "answer": ANSWERS,
        "cover": [cover.value for cover in Cover],
        "fortnight": list(TIMES_A_FORTNIGHT),
    }
    return {name: Message(f"tables.choice.{key}.{name}") for name in names[key]}


def choices_of(key: str, language: Language) -> list[str]:
    """The drop-down of a column with `Column.choices`."""
    words = [wording.render(language) for wording in wordings(key).values()]
    return words + [str(number) for number in _NUMBERS_OFFERED.get(key, ())]


def find_choice(key: str, value: Value) -> str | None:
    """The name in code of the choice that a cell holds."""
    return _by_spelling(key).get(fold(as_text(value)))


@cache
def _by_spelling(key: str) -> dict[str, str]:
    choices = wordings(key)
    worded = {fold(wording.render(language)): name for name, wording in choices.items() for language in LANGUAGES}
    return _OTHER_SPELLINGS.get(key, {}) | {fold(name): name for name in choices} | worded
