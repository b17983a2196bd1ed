"""The what-if block on the Staffing tab."""

from xl_capstaff.base.tables import Kind
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import names, what_if
from xl_capstaff.excel.workbook.layout import CAPACITY, USUAL_TERMS
from xl_capstaff.excel.workbook.quick import own_terms, quick_status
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

QUEUE_LIST = f"={names.QUEUE_LIST}"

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
_BESIDE = {what_if.TARGET: what_if.NOTE, what_if.QUEUE: what_if.SHOWING}


def draw_what_if(page: Page, filling: Filling, corner: Area, width: int) -> None:
    words = texts()["what_if"]
    page.put_row(corner, [words["title"], *[None] * (width - 1)], SECTION)
    for down, (name, kind) in enumerate(_ROWS.items(), 1):
        label, note = words[name]
        cell, is_answer = corner.cell(down, 1), name in (what_if.AGENTS, what_if.CHANCE)
        look: Style = RIGHT | {"num_format": kind.number_format if kind else "General", "bold": is_answer}
        page.put(corner.cell(down), label, LEFT | RULED | {"bold": is_answer})
        page.put(corner.cell(down, 2), note or None, NOTE | {"indent": 1})
        if name in _BESIDE:
            _draw_formula(page, filling, corner.cell(down, 2), _BESIDE[name], NOTE | {"indent": 1})
            page.define(_BESIDE[name], corner.cell(down, 2))
        page.define(name, cell)
        if name in what_if.TYPED:
            page.put(cell, filling.typed[name], look | TYPED)
        else:
            _draw_formula(page, filling, cell, name, look | RULED)
        if name == what_if.QUEUE:
            page.check(cell, validate="list", source=QUEUE_LIST, show_error=False)
        elif name in what_if.TYPED:
            page.check(
                cell, validate="decimal", criteria=">=", value=0, error_message="Type a number, 0 or more."
            )


def draw_what_if_working(page: Page, filling: Filling, corner: Area) -> None:
    """On the hidden tab, with what Quick plan needs there."""
    cells = {key: corner.cell(down, 1) for down, key in enumerate(what_if.STEPS)}
    addresses = {key: cell.address for key, cell in cells.items()}
    page.put(corner.cell(down=-1), texts()["what_if"]["title"])
    for key, cell in cells.items():
        page.put(cell.cell(across=-1), key)
        page.formula(cell, "=" + what_if.STEPS[key].format(**addresses), array=filling.is_live)
    page.define(what_if.WORKING, corner.cell(across=1).with_height(len(cells)))
    last = f"1+MAX(1,COUNT(INDEX({CAPACITY.name},0,2)))"
    page.workbook.define_name(
        names.QUEUE_LIST, f"=INDEX({CAPACITY.name},2,1):INDEX({CAPACITY.name},{last},1)"
    )
    columns = corner.cell(len(cells) + 1, 1).with_height(len(own_terms.HEADED))
    for down, key in enumerate(own_terms.HEADED):
        page.put(columns.cell(down, -1), f"{key} column")
        place = 1 if key == "queue" else USUAL_TERMS.index(key) + 2
        page.formula(columns.cell(down), own_terms.column_formula(key), place, array=True)
    page.define(own_terms.COLUMNS, columns)
    changes = {} if filling.is_live else quick_status.change_formulas()
    for down, (name, formula) in enumerate(changes.items(), len(cells) + columns.height + 2):
        page.put(corner.cell(down), name)
        page.formula(corner.cell(down, 1), formula, array=True)
        page.define(name, corner.cell(down, 1))


def _draw_formula(page: Page, filling: Filling, cell: Area, name: str, look: Style) -> None:
    formula = (what_if.FORMULAS | what_if.LOOK_UPS)[name]
    page.formula(cell, formula, filling.result(name), look, array=filling.is_live or name in what_if.LOOK_UPS)
