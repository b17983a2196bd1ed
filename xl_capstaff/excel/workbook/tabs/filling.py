"""What the result cells hold when a workbook is drawn: nothing yet, or in the live form a formula each."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Self

from xl_capstaff.base.tables import Column
from xl_capstaff.excel.cells.spills import FAILURE_MARK
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.workbook import layout, names, status, what_if
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.quick import quick_status
from xl_capstaff.excel.workbook.tabs.canvas import Page, Style
from xl_capstaff.excel.workbook.tabs.live_formulas import CALLS, FILLED, calculated, sheet_of
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, as_stored
from xl_capstaff.loading.load import load_book
from xl_capstaff.loading.planning_workbook import read_settings
from xl_capstaff.planning.columns import ROBUST_AGENTS
from xl_capstaff.planning.setting_rules import AUTO


@dataclass(frozen=True)
class Filling:
    """By name: `spills` holds what each live formula gives, and `results` what each ordinary one gives."""

    form: str
    typed: Mapping[str, Stored]
    spills: Mapping[str, Rows] = field(default_factory=dict)
    results: Mapping[str, Stored] = field(default_factory=dict)
    out_of_sight: Collection[str] = ()

    @classmethod
    def live(cls, typed: Mapping[str, Stored], draft: Book) -> Self:
        """`draft` is the same workbook, drawn without results."""
        spills = {
            name: [list(map(as_stored, row)) for row in rows] for name, rows in calculated(draft).items()
        }
        summary, watch, caption = (
            str(spills[name][0][0] or "") for name in (names.SUMMARY, names.WATCH, names.CAPTION)
        )
        failure = summary if summary.startswith(FAILURE_MARK) else ""
        results: dict[str, Stored] = {names.FAILURE: failure}
        results |= dict.fromkeys(names.CAPTION_CELLS.values(), caption)
        for tab in names.STATUS_LINES:
            texts = status.line_texts(summary, watch, failure, live=True)
            results |= zip(status.line_names(tab), texts, strict=True)
        for tab, name in FILLED.items():
            used = draft.used(sheet_of(draft, tab))
            results |= {f"{name}_rows": used.height, f"{name}_columns": used.width}
        settings = read_settings(draft, {})
        if not failure:
            results |= what_if.estimates(typed, spills[layout.CAPACITY.name])
            results |= what_if.answers(
                typed, spills[layout.BASIS.name], spills[layout.POINTS.name], load_book(draft).settings
            )
        results |= quick_status.line_texts(summary, watch, failure, live=True)
        results[quick_status.AGE] = quick_status.NO_DATES
        return cls(names.LIVE, typed, spills, results, [ROBUST_AGENTS.key] if settings.model == AUTO else [])

    @property
    def is_live(self) -> bool:
        return self.form == names.LIVE

    def hides(self, block: Block, column: Column) -> bool:
        """In the live form, until a macro sees that it has results."""
        index, rows = block.columns.index(column), self.spills.get(block.name, [])
        is_empty = all(value is None for row in rows for value in row[index : index + 1])
        return column.key in self.out_of_sight or (column.optional and is_empty)

    def result(self, name: str) -> Stored:
        return self.results.get(name, "")

    def spill(self, page: Page, corner: Area, name: str, first: Style | None = None) -> None:
        """The live formula that fills `name`, with its results stored in the cells that it spills into."""
        if not self.is_live:
            return
        rows = [["" if value is None else value for value in row] for row in self.spills.get(name, [[None]])]
        area = Area(corner.sheet, corner.top, corner.left, len(rows), len(rows[0]))
        formula = CALLS[name].formula(corner)
        page.sheet.write_dynamic_array_formula(
            area.address, formula, first and page.format(first), rows[0][0]
        )
        page.put_row(area.cell(across=1), rows[0][1:])
        for down, row in enumerate(rows[1:], 1):
            page.put_row(area.cell(down), row)
