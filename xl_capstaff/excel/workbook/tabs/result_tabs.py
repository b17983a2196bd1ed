"""The Staffing, Estimation and Rota tabs."""

from collections.abc import Mapping
from dataclasses import replace

from xl_capstaff.base.tables import Column, Kind
from xl_capstaff.excel.workbook import layout, names, status
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.rota_contents import HEADLINE_ROWS
from xl_capstaff.excel.workbook.tabs.canvas import (
    FAILED,
    HEADING,
    LEFT,
    NOTE,
    OLD,
    RIGHT,
    RULED,
    SECTION,
    WATCHFUL,
    Page,
    Style,
)
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.excel.workbook.tabs.tab_charts import Charts
from xl_capstaff.excel.workbook.tabs.what_if_block import draw_what_if
from xl_capstaff.inputs.formats.areas import LAST_ROW, Area
from xl_capstaff.planning.available import SHORT
from xl_capstaff.planning.columns import COVER
from xl_capstaff.planning.tables.totals import SHORT_DAYS

_HEADING_ROW = 5
_GAP_WIDTH = 2.5
_WATCHED_ROWS = 5000


def draw_staffing(page: Page, filling: Filling, data: Mapping[Block, Area]) -> None:
    margin = page.at("A1").cell(across=len(layout.PLAN.columns))
    gap = margin.cell(across=len(layout.BRIEF.columns) + 1)
    last = gap.cell(across=len(layout.WEEKS.columns))
    _draw_top(page, filling, button="F1", caption=gap.cell(4, 2), width=last.left)
    plan = _draw_block(page, filling, layout.PLAN, page.at("A5"))
    for across, column in enumerate(layout.PLAN.columns):
        if column.help:
            page.check(
                plan.cell(-1, across), validate="any", input_title=column.heading, input_message=column.help
            )
    page.sheet.set_row(_HEADING_ROW - 1, 32)
    page.sheet.freeze_panes(_HEADING_ROW, 0)
    page.sheet.repeat_rows(0, _HEADING_ROW - 1)
    page.column(margin, _GAP_WIDTH)
    page.column(gap, 1)
    brief = _draw_block(page, filling, layout.BRIEF, margin.cell(_HEADING_ROW - 1, 1))
    Charts(page, data, gap.cell(5, 2), height=270).agents(width=662)
    draw_what_if(page, filling, gap.cell(20, 2), width=6)
    page.put_row(gap.cell(31, 1), [None, "Weekly totals", *[None] * (len(layout.WEEKS.columns) - 2)], SECTION)
    weeks = _draw_block(page, filling, layout.WEEKS, gap.cell(32, 1))
    for block, body in ((layout.PLAN, plan), (layout.BRIEF, brief), (layout.WEEKS, weeks)):
        _rule(page, block, body)


def draw_rota(page: Page, filling: Filling, data: Mapping[Block, Area]) -> None:
    start = page.at("C5")
    after = start.cell(across=len(layout.ROTA_DAYS.columns) + 1)
    caption = page.at("A6").cell(down=HEADLINE_ROWS)
    _draw_top(
        page, filling, button="C1", caption=caption, width=after.left + len(layout.ROTA_PATTERNS.columns) - 1
    )
    _draw_block(page, filling, layout.ROTA_HEADLINE, page.at("A5"))
    Charts(page, data, caption.cell(down=1), height=290).rota(width=465)
    _draw_block(page, filling, layout.ROTA_REMARKS, caption.cell(down=16))
    for block, corner in ((layout.ROTA_DAYS, start), (layout.ROTA_PATTERNS, after)):
        _rule(page, block, _draw_block(page, filling, block, corner))
        page.column(corner.cell(across=-1), _GAP_WIDTH)
    page.sheet.freeze_panes(_HEADING_ROW, 0)
    page.sheet.repeat_rows(0, _HEADING_ROW - 1)


def _rule(page: Page, block: Block, body: Area) -> None:
    """Lines under the rows, and colour on those that are short. LibreOffice needs both on the same range."""
    for across, column in enumerate(block.columns):
        cell = f"${body.cell(across=across).address}"
        if column.key == COVER.key:
            page.when(body, f'LEFT({cell},{len(SHORT)})="{SHORT}"', FAILED | RULED)
        elif column.key == SHORT_DAYS.key:
            page.when(body, f"N({cell})>0", FAILED | RULED)
    first_row = replace(body, height=1).address.replace(":", ":$")
    page.when(body, f"COUNT(${first_row})>0", RULED)


