"""A whole workbook, drawn with its inputs. Only the live form has results at this stage."""

import io
from collections.abc import Collection

import xlsxwriter

from xl_capstaff.base import palette
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import names, what_if
from xl_capstaff.excel.workbook.entries import history_rows, target_rows
from xl_capstaff.excel.workbook.tabs.about import draw_about
from xl_capstaff.excel.workbook.tabs.canvas import Page
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.excel.workbook.tabs.input_tabs import (
    HISTORY_HEADINGS,
    TARGETS_HEADINGS,
    draw_days,
    draw_settings,
)
from xl_capstaff.excel.workbook.tabs.optional_tabs import draw_decisions, draw_queues
from xl_capstaff.excel.workbook.tabs.quick_tab import draw_quick_plan
from xl_capstaff.excel.workbook.tabs.result_tabs import draw_estimation, draw_rota, draw_staffing
from xl_capstaff.excel.workbook.tabs.workings import draw_copies, draw_workings
from xl_capstaff.inputs.formats.areas import Stored
from xl_capstaff.loading.load import Inputs
from xl_capstaff.loading.planning_workbook import INPUT_TABS, OPTIONAL_TABS

# Excel calculates on opening a file that claims an older engine. Where the cell functions cannot run, that
# would replace the stored results with errors.
_CURRENT_ENGINE = 191029


def drawn(
    given: Inputs, form: str, *, is_sample: bool, draft: Book | None = None, in_use: Collection[str] = ()
) -> bytes:
    """An .xlsx. A live one gets its stored results from `draft`, an earlier drawing of itself.

    The tabs that not everyone needs are hidden, but for those `in_use`.
    """
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    workbook.set_properties({"title": "Staffing plan"})
    workbook.set_size(2800, 1600)
    workbook.set_vba_name("ThisWorkbook")
    if form == names.LIVE:
        workbook.set_calc_mode("auto", _CURRENT_ENGINE)
        workbook.calc_on_load = False

    pages = {name: Page(workbook, name, title) for name, title in texts()["titles"].items()}
    for name in (*names.STATUS_LINES, *INPUT_TABS, *OPTIONAL_TABS, "Settings"):
        pages[name].sheet.set_tab_color(
            f"#{palette.HEADING if name in names.STATUS_LINES else palette.ORANGE}"
        )
    typed = _first_what_if(given)
    filling = Filling(form, typed) if draft is None else Filling.live(typed, draft)
    data = draw_workings(Page(workbook, "Workings"), filling, given.settings)
    if form != names.LIVE:
        draw_copies(Page(workbook, "Last refresh"))
    draw_staffing(pages["Staffing"], filling, data)
    draw_estimation(pages["Estimation"], filling, data)
    draw_quick_plan(pages["Quick plan"], filling)
    pages["Quick plan"].sheet.set_tab_color(f"#{palette.GREEN}")
    note = "Simulated" if is_sample else None
    past = history_rows(given.history, given.targets, note)
    draw_days(pages["History"], HISTORY_HEADINGS, past, is_sample=is_sample)
    draw_days(pages["Targets"], TARGETS_HEADINGS, target_rows(given.targets, note), is_sample=is_sample)
    draw_rota(pages["Rota"], filling, data)
    draw_queues(pages["Queues"], given.settings.queues)
    draw_decisions(pages["Decisions"], given.decisions)
    for name in {"Rota", *OPTIONAL_TABS} - {*in_use}:
        pages[name].sheet.hide()
    draw_settings(pages["Settings"], given.settings)
    draw_about(pages["About"], form)
    workbook.close()
    return content.getvalue()


def _first_what_if(given: Inputs) -> dict[str, Stored]:
    """The first queue's latest day, as it was really staffed."""
    days = next(iter(given.history.by_queue().values()))
    target, team = (float(column[-1]) if len(days) else None for column in (days.target, days.agents))
    return {what_if.QUEUE: None, what_if.TARGET: target, what_if.TEAM: team}
