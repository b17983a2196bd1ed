"""The Quick plan tab. Each row holds its own working in hidden columns, so rows and the tab can be copied."""

from dataclasses import replace

from xl_capstaff.base.tables import Column, Kind
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.quick import day_formulas, quick_status
from xl_capstaff.excel.workbook.tabs.canvas import (
    HEADING,
    LEFT,
    NOTE,
    RIGHT,
    RULED,
    TYPED,
    WATCHFUL,
    Page,
    Style,
)
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.inputs.grid import column_letters
from xl_capstaff.planning.columns import AGENTS, CHANCE, DATE, QUEUE, ROSTERED, TARGET

ROWS = 100
_HEADING_ROW = 6
# As far down as the rows may be copied.
_REACH = 5000
_ENTRIES = (DATE, TARGET, QUEUE, Column("people", "Available", Kind.COUNT))

_HAS_TEAM = 'IF(AND({agents}<>"",ISNUMBER({people})),AND({people}>0,{people}=INT({people})),FALSE)'
_TEAM = {"team": f'IF({_HAS_TEAM},INT({{people}}*(1-{{shrinkage}})+10^-9),"")'}
_ABOUT_PEOPLE = (
    'IF({team}<>"",IF({people}<{rostered},"Short by "&{rostered}-{people}&". ",""),'
    'IF(OR({agents}="",{people}=""),"","Available must be a whole number above 0. "))'
)
_RESULTS = {
    AGENTS: "{agents}",
    CHANCE: f'IF({{agents}}="","",MIN(1,{day_formulas.chance_of("{agents}")}))',
    ROSTERED: "{rostered}",
    Column("gap", "Gap", Kind.COUNT, width=8): 'IF({team}="","",{people}-{rostered})',
    Column("their_chance", "Chance with those available", Kind.SHARE, width=16): (
        f'IF({{team}}="","",IF({{team}}=0,0,MIN(1,{day_formulas.chance_of("{team}")})))'
    ),
    Column("remark", "Note", Kind.TEXT, width=66): f"TRIM({_ABOUT_PEOPLE}&{{note}})",
}


def draw_quick_plan(page: Page, filling: Filling) -> None:
    columns = (*_ENTRIES, *_RESULTS)
    table = Area(page.name, _HEADING_ROW, 1, ROWS + 1, len(columns))
    # By position, since a reference would follow an entry that is cut and pasted.
    place = f"ROW()-ROW($A${_HEADING_ROW})+1"
    entries = {each.key: f"INDEX({_down_from(table.cell(0, n))},{place})" for n, each in enumerate(_ENTRIES)}
    steps = day_formulas.steps(entries) | _TEAM
    working = {key: table.cell(across=table.width + n) for n, key in enumerate(steps)}
    for across, column in enumerate(columns):
        page.column(table.cell(across=across), column.width + 2, _look(column))
        page.put(table.cell(across=across), column.heading, HEADING | _look(column) | {"bold": True})
    for key, heading in working.items():
        page.column(heading, 10, hidden=True)
        page.put(heading, key)
    for down in range(1, ROWS + 1):
        cells = {key: f"${heading.cell(down).address}" for key, heading in working.items()}
        for across, column in enumerate(columns):
            cell = table.cell(down, across)
            if column in _RESULTS:
                page.formula(cell, "=" + _RESULTS[column].format(**cells), style=RULED | _look(column))
            else:
                page.put(cell, None, TYPED | _look(column))
        for key, formula in steps.items():
            page.formula(
                working[key].cell(down), "=" + formula.format(**cells), False if key == "used" else ""
            )
    page.define(names.QUICK_PLAN, table)
    _guard(page, table.body)
    _draw_lines(page, filling, _down_from(working["age"]), table)


def _down_from(heading: Area) -> str:
    letters = column_letters(heading.left - 1)
    return f"${letters}${heading.top}:${letters}${_REACH}"


def _look(column: Column) -> Style:
    if column.kind is Kind.TEXT:
        return LEFT | {"indent": 1}
    side = LEFT if column.kind is Kind.DATE else RIGHT
    return side | {"indent": 1, "num_format": column.kind.number_format, "bold": column is AGENTS}


def _guard(page: Page, body: Area) -> None:
    cells = {each.key: replace(body, left=n, width=1) for n, each in enumerate((*_ENTRIES, *_RESULTS), 1)}
    for key, kind in (("target", "decimal"), ("people", "integer")):
        page.check(
            cells[key], validate=kind, criteria=">=", value=0, error_message="Type a number, 0 or more."
        )
    page.check(cells["queue"], validate="list", source=f"={names.QUEUE_LIST}", show_error=False)
    results = replace(body, left=len(_ENTRIES) + 1, width=len(_RESULTS))
    page.when(results, f"N(${cells['gap'].cell().address})<0", WATCHFUL)


def _draw_lines(page: Page, filling: Filling, ages: str, table: Area) -> None:
    words = texts()["quick_plan"]
    for row, (name, formula) in enumerate(quick_status.line_formulas(filling.form, ages).items(), 2):
        cell = page.at(f"A{row}")
        page.formula(cell, formula, filling.result(name), {"bold": row == 2}, array=filling.is_live)
        page.define(name, cell)
        page.when(replace(cell, width=table.width), quick_status.is_warning(name, cell), WATCHFUL)
    page.put(table.cell(down=-1), words["lead"], NOTE)
    page.put(table.cell(table.height, table.width - 1), words["end"], NOTE)
    page.sheet.set_row(_HEADING_ROW - 1, 32)
    page.sheet.freeze_panes(_HEADING_ROW, 0)
    page.sheet.repeat_rows(0, _HEADING_ROW - 1)
