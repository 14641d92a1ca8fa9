"""Every sheet and defined name of a new workbook, each brought into the teacher's in the way that its kind allows."""

from lxml import etree

from nanzan_tt.inputs.records import days_of
from nanzan_tt.inputs.tables import TABLES, Records
from nanzan_tt.inputs.text import as_text
from nanzan_tt.messages import LANGUAGES, Message, text
from nanzan_tt.school import CellRef, InputError, Line, SheetData, Tone
from nanzan_tt.workbook import teacher_grid
from nanzan_tt.workbook.addresses import Position
from nanzan_tt.workbook.book import MARK_NAME, Book, Written
from nanzan_tt.workbook.contents import Contents
from nanzan_tt.workbook.display import Display
from nanzan_tt.workbook.formulas import quoted
from nanzan_tt.workbook.macros import CONFIG_SHEET, LINK_ROWS, LINK_SHEET, STDERR_SHEET
from nanzan_tt.workbook.own_sheets import HIDDEN, free_name
from nanzan_tt.workbook.positions import FORMAT_1_GRIDS, FORMAT_1_TABLES
from nanzan_tt.workbook.report_sheets import is_format_1_report, report_mark
from nanzan_tt.workbook.results import ResultColumn
from nanzan_tt.workbook.saved.guards import check_unprotected
from nanzan_tt.workbook.saved.markup import MAIN, find_all, remove
from nanzan_tt.workbook.saved.patching import patch_sheet
from nanzan_tt.workbook.saved.reading import read_sheet
from nanzan_tt.workbook.saved.transplant import SheetImport, add_tab
from nanzan_tt.workbook.saved.workbook import Tab, Workbook
from nanzan_tt.workbook.state.sheet import FORMAT_VERSION
from nanzan_tt.workbook.template.input_layout import InputLayouts
from nanzan_tt.workbook.totals.rows import SPARE_ROWS
from nanzan_tt.workbook.upgrade.graft import Graft
from nanzan_tt.workbook.upgrade.placement import Placement, Relocation
from nanzan_tt.workbook.upgrade.released import was_released
from nanzan_tt.workbook.upgrade.setup import find_questions, upgrade_setup
from nanzan_tt.workbook.upgrade.tables import TableUpgrade

_FORMAT_1_KEYS = (*FORMAT_1_TABLES, *FORMAT_1_GRIDS, "results", "setup", "guide", *HIDDEN)
_REPLACED = ("lists", "totals", LINK_SHEET)  # they hold nothing that is not made again


