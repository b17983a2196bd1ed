"""The Queues and Decisions tabs, which stay hidden until they are of use."""

from collections.abc import Sequence

from xl_capstaff.base.tables import Kind, Value
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.layout import USUAL_TERMS
from xl_capstaff.excel.workbook.tabs.canvas import HEADING, LEFT, NOTE, TYPED, Page, Style
from xl_capstaff.excel.workbook.tabs.input_tabs import WHOLE_PEOPLE, guard_setting, setting_format
from xl_capstaff.inputs.formats.areas import LAST_COLUMN, LAST_ROW, Area
from xl_capstaff.loading.planning_workbook import OPTIONAL_TABS
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.queue_terms import QueueTerms
from xl_capstaff.planning.settings import DECLARED

_HEADING_ROW, _SPARE_ROWS = 4, 15
_INSET: Style = LEFT | {"indent": 1}


def draw_queues(page: Page, terms: QueueTerms) -> None:
    keys = dict.fromkeys([*USUAL_TERMS, *(key for _, own in terms.rows for key, _ in own)])
    settings = [DECLARED[key] for key in keys]
    rows = [
        [name, *(each.in_cell(own[each.key]) if each.key in own else None for each in settings)]
        for name, own in zip(terms.names, map(terms.of, terms.names), strict=True)
    ]
    columns = [
        ("Queue", 22, "General"),
        *((each.label, 14 if each.choices else 11, setting_format(each)) for each in settings),
    ]
    queue, *others = _draw_table(page, columns, rows)
    _offer_queues(page, queue)
    for setting, cells in zip(settings, others, strict=True):
        guard_setting(page, cells, setting)


def draw_decisions(page: Page, decisions: Sequence[Decision]) -> None:
    columns = [("Date", 18, Kind.DATE.number_format), ("Queue", 22, "General")]
    columns += [("Agents", 11, "General"), ("Note", 70, "General")]
    _, queue, agents, _ = _draw_table(page, columns, [[d.date, d.queue, d.agents, d.note] for d in decisions])
    _offer_queues(page, queue)
    page.check(agents, validate="integer", criteria=">=", value=0, error_message=WHOLE_PEOPLE)


def _draw_table(
    page: Page, columns: Sequence[tuple[str, int, str]], rows: Sequence[Sequence[Value]]
) -> list[Area]:
    """`columns` has each heading, width and number format. Returns all that lies below each heading."""
    words = texts()[page.name.lower()]
    page.put(page.at("A2"), words["lead"], NOTE)
    page.put(page.at("A3"), words["more"], NOTE)
    below = []
    for across, (heading, width, form) in enumerate(columns):
        top, look = Area(page.name, _HEADING_ROW, across + 1), _INSET | {"num_format": form}
        page.column(top, width, look)
        page.put(top, heading, HEADING | _INSET)
        for down, value in enumerate([*(row[across] for row in rows), *[None] * _SPARE_ROWS], 1):
            page.put(top.cell(down), value, look | TYPED)
        below.append(top.cell(down=1).with_height(LAST_ROW - _HEADING_ROW))
    page.define(OPTIONAL_TABS[page.name], Area(page.name, 1, 1, LAST_ROW, LAST_COLUMN))
    page.sheet.set_row(_HEADING_ROW - 1, 32)
    page.sheet.freeze_panes(_HEADING_ROW, 1)
    page.sheet.repeat_rows(_HEADING_ROW - 1)
    return below


def _offer_queues(page: Page, cells: Area) -> None:
    page.check(cells, validate="list", source=f"={names.QUEUE_LIST}", show_error=False)
