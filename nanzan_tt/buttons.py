"""Every action, declared once. The ribbon, the command line and the menu follow from this.

To add one, list it here, word its `label` and `tip` in `messages/ribbon.toml`, and write its function in `actions/`.
Saved workbooks and installed scripts call the names, so none may change.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from nanzan_tt.inputs.tables import HIDDEN_TABLES
from nanzan_tt.school import STAGES

if TYPE_CHECKING:
    from nanzan_tt.actions.context import Context
    from nanzan_tt.actions.results import Result


class _Modules:
    """Those of `actions`, each imported when it is first used, so that a click loads only what it needs."""

    if TYPE_CHECKING:
        from nanzan_tt.actions import (
            adding_names,
            checking,
            editing,
            explaining,
            exporting,
            maintenance,
            renaming,
            repairing,
            showing,
            solving,
            starting,
            suggesting,
            upgrading,
            weeks,
        )  # fmt: skip
        from nanzan_tt.actions.dated import (
            absent,
            adopting,
            balancing,
            browsing,
            calendar_export,
            dated_export,
            hours,
            planning,
            sending_home,
        )
    else:

        def __getattr__(self, name):
            return import_module(f"{self._package}.{name}")

    def __init__(self, package: str) -> None:
        self._package = package


class Takes(Enum):
    """What a command takes besides its workbook. `terminal.arguments` has the spellings."""

    STAGE = auto()
    CHOICE = auto()
    CELLS = auto()
    GRID = auto()
    RENAMING = auto()
    TABLE = auto()
    SOURCE = auto()
    WEEK = auto()
    TEACHER = auto()
    DAY = auto()
    TIMES = auto()
    REASON = auto()
    FIRST_DAY = auto()
    LAST_DAY = auto()
    DATES = auto()
    OF_TEACHER = auto()
    OF_CLASS = auto()
    OWNER = auto()
    OUT = auto()
    FORCE = auto()
    PUPILS = auto()
    ORIGIN = auto()
    LANGUAGE = auto()
    SEED = auto()
    TIME_LIMIT = auto()
    QUICK = auto()
    ALL = auto()
    EARLY_FINISH = auto()
    MARK = auto()
    VERBOSE = auto()


class Variants(NamedTuple):
    """A button for each stage, choice, table, week or type of file: `large`, in a drop-down `menu`, or in a `row`."""

    values: Sequence[int | str]
    layout: Literal["large", "menu", "row"]
    plain: str | None = None  # the wording of one more button that names none


class Button(NamedTuple):
    action: "Action"
    wording: str  # its entry in ribbon.toml, with {n} for a number
    variant: int | str | None = None

    @property
    def tag(self) -> str:
        return self.action.name if self.variant is None else f"{self.action.name}:{self.variant}"

    @property
    def makes(self) -> str | None:
        """The type of the file for which it asks a name."""
        is_type = isinstance(self.variant, str) and Takes.OUT in self.action.takes
        return self.action.makes or (str(self.variant) if is_type else None)


class Action(NamedTuple):
    name: str
    function: "Callable[[Context], Result]"
    summary: str  # for --help
    takes: tuple[Takes, ...] = ()
    icon: str | None = None
    is_large: bool = False
    variants: Variants | None = None
    makes: str | None = None  # the type of its new file
    command: str | None = None  # if that is not its name
    is_on_ribbon: bool = True
    reads_workbook: bool = True
    needs_path: bool = True
    searches_to_write: bool = False  # so a file that cannot be written is refused first
    changes_dated: bool = False  # behind the back of the week plan, which is then drawn again

    @property
    def searches(self) -> bool:
        """If so, it has a time limit and can be stopped."""
        return Takes.TIME_LIMIT in self.takes

    @property
    def may_overwrite(self) -> bool:
        """If not, nobody is asked to agree to that: the action finds a free name."""
        return Takes.FORCE in self.takes

    @property
    def wording(self) -> str:
        return self.name.replace("-", "_")

    @property
    def buttons(self) -> list[Button]:
        values, layout, plain = self.variants or Variants((), "row", self.wording)
        named = [Button(self, f"{self.wording}_{'n' if isinstance(x, int) else x}", x) for x in values]
        unnamed = [Button(self, plain)] if plain else []
        return named + unnamed if layout == "large" else unnamed + named


class Group(NamedTuple):
    """A tab, a group on it, or a drop-down menu in that."""

    wording: str
    members: "Sequence[Action | Group]"
    icon: str | None = None

    def actions(self) -> Iterator[Action]:
        for member in self.members:
            yield from member.actions() if isinstance(member, Group) else [member]


_do, _dated = _Modules("nanzan_tt.actions"), _Modules("nanzan_tt.actions.dated")
_SEARCH = (Takes.SEED, Takes.TIME_LIMIT, Takes.MARK, Takes.VERBOSE)
_NEW_FILE = (Takes.OUT, Takes.FORCE)
_SOME_CELLS = (Takes.CELLS, Takes.GRID, Takes.MARK)

# fmt: off
TABS = [Group("timetable", [
    Group("making", [
        Action("solve", lambda x: _do.solving.solve(x), "solve a stage, or all that remains",
               (Takes.STAGE, Takes.QUICK, *_SEARCH), "MacroPlay",
               variants=Variants(STAGES, "large", "solve_rest"), searches_to_write=True),
        Action("another", lambda x: _do.solving.another(x), "a different proposal for a stage, by default the latest",
               (Takes.STAGE, *_SEARCH), "Refresh",
               variants=Variants(STAGES, "menu", "another_latest"), searches_to_write=True),
        Action("clear", lambda x: _do.editing.clear(x), "remove the program's cells of a stage, by default the latest",
               (Takes.STAGE, Takes.MARK), "Clear", variants=Variants(STAGES, "menu")),
        Action("partial", lambda x: _do.solving.partial(x), "place as much as can be placed",
               _SEARCH, "TableInsert", searches_to_write=True),
    ]),
    Group("editing", [
        Action("check", lambda x: _do.checking.check_all(x), "list and mark broken rules, missed wishes and gaps",
               (Takes.MARK,), "Spelling", is_large=True),
        Action("suggest", lambda x: _do.suggesting.suggest_moves(x), "list the moves for a cell",
               (Takes.CELLS, Takes.GRID, *_SEARCH), "FindDialog"),
        Action("apply", lambda x: _do.suggesting.apply_suggestion(x), "apply one of the listed moves",
               (Takes.CHOICE, Takes.MARK), "AcceptInvitation", variants=Variants(range(1, 6), "row", "apply")),
        Action("lock", lambda x: _do.editing.lock(x), "keep cells as they are", _SOME_CELLS, "Lock"),
        Action("unlock", lambda x: _do.editing.unlock(x), "let the program move cells", _SOME_CELLS, "SheetProtect"),
    ]),
    Group("trouble", [
        Action("repair", lambda x: _do.repairing.repair_grid(x), "restore every must-rule with the fewest changes",
               (Takes.ALL, *_SEARCH), "ControlsGallery", searches_to_write=True),
        Action("repair-all", lambda x: _do.repairing.repair_all(x), "the same as repair --all",
               _SEARCH, "RefreshAll", searches_to_write=True),
        Action("explain", lambda x: _do.explaining.explain_grid(x), "say why no timetable exists", _SEARCH, "Help"),
        Action("diagnosis", lambda x: _do.maintenance.diagnose(x), "check the installation",
               (Takes.LANGUAGE,), "Info", command="doctor", reads_workbook=False, needs_path=False),
    ]),
    Group("history", [
        Action("undo", lambda x: _do.editing.undo(x), "undo the last action", icon="Undo", changes_dated=True),
        Action("redo", lambda x: _do.editing.redo(x), "redo the last undone action", icon="Redo", changes_dated=True),
    ]),
    Group("finishing", [
        Action("weeks", lambda x: _do.weeks.make_weeks(x), "weeks A and B, the swimming weeks, views and yearly hours",
               _SEARCH, "FilePrintPreview", is_large=True, searches_to_write=True),
        Action("export", lambda x: _do.exporting.export(x), "write a .csv, .xlsx, .fet or .ics file",
               (*_NEW_FILE, Takes.PUPILS, Takes.DATES, Takes.OF_TEACHER, Takes.OF_CLASS), "FileSaveAs",
               variants=Variants(("xlsx", "csv", "fet"), "menu")),
        Group("school", [
            Action("start", lambda x: _do.starting.start(x), "a new school from the answers on the setup sheet",
                   _NEW_FILE, makes="xlsm"),
            Action("next-year", lambda x: _do.starting.next_year(x), "next year's workbook from this one",
                   _NEW_FILE, makes="xlsm"),
            Action("rename", lambda x: _do.renaming.rename(x), "change a name everywhere",
                   (Takes.RENAMING, Takes.MARK), changes_dated=True),
            Action("import", lambda x: _do.starting.import_timetable(x), "a new school from the timetable it has",
                   (Takes.SOURCE, *_NEW_FILE), makes="xlsm"),
            Action("upgrade", lambda x: _do.upgrading.upgrade(x), "bring a workbook to today's format, keeping a copy",
                   is_on_ribbon=False, reads_workbook=False),
            Action("add-names", lambda x: _do.adding_names.add_names(x), "add every new name to the teachers",
                   (Takes.MARK,)),
            Action("show", lambda x: _do.showing.show(x), "unhide the sheet of a table that was not in use",
                   (Takes.TABLE,), variants=Variants(HIDDEN_TABLES, "menu")),
        ], "FileNew"),
    ]),
]), Group("dated", [
    Group("today", [
        Action("absent", lambda x: _dated.absent.absent(x), "note an absence, plan for it and make the cover sheet",
               (Takes.TEACHER, Takes.DAY, Takes.TIMES, Takes.REASON, *_SEARCH), "MeetingsWorkspace", is_large=True,
               searches_to_write=True),
        Action("desk", lambda x: _dated.browsing.open_desk(x), "unhide the sheets for the weekly work",
               icon="TableInsert", is_large=True),
    ]),
    Group("planning", [
        Action("plan", lambda x: _dated.planning.plan(x), "plan a week: events, absences, swaps and cover",
               (Takes.WEEK, *_SEARCH), "MacroPlay",
               variants=Variants(("this", "next", "chosen"), "large"), searches_to_write=True),
        Action("take-back", lambda x: _dated.planning.take_back(x), "take back the changes for withdrawn absences",
               (Takes.WEEK, *_SEARCH), "Undo", searches_to_write=True),
    ]),
    Group("browsing", [
        Action("show-week", lambda x: _dated.browsing.show_week(x), "call a week up, and record what was typed",
               (Takes.WEEK, Takes.MARK), "FindDialog", variants=Variants(("chosen", "previous", "following"), "row")),
    ]),
    Group("handing_out", [
        Action("send-home", lambda x: _dated.sending_home.send_home(x), "the classes' week, to send home",
               (Takes.OUT, Takes.WEEK, Takes.PUPILS), "FilePrintPreview",
               variants=Variants(("next", "chosen"), "large"), makes="xlsx"),
        Action("export-calendar", lambda x: _dated.calendar_export.export_calendar(x), "write an .ics file",
               (*_NEW_FILE, Takes.OWNER, Takes.DATES), "FileSaveAs", makes="ics"),
    ]),
    Group("year", [
        Action("hours", lambda x: _dated.hours.count(x), "add up the hours by week, month, term and teacher",
               icon="AutoSum", is_large=True),
        Action("balance", lambda x: _dated.balancing.balance(x), "change remaining periods to reach the year's targets",
               (Takes.EARLY_FINISH, *_SEARCH), "ControlsGallery", is_large=True, searches_to_write=True),
        Action("early-finish", lambda x: _dated.balancing.balance_and_list(x), "the same as balance --early-finish",
               _SEARCH, "FindDialog", searches_to_write=True),
        Action("adopt", lambda x: _dated.adopting.adopt(x), "apply the timetable as it now stands from a date",
               (Takes.FIRST_DAY, Takes.LAST_DAY, Takes.MARK), "AcceptInvitation"),
        Action("export-year", lambda x: _dated.dated_export.export_dates(x), "export the whole year by date",
               _NEW_FILE, "FileSaveAs", makes="csv"),
    ]),
])]
_COMMANDS_ONLY = [
    Action("new", lambda x: _do.starting.new(x), "a new workbook",
           (Takes.ORIGIN, Takes.LANGUAGE, Takes.FORCE), is_on_ribbon=False, reads_workbook=False),
    Action("connect", lambda x: _do.maintenance.connect_buttons(x), "point the workbook's buttons at this Python",
           is_on_ribbon=False, reads_workbook=False),
]
# fmt: on

ACTIONS = {action.name: action for action in Group("", [*_COMMANDS_ONLY, *TABS]).actions()}
BUTTONS = {button.tag: button for action in ACTIONS.values() if action.is_on_ribbon for button in action.buttons}