class SheetsUpgrade:
    """A sheet's key is its mark, or for the three that the VBA needs, its name."""

    def __init__(self, book: Book, contents: Contents, host: Workbook, model: Workbook, records: Records) -> None:
        self.is_needed = contents.version < FORMAT_VERSION
        self.lines: list[Line] = []
        self._book, self._contents, self._host, self._model = book, contents, host, model
        self._records = records
        self._mover = SheetImport(model, host)
        self._models = {model.mark(tab) or tab.name: tab for tab in model.tabs}
        self._placements: dict[str, Placement] = {}
        self._protected: list[str] = []
        self._guide_is_stale = False
        self._names = self._find_ours()

    def run(self) -> None:
        missing = [key for key in self._models if key not in self._names]
        self._graft_sheets()
        for key in missing:
            self._add(key)
        relocation = Relocation({tab.name: self._names[key] for key, tab in self._models.items()}, self._placements)
        self._define_names(relocation)
        self._compare_hidden()
        for name in find_all(self._model.edit(), "definedNames/definedName[@localSheetId]"):
            name.text = relocation.formula(name.text or "")
        for key in dict.fromkeys([*missing, *_REPLACED, *["guide"] * self._guide_is_stale]):
            self._replace(key, relocation)
        if teacher_grid.KEY in missing:  # against the state's record, the model's empty rows would read as edits
            blank = dict.fromkeys(self._new(teacher_grid.KEY).cells)
            patch_sheet(self._host, self._tab(teacher_grid.KEY), blank, [])
        self._patch_hidden()
        self._mark_sheets()

    def refuse_protected(self) -> None:
        for name in self._protected:
            tab = self._host.worksheet(name)
            check_unprotected(tab, self._host.package.tree(tab.part))

    def _tab(self, key: str) -> Tab:
        return self._host.worksheet(self._names[key])

    def _new(self, key: str) -> SheetData:
        return read_sheet(self._model, self._models[key])

    def _find_ours(self) -> dict[str, str]:
        contents = self._contents
        names = {key: name for key, name in contents.names.items() if key in self._models}
        if contents.version == 1 and HIDDEN["lists"] in contents.all_names:
            names = {key: name for key, name in names.items() if key in _FORMAT_1_KEYS or self._book.mark(name)}
        if contents.version < teacher_grid.SINCE:  # a sheet of that name is the teacher's
            names.pop(teacher_grid.KEY, None)
        if "setup" in names and not any(find_questions(contents.sheet("setup"), self._new("setup")).values()):
            del names["setup"]
        names |= {name: name for name in (CONFIG_SHEET, LINK_SHEET, STDERR_SHEET) if self._host.find_tab(name)}
        if (tab := self._host.find_tab(STDERR_SHEET)) and tab.visible and LINK_SHEET not in names:
            raise InputError.of(Message("upgrade.reserved_name", sheet=tab.name))  # xlwings would write on it
        return names | self._find_guide()

    def _find_guide(self) -> dict[str, str]:
        """A guide is replaced whole, so an old one on which the teacher has typed becomes her own sheet."""
        contents, today = self._contents, set(self._new("guide").cells.values())
        titles = tuple(text("template.guide.title", language) for language in LANGUAGES)
        for name in sorted(contents.all_names, key=self._models["guide"].name.__ne__):
            mark, cells = self._book.mark(name), contents.read(name).cells
            has_title = as_text(cells.get((1, 1))).startswith(titles)
            other = [value for at, value in cells.items() if value not in today and not (has_title and at == (1, 1))]
            is_outdated = any(map(was_released, other))
            if mark == "guide" and not is_outdated:
                return {"guide": name}
            is_guide = mark == "guide" or (not mark and has_title and len(cells) > 1)
            if is_guide and all(map(was_released, other)) and not contents.formula_cells(name):
                self._guide_is_stale = self.is_needed = True
                return {"guide": name}
            if mark == "guide":
                self._set_mark(self._host.worksheet(name), None)
        return {}

    def _graft_sheets(self) -> None:
        layouts = InputLayouts(self._records, self._contents.language)
        days = days_of(self._records)
        for key in (key for key in (*TABLES, "setup", "results") if key in self._names):
            graft = Graft(self._host, self._tab(key), self._model, self._models[key], self._mover)
            if key in TABLES:
                try:
                    table = TableUpgrade(graft, layouts.by_table[key], days)
                except InputError:
                    self._placements[self._models[key].name] = Placement({}, lambda row: row)
                    source = CellRef(graft.old.name)
                    self.lines.append(Line(Message("upgrade.unread", sheet=source.sheet), Tone.WARNING, source=source))
                    continue
                before = self._contents.last_read.get(key)
                self.lines += table.run(before.columns if before else ())
                placement = self._placements[self._models[key].name] = table.placement
            elif key == "setup":
                placement, lines = upgrade_setup(graft)
                self.lines += lines
            else:
                placement = Placement({column: column for column in ResultColumn}, lambda row: row)
            if graft.finish(placement):
                self._protected.append(graft.old.name)
            self.is_needed |= graft.is_needed

    def _add(self, key: str) -> None:
        """An empty sheet, behind the one that it follows in a new workbook."""
        model, host = self._models[key], self._host
        state = find_all(self._model.root, "sheets/sheet")[model.place].get("state", "visible")
        before = [other for other, tab in self._models.items() if tab.place < model.place and other in self._names]
        before = [other for other in before if other != "setup" or self._tab(other).place == 0]  # last in format 1
        place = self._tab(before[-1]).place + 1 if before else 0
        name = self._names[key] = free_name(model.name, [tab.name for tab in host.tabs])
        add_tab(host, name, len(host.tabs) if state == "veryHidden" else place, state)
        self.is_needed = True
        if key == "state" and HIDDEN.keys() & self._contents.names:
            self.lines.append(Line(Message("sheets.state.damaged"), Tone.WARNING))
        elif key in self._contents.last_read:
            self.lines.append(Line(Message("upgrade.added.empty_sheet", sheet=name), Tone.WARNING))
        elif name != model.name:
            self.lines.append(Line(Message("upgrade.added.other_name", sheet=name, taken=model.name), Tone.WARNING))
        elif model.visible:
            self.lines.append(Line(Message("upgrade.added.sheet", sheet=name)))

    def _replace(self, key: str, relocation: Relocation) -> None:
        root = self._model.package.edit(self._models[key].part)
        for formula in root.iter(f"{MAIN}f", f"{MAIN}formula", f"{MAIN}formula1"):
            formula.text = relocation.formula(formula.text or "")
        for link in find_all(root, "hyperlinks/hyperlink[@location]"):
            link.set("location", relocation.formula(link.get("location", "")))
        self._mover.replace(self._tab(key), self._models[key])

    def _define_names(self, relocation: Relocation) -> None:
        """A name that we cannot place may have followed its column under another heading, and is left to it."""
        names = self._host.edit_names()
        present = {name.get("name", "").lower(): name for name in names if name.get("localSheetId") is None}
        for model in find_all(self._model.root, "definedNames/definedName"):
            if model.get("localSheetId") is not None:
                continue
            label, code = model.get("name", ""), model.text or ""
            name = present.get(label.lower())
            if name is None:
                name = etree.SubElement(names, f"{MAIN}definedName", name=label)
            is_broken = "#REF!" in (name.text or "#REF!")
            if is_broken or relocation.finds(code):
                name.text = relocation.formula(code)
            self.is_needed |= is_broken

    def _compare_hidden(self) -> None:
        def fixed(sheet: SheetData, rows: int) -> object:
            return {at: as_text(value) for at, value in sheet.cells.items() if at[0] > rows}

        for key, changing_rows in (("lists", 0), (LINK_SHEET, len(LINK_ROWS))):
            old = self._contents.read(self._names[key])
            self.is_needed |= fixed(old, changing_rows) != fixed(self._new(key), changing_rows)

    def _patch_hidden(self) -> None:
        """These hold what only this workbook knows."""
        old = {key: read_sheet(self._host, self._tab(key)).cells for key in ("state", "display", CONFIG_SHEET)}
        version: dict[Position, Written] = {
            (row, column + 1): str(FORMAT_VERSION) for (row, column), name in old["state"].items() if name == "format"
        }
        display, new_display = Display(old["display"]), Display(self._new("display").cells)
        # As the new totals have them.
        for name in ("day_columns", "has_staffing", *(f"rows_{table}" for table in SPARE_ROWS)):
            display.set(name, new_display.number(name))
        new, present = self._new(CONFIG_SHEET).cells, {as_text(x).upper() for x in old[CONFIG_SHEET].values()}
        lacking = [row for (row, column), name in new.items() if column == 1 and name not in present]
        options: dict[Position, Written] = {
            (row, column): as_text(new.get((like, column)))
            for row, like in enumerate(lacking, max((row for row, _ in old[CONFIG_SHEET]), default=0) + 1)
            for column in (1, 2)
        }
        self.is_needed |= bool(options)
        for key, cells in (("state", version), ("display", display.changes()), (CONFIG_SHEET, options)):
            if cells:
                patch_sheet(self._host, self._tab(key), cells, [])

    def _mark_sheets(self) -> None:
        marks = {name: key for key, name in self._names.items() if self._model.mark(self._models[key])}
        if self._contents.version == 1:
            reports = (name for name in self._contents.all_names if is_format_1_report(self._book, name))
            marks |= {name: report_mark(name) for name in reports if not self._book.mark(name)}
        for name, mark in marks.items():
            if self._host.mark(tab := self._host.worksheet(name)) != mark:
                self._set_mark(tab, mark)

    def _set_mark(self, tab: Tab, mark: str | None) -> None:
        names = self._host.edit_names()
        for name in find_all(names, f"definedName[@name='{MARK_NAME}'][@localSheetId='{tab.place}']"):
            remove(name)
        if mark:
            name = etree.SubElement(names, f"{MAIN}definedName", name=MARK_NAME, localSheetId=str(tab.place))
            name.text = quoted(mark)
        self.is_needed = True