def draw_estimation(page: Page, filling: Filling, data: Mapping[Block, Area]) -> None:
    _draw_top(page, filling, button="C1", caption=page.at("A9"), width=9)
    _draw_block(page, filling, layout.HEADLINE, page.at("A5"), first={"bold": True, "font_size": 13})
    page.put_row(page.at("B5"), [None] * 8, HEADING)
    page.sheet.set_row(_HEADING_ROW, 24)
    page.column(page.at("B1"), _GAP_WIDTH)
    charts = Charts(page, data, page.at("A10"), height=330)
    charts.course(width=370)
    charts.rates(width=350)
    charts.days(width=390)
    charts.trend(width=277)

    remarks = _draw_block(page, filling, layout.REMARKS, page.at("A28"))
    page.when(remarks, 'AND($A29<>"",$A28="")', SECTION)
    corner = page.at("C28")
    if filling.is_live:
        _draw_block(page, filling, layout.LIVE_FIT, corner.cell(down=layout.LATEST_ESTIMATES + 3))
    tables = _draw_block(page, filling, layout.LIVE_TREND if filling.is_live else layout.ESTIMATES, corner)
    numbers = replace(tables, left=tables.left + 2, width=4)
    page.when(numbers, "AND(ISNUMBER(E29),ABS(N(E29))<1)", RULED | {"num_format": "0.0000"})
    page.when(tables, 'AND(ISTEXT($E29),$E29<>"")', SECTION)
    page.when(tables, "COUNT($E29:$I29)>0", RULED)
    page.sheet.freeze_panes(_HEADING_ROW - 1, 0)


def _draw_top(page: Page, filling: Filling, button: str, caption: Area, width: int) -> None:
    cells = [page.at(f"A{row}") for row in (2, 3, 4)]
    lines = zip(
        cells, status.line_names(page.name), status.line_formulas(filling.form, page.name), strict=True
    )
    # LibreOffice calculates only array formulas on opening, and a live status must follow its results.
    for cell, name, formula in lines:
        page.formula(cell, formula, filling.result(name), {"bold": cell.top == 2}, array=filling.is_live)
        page.define(name, cell)
    band = replace(page.at("A2:A4"), width=width)
    page.when(band, status.untrusted(filling.form), FAILED)
    page.when(band, f'LEFT($A$3,{len(status.ALL_WELL)})<>"{status.ALL_WELL}"', WATCHFUL)

    name = names.CAPTION_CELLS[page.name]
    page.formula(caption, f'={names.CAPTION}&""', filling.result(name), NOTE)
    page.define(name, caption)
    if filling.form == names.BUTTON:
        size = {"width": 96, "height": 30, "y_offset": 5}
        look = {
            "macro": "CapstaffRefresh",
            "caption": "Refresh",
            "description": "Bring the results up to date",
        }
        page.sheet.insert_button(button, look | size)


def _draw_block(page: Page, filling: Filling, block: Block, corner: Area, first: Style | None = None) -> Area:
    """Whole columns are formatted, so that any number of rows looks right. Returns all that lies below."""
    for across, column in enumerate(block.columns):
        cell, side = corner.cell(across=across), _side(column)
        hidden = filling.hides(block, column) if filling.is_live else column.optional
        page.column(cell, column.width, side | _look(column), hidden=hidden)
        page.put(cell, column.heading or None, HEADING | side)
        if not filling.is_live:
            page.define(block.name_of(column), cell.with_height(2))
        elif hidden:
            page.define(names.UNUSED + block.name_of(column), cell.cell(down=1).with_height(_WATCHED_ROWS))
    page.put(corner.cell(down=1), None, first)
    filling.spill(page, corner.cell(down=1), block.name, first)
    below = Area(page.name, corner.top + 1, corner.left, LAST_ROW - corner.top, len(block.columns))
    page.when(below, status.untrusted(filling.form), OLD)
    return below


def _side(column: Column) -> Style:
    if column.kind not in (Kind.TEXT, Kind.DATE):
        return RIGHT
    # These follow a number, which would touch them.
    return LEFT | {"indent": 1} if column.key in (COVER.key, "note", "hours") else LEFT


def _look(column: Column) -> Style:
    """Excel shows a long text as #### in a cell that is formatted as text."""
    style: Style = {} if column.kind is Kind.TEXT else {"num_format": column.kind.number_format}
    return style | {"bold": column.key == "agents"}
