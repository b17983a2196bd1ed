"""What is new on the tabs that a format-1 workbook already has, and where it goes."""

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xl_capstaff.base.wording import listed
from xl_capstaff.excel.storage import transplant
from xl_capstaff.excel.storage.graft import Graft
from xl_capstaff.excel.storage.references import comparable
from xl_capstaff.excel.storage.saved_book import SavedBook
from xl_capstaff.excel.template import template_folder
from xl_capstaff.excel.workbook import layout, names
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.migration import live_calls
from xl_capstaff.inputs.formats.areas import LAST_ROW, Area
from xl_capstaff.inputs.grid import column_letters
from xl_capstaff.loading.planning_workbook import FORMAT_1_NAMES, INPUT_TABS, find
from xl_capstaff.planning.settings import SETTINGS

_FORMAT_1_HEADINGS = ("Date", "Agents", "Resolved", "Target", "Queue", "Exclude", "Note")
# A label, a value, a unit and a note.
_SETTING_WIDTH = 4


class Additions:
    def __init__(self, graft: Graft, *, is_live: bool) -> None:
        self._graft, self._old, self._new, self._is_live = graft, graft.target, graft.source, is_live
        self._taken = {tab: transplant.taken_areas(self._old, tab) for tab in self._our_tabs()}
        self._remarks: list[str] = []
        # Each copied rectangle of the new drawing, and its corner in the old workbook.
        self._moves: dict[Area, Area] = {}

    def carry_out(self) -> list[str]:
        """Call it once the graft knows each tab's name. Returns what the user should know."""
        self._renew_cells()
        self._add_settings()
        self._add_input_columns()
        self._add_results()
        self._add_charts()
        if (copy := self._new.area(names.SETTINGS_COPY)) and (old := self._old_tab(copy)):
            self._moves[Area(copy.sheet, 1, 1, LAST_ROW, 1)] = Area(old, self._last_row(old) + 1, 1)
        for name, area in self._new_names():
            for cells, to in self._moves.items():
                if cells.overlaps(area.cell()):
                    corner = to.cell(area.top - cells.top, area.left - cells.left)
                    self._graft.define(name, replace(corner, height=area.height, width=area.width).reference)
        return self._remarks

    def _our_tabs(self) -> set[str]:
        return {area.sheet for area in self._old.areas(FORMAT_1_NAMES)}

    def _old_tab(self, area: Area) -> str | None:
        """None for a new tab, or one that the user has deleted."""
        tab = self._graft.renamed.get(area.sheet)
        return tab if tab in self._taken else None

    def _new_names(self) -> Iterator[tuple[str, Area]]:
        found = ((name, self._new.area(name)) for name in self._new.defined if name not in FORMAT_1_NAMES)
        return ((name, area) for name, area in found if area)

    def _last_row(self, tab: str) -> int:
        return max((area.bottom for area in self._taken[tab] if area.bottom < LAST_ROW), default=0)

    def _last_column(self, tab: str) -> int:
        return max((area.right for area in self._taken[tab]), default=0)

    def _copy(self, cells: Area, corner: Area, columns: dict[int, int] | None = None) -> None:
        transplant.copy_cells(self._graft, cells, corner, columns)
        self._moves[cells] = corner
        self._taken[corner.sheet].append(replace(corner, height=cells.height, width=cells.width))

    def _renew_cells(self) -> None:
        """Our own formulas and wording, where they are still as the first release wrote them."""
        outdated = tomllib.loads((template_folder() / "format_1.toml").read_text(encoding="utf-8"))
        for entry in outdated["cell"]:
            if (anchor := self._old.area(entry["beside"])) is None:
                continue
            offset = entry.get("down", 0), entry.get("across", 0)
            cell, new = anchor.cell(*offset), find(self._new, entry["beside"]).cell(*offset)
            if min(cell.top, cell.left) > 0 and comparable(self._old.entry(cell)) == comparable(entry["was"]):
                transplant.copy_contents(self._graft, new, cell)
                self._moves[new] = cell
            elif entry["was"].startswith("="):
                self._remarks.append(f"You had changed {cell}, so it was left as it is.")

    def _add_settings(self) -> None:
        """Under the last row, each after the heading of its section."""
        cells = {each: find(self._new, each.cell_name) for each in SETTINGS}
        first = find(self._old, SETTINGS[0].cell_name)
        corner = Area(first.sheet, self._last_row(first.sheet) + 1, max(first.left - 1, 1))
        rows: dict[int, None] = {}
        for setting, cell in cells.items():
            if setting.cell_name not in FORMAT_1_NAMES:
                top = min(other.top for each, other in cells.items() if each.section == setting.section)
                rows |= dict.fromkeys([top - 1, cell.top])
            elif setting.choices and (old := self._old.area(setting.cell_name)):
                transplant.renew_choices(self._graft, cell, old)
        tab = cells[SETTINGS[0]].sheet
        for down, row in enumerate(sorted(rows)):
            self._copy(Area(tab, row, 1, 1, _SETTING_WIDTH), corner.cell(down))
            if height := self._new.worksheet(tab).row_height(row):
                self._old.worksheet(corner.sheet).set_row_height(corner.top + down, height)

    def _add_input_columns(self) -> None:
        """Only inside the Table, since sorting that would part a column beside it from its days."""
        for title, name in INPUT_TABS.items():
            (new,) = self._new.tables(self._new.parts[title])
            headings = Area.at(title, new.attrib["ref"]).with_height(1)
            for across, heading in enumerate(map(str, self._new.values(headings)[0])):
                if heading not in _FORMAT_1_HEADINGS and (old := self._old.area(name)):
                    self._add_input_column(headings.cell(across=across), heading, old.sheet)

    def _add_input_column(self, cell: Area, heading: str, tab: str) -> None:
        top_rows = self._old.values(self._old.used(tab))[:20]
        if heading.casefold() in (str(value).strip().casefold() for row in top_rows for value in row):
            return
        for table in self._old.tables(self._old.parts[tab])[:1]:
            days = Area.at(tab, table.attrib["ref"])
            to = days.cell(across=days.width)
            is_plain = table.get("headerRowCount", "1") == "1"
            if is_plain and not any(map(to.with_height(LAST_ROW - to.top + 1).overlaps, self._taken[tab])):
                transplant.copy_column_look(self._graft, cell, to)
                self._copy(cell.with_height(LAST_ROW - max(cell.top, to.top) + 1), to)
                for down in range(2, days.height):
                    transplant.copy_contents(self._graft, cell.cell(1), to.cell(down))
                transplant.widen_table(self._graft, tab, table, heading)
                return
        self._remarks.append(f"To use {heading}, add a column with that heading on {tab}.")

    def _add_results(self) -> None:
        """The rightmost table goes first, since its new columns may be able to join it."""
        if self._is_live:
            self._remarks += live_calls.extend(self._old)
        found = [
            (block, self._headings(self._old, block), self._headings(self._new, block))
            for block in layout.SHOWN
        ]
        for block, old, new in sorted(
            found, key=lambda each: -max((c.left for c in each[1].values()), default=0)
        ):
            kept = layout.FORMAT_1_KEYS.get(block.name, "").split()
            added = [cell for key, cell in new.items() if key not in kept]
            if added and (tab := self._old_tab(added[0])) and (old or not kept):
                columns = {new[key].left: cell.left for key, cell in old.items()}
                top = next(iter(old.values()), added[0]).top
                self._add_columns(block, added, Area(tab, top, self._last_column(tab) + 1), columns)

    def _headings(self, book: SavedBook, block: Block) -> dict[str, Area]:
        """By the column's key."""
        keys = [column.key for column in block.columns]
        if book is self._old:
            keys = layout.FORMAT_1_KEYS.get(block.name, "").split()
        if self._is_live:
            tabs = self._graft.renamed if book is self._old else {tab: tab for tab in book.parts}
            first = live_calls.cell_of(self._new, block.name, self._new.parts)
            first = first and live_calls.cell_of(book, block.name, [tabs.get(first.sheet, "")])
            return {key: first.cell(-1, across) for across, key in enumerate(keys)} if first else {}
        return {key: area.cell() for key in keys if (area := book.area(f"{block.name}_{key}"))}

    def _add_columns(
        self, block: Block, added: Sequence[Area], corner: Area, columns: dict[int, int]
    ) -> None:
        if corner.left - 1 not in columns.values():
            self._old.worksheet(corner.sheet).narrow_column(corner.left)
            corner = corner.cell(across=1)
        first = added[0]
        height = LAST_ROW - max(first.top, corner.top) + 1
        self._copy(replace(first, height=height, width=len(added)), corner, columns)
        for across, cell in enumerate(added):
            transplant.copy_column_look(self._graft, cell, corner.cell(across=across))
        if self._is_live and columns:
            live_calls.add_for_new_columns(self._graft, block, replace(corner, width=len(added)))
        headings = [column.heading for column in block.columns[-len(added) :]]
        what = f"{listed(headings, 10)} in {block.title}" if columns else block.title
        letters = column_letters(corner.left - 1)
        self._remarks.append(f"On {corner.sheet}, from column {letters}, once it has results: {what}.")

    def _add_charts(self) -> None:
        """Those that draw on something new."""
        new_areas = [area for _, area in self._new_names()]
        for title in self._new.parts:
            for anchor in transplant.anchors(self._new, title):
                cells, sources = (
                    transplant.covered(anchor, title),
                    transplant.chart_ranges_of(self._new, title, anchor),
                )
                if (tab := self._old_tab(cells)) and any(a.overlaps(b) for a in sources for b in new_areas):
                    corner = Area(tab, cells.top, self._last_column(tab) + 2)
                    self._taken[tab].append(transplant.copy_chart(self._graft, title, anchor, corner))
