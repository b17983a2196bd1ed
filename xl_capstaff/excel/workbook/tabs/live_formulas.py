"""The formulas of a live workbook, and what they give for the inputs that it is drawn with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xl_capstaff.excel.cells.fit_functions import capstaff_fit
from xl_capstaff.excel.cells.function import CellFunction
from xl_capstaff.excel.cells.plan_function import capstaff_plan
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.workbook import layout
from xl_capstaff.excel.workbook.live import FIT_USED, PARTS, capstaff_workbook, part_name
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.loading.planning_workbook import INPUT_TABS, OPTIONAL_TABS, find, setting_cells
from xl_capstaff.planning.settings import SETTINGS

# Each input tab from A1 to its last filled cell, and all the settings in one range.
FILLED = {
    "History": "history_cells",
    "Targets": "targets_cells",
    "Queues": "capstaff_queues_cells",
    "Decisions": "capstaff_decisions_cells",
}
ALL_SETTINGS = "capstaff_settings"

_WHOLE = INPUT_TABS | OPTIONAL_TABS
_INPUTS = {tab.lower(): name for tab, name in FILLED.items()} | {"settings": ALL_SETTINGS}
_INPUTS |= {setting.key: setting.cell_name for setting in SETTINGS}
_WIDEST = 26


@dataclass(frozen=True)
class Call:
    """`sources` has the defined name that each argument takes. An argument without one is skipped."""

    function: CellFunction
    sources: Mapping[str, str]
    part: str | None = None
    headings: Sequence[str] = ()

    def formula(self, first: Area, headings: Area | None = None) -> str:
        """For the cell `first`, which has all the headings above it unless it is given some."""
        above = headings or Area(first.sheet, first.top - 1, first.left, 1, len(self.headings) or 1)
        # LibreOffice hands another function's cell over uncalculated, unless asked for its text.
        given = {key: f'{name}&""' if name in PARTS else name for key, name in self.sources.items()}
        given |= {"part": f'"{self.part}"', "headings": above.address}
        # LibreOffice would pass an argument that is left empty as 0.
        arguments = (given.get(argument.name, '""') for argument in self.function.arguments)
        return f"={self.function.name}({','.join(arguments)})"

    def result(self, cells: Mapping[str, object]) -> Spill:
        given = {key: cells.get(name) for key, name in self.sources.items()}
        given |= {"part": self.part, "headings": [list(self.headings)]}
        return self.function(*(given.get(argument.name) for argument in self.function.arguments))


def _with_headings(function: CellFunction, block: layout.Block, sources: Mapping[str, str]) -> Call:
    return Call(function, sources, headings=[column.heading for column in block.columns])


# By the name of what each fills. The estimates come last, since they read which fit the plan used.
CALLS = {name: Call(capstaff_workbook, _INPUTS, part_name(name)) for name in PARTS} | {
    layout.PLAN.name: _with_headings(capstaff_plan, layout.PLAN, _INPUTS),
    layout.LIVE_FIT.name: _with_headings(capstaff_fit, layout.LIVE_FIT, _INPUTS | FIT_USED),
}


def calculated(book: Book) -> dict[str, Spill]:
    """What Excel would get from each call."""
    settings = setting_cells(book)
    cells: dict[str, object] = {**settings, ALL_SETTINGS: [list(pair) for pair in settings.items()]}
    for tab, name in FILLED.items():
        cells[name] = Cells([row or [None] for row in book.grid(sheet_of(book, tab)).rows], sheet=tab)
    results = {}
    for name, call in CALLS.items():
        results[name] = call.result(cells)
        cells.setdefault(name, results[name])
    return results


def sheet_of(book: Book, tab: str) -> str:
    """What an input tab is called now."""
    return find(book, _WHOLE[tab]).sheet


def extent_formulas(tab: str) -> tuple[str, str]:
    """The last filled row and column. Whole columns would be slow, and a Table can miss rows under it."""
    whole = _WHOLE[tab]
    # Short of large gaps, a tab has no more rows than filled cells. With such gaps, every row is taken.
    near = f"INDEX({whole},1,1):INDEX({whole},MIN(ROWS({whole}),COUNTA({whole})+100),{_WIDEST})"
    row, column = (f"MAX(IF(ISBLANK({near}),1,{axis}({near})))" for axis in ("ROW", "COLUMN"))
    is_within = f"COUNTA({near})=COUNTA(INDEX({whole},1,1):INDEX({whole},ROWS({whole}),{_WIDEST}))"
    return f"=IF({is_within},{row},ROWS({whole}))", f"=IF({is_within},{column},{_WIDEST})"


def filled_formula(tab: str, last_row: Area, last_column: Area) -> str:
    whole = _WHOLE[tab]
    return f"=INDEX({whole},1,1):INDEX({whole},{last_row.reference},{last_column.reference})"
