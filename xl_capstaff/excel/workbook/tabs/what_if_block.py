"""The what-if block on the Staffing tab."""

from xl_capstaff.base.tables import Kind
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import what_if
from xl_capstaff.excel.workbook.layout import CAPACITY
from xl_capstaff.excel.workbook.tabs.canvas import (
    LEFT,
    NOTE,
    RIGHT,
    RULED,
    SECTION,
    TYPED,
    Page,
    Style,
)
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.inputs.formats.areas import Area

QUEUE_LIST = f"=OFFSET({CAPACITY.name},1,0,MAX(1,COUNT(INDEX({CAPACITY.name},0,2))),1)"

_ROWS = {
    what_if.TARGET: Kind.AMOUNT,
    what_if.AGENTS: Kind.COUNT,
    what_if.ROSTERED: Kind.COUNT,
    what_if.TEAM: None,
    what_if.CHANCE: Kind.SHARE,
    what_if.QUEUE: None,
    what_if.FLOOR: Kind.AMOUNT,
    what_if.MU: Kind.ESTIMATE,
    what_if.SIGMA: Kind.ESTIMATE,
}


def draw_what_if(page: Page, filling: Filling, corner: Area, width: int) -> None:
    words = texts()["what_if"]
    page.put_row(corner, [words["title"], *[None] * (width - 1)], SECTION)
    for down, (name, kind) in enumerate(_ROWS.items(), 1):
        label, note = words[name]
        cell, is_answer = corner.cell(down, 1), name in (what_if.AGENTS, what_if.CHANCE)
        look: Style = RIGHT | {"num_format": kind.number_format if kind else "General", "bold": is_answer}
        page.put(corner.cell(down), label, LEFT | RULED | {"bold": is_answer})
        page.put(corner.cell(down, 2), note or None, NOTE | {"indent": 1})
        page.define(name, cell)
        if name in what_if.TYPED:
            page.put(cell, filling.typed[name], look | TYPED)
        else:
            formula = (what_if.FORMULAS | what_if.LOOK_UPS)[name]
            is_array = filling.is_live or name in what_if.LOOK_UPS
            page.formula(cell, formula, filling.result(name), look | RULED, array=is_array)
        if name == what_if.QUEUE:
            page.check(cell, validate="list", source=QUEUE_LIST, show_error=False)
            showing, beside = what_if.SHOWING, corner.cell(down, 2)
            page.formula(
                beside, what_if.LOOK_UPS[showing], filling.result(showing), NOTE | {"indent": 1}, array=True
            )
            page.define(showing, beside)
        elif name in what_if.TYPED:
            page.check(
                cell, validate="decimal", criteria=">=", value=0, error_message="Type a number, 0 or more."
            )
