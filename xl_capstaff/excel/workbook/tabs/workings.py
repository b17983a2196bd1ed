"""The hidden tabs: what the status line, the what-if block and the charts draw on."""

import datetime as dt

from xl_capstaff.excel.cells.spills import FAILURE_MARK
from xl_capstaff.excel.storage.book import MILLENNIUM
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import layout, names, status
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.live import CHART_ROWS, TEXTS
from xl_capstaff.excel.workbook.tabs.canvas import SECTION, Page
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.excel.workbook.tabs.live_formulas import (
    ALL_SETTINGS,
    FILLED,
    extent_formulas,
    filled_formula,
)
from xl_capstaff.excel.workbook.tabs.what_if_block import draw_what_if_working
from xl_capstaff.inputs.formats.areas import Area, as_stored
from xl_capstaff.loading.planning_workbook import (
    INPUT_TABS,
    OPTIONAL_TABS,
)
from xl_capstaff.planning.settings import SETTINGS, Settings

_MOST_LIVE_ROWS = {layout.POINTS: 500_000}
_MOST_LIVE_QUEUES = 5000


def draw_workings(page: Page, filling: Filling, settings: Settings) -> dict[Block, Area]:
    """Returns where each hidden block stands."""
    page.put(page.at("A1"), texts()["workings"])
    page.column(page.at("A1"), 24)
    refreshed = [names.SUMMARY, names.WATCH, names.CAPTION, names.CHANGED, MILLENNIUM]
    refreshed += names.TAB_NUMBERS.values()
    cells = (names.FAILURE, *(TEXTS if filling.is_live else refreshed))
    where = {name: page.at(f"B{row}") for row, name in enumerate(cells, 3)}
    for name, cell in where.items():
        page.put(cell.cell(across=-1), name)
        page.define(name, cell)
    if filling.is_live:
        formula = status.live_failure_formula(FAILURE_MARK)
        page.formula(where.pop(names.FAILURE), formula, filling.result(names.FAILURE), array=True)
        for name, cell in where.items():
            filling.spill(page, cell, name)
        _name_filled_cells(page, filling, page.at("A11"))
        _gather_settings(page, page.at("A20"), settings)
    else:
        tabs = [(INPUT_TABS[tab], copy) for tab, copy in names.INPUT_COPIES.items()]
        tabs += [(OPTIONAL_TABS[tab], copy) for tab, copy in names.OPTIONAL_COPIES.items()]
        changed = status.changed_formula(
            tabs, [setting.cell_name for setting in SETTINGS], names.SETTINGS_COPY
        )
        page.formula(where[names.CHANGED], changed, array=True)
        page.formula(where[MILLENNIUM], "=DATE(2000,1,1)", as_stored(dt.date(2000, 1, 1)))
        for tab, name in names.TAB_NUMBERS.items():
            number = list(texts()["titles"]).index(tab) + 1
            page.formula(where[name], status.tab_number_formula(tab), number)
    areas = _draw_blocks(page, filling, page.at("D3"))
    draw_what_if_working(page, filling, Area(page.name, 3, max(area.right for area in areas.values()) + 2))
    return areas


def draw_copies(page: Page) -> None:
    """A refresh sizes these names and fills them."""
    widths = dict.fromkeys([*names.INPUT_COPIES.values(), names.SETTINGS_COPY], 1)
    widths |= {block.copy_name: len(block.columns) for block in layout.SHOWN}
    widths |= dict.fromkeys(names.OPTIONAL_COPIES.values(), 1)
    for row, (name, width) in enumerate(widths.items(), 1):
        page.define(name, Area(page.name, row, 1, 1, width))


def _draw_blocks(page: Page, filling: Filling, corner: Area) -> dict[Block, Area]:
    areas = {}
    for block in layout.HIDDEN:
        spilt = (CHART_ROWS | _MOST_LIVE_ROWS).get(block, _MOST_LIVE_QUEUES)
        height = spilt if filling.is_live else layout.FEWEST_HIDDEN_ROWS
        areas[block] = Area(page.name, corner.top, corner.left, height + 1, len(block.columns))
        page.put(corner.cell(down=-1), block.title)
        page.put_row(corner, [column.heading for column in block.columns], SECTION)
        if block.columns[0].key == "date":
            page.column(corner, 12, {"num_format": "yyyy-mm-dd"})
        page.define(block.name, areas[block])
        filling.spill(page, corner.cell(down=1), block.name)
        corner = corner.cell(across=len(block.columns) + 1)
    return areas


def _name_filled_cells(page: Page, filling: Filling, corner: Area) -> None:
    for tab, name in FILLED.items():
        cells = corner.cell(0, 1), corner.cell(1, 1)
        for cell, label, formula in zip(
            cells, (f"{name}_rows", f"{name}_columns"), extent_formulas(tab), strict=True
        ):
            page.put(cell.cell(across=-1), label)
            page.formula(cell, formula, filling.result(label), array=True)
        page.workbook.define_name(name, filled_formula(tab, *cells))
        corner = corner.cell(down=2)


def _gather_settings(page: Page, corner: Area, settings: Settings) -> None:
    """One range for the cell function, wherever the settings' own cells are moved."""
    values = {each.cell_name: each.in_cell(settings.values[each.key]) for each in SETTINGS}
    for down, (name, value) in enumerate(values.items()):
        page.put(corner.cell(down), name)
        page.formula(
            corner.cell(down, 1),
            f'=IF(ISBLANK({name}),"",{status.unless_deleted(name)})',
            "" if value is None else value,
        )
    page.define(ALL_SETTINGS, Area(page.name, corner.top, corner.left, len(values), 2))
