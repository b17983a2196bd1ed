"""The whole report: which tabs it has, and in what order."""

import datetime as dt
import io
from collections.abc import Sequence
from dataclasses import replace

from openpyxl import Workbook

from xl_capstaff.base.notices import Progress
from xl_capstaff.base.version import VERSION
from xl_capstaff.planning import figures
from xl_capstaff.planning.people.rota import Rota, rota_of_plan
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.tables.summary import period_phrase
from xl_capstaff.report import listings
from xl_capstaff.report.charts import draw
from xl_capstaff.report.page import GRID, Page
from xl_capstaff.report.sections import NOT_IN_FULL, PAST_DAYS, STAFFING, sections_of
from xl_capstaff.report.styles import Style, add_styles, order_fonts
from xl_capstaff.report.summary_page import (
    explain_terms,
    label_sample_data,
    summarise_queue,
    summarise_queues,
)
from xl_capstaff.report.text import natural_order, tab_names, writable

SUMMARY, QUEUES, WARNINGS, DATA = "Summary", "Queues", "Warnings", "Data and settings"
_SUMMARY_WIDTHS, _QUEUES_SUMMARY_WIDTHS = (96.0, 16.0), (48.0, *[16.0] * 4)
_QUEUES_ON_ONE_PAGE = 12


class Document:
    def __init__(self, title: str) -> None:
        self.workbook, self.pages = Workbook(), list[Page]()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title = writable(title)
        self.workbook.properties.creator = f"xl_capstaff {VERSION}"
        add_styles(self.workbook)

    def page(
        self, tab: str, title: str | None = None, widths: Sequence[float] = GRID, *, one_page: bool = False
    ) -> Page:
        page = Page(self.workbook.create_sheet(tab), widths, one_page=one_page)
        page.title(title or tab)
        self.pages.append(page)
        return page

    def content(self) -> bytes:
        for page in self.pages:
            page.write_workings()
        for page in self.pages:
            page.finish()
        order_fonts(self.workbook)
        stream = io.BytesIO()
        self.workbook.save(stream)
        return stream.getvalue()


def report_of(plan: Plan, title: str, progress: Progress, *, in_full: bool) -> Document:
    """The report of a plan that has a result for at least one queue."""
    plan = replace(
        plan, outcomes=tuple(sorted(plan.outcomes, key=lambda each: natural_order(each.queue or "")))
    )
    document = Document(title)
    rota, is_only = rota_of_plan(plan), len(plan.outcomes) == 1
    widths = _SUMMARY_WIDTHS if is_only else _QUEUES_SUMMARY_WIDTHS
    summary = document.page(SUMMARY, title, widths, one_page=len(plan.outcomes) <= _QUEUES_ON_ONE_PAGE)
    summary.say(_subtitle(plan), style=Style.NOTE)
    label_sample_data(summary, plan)
    if is_only:
        _one_queue(document, summary, plan, rota)
    else:
        _several_queues(document, summary, plan, rota, progress, in_full=in_full)
    explain_terms(summary, plan)
    listings.list_data_and_settings(document.page(DATA), plan)
    return document


def _subtitle(plan: Plan) -> str:
    period, name = period_phrase(plan.queues), plan.outcomes[0].queue
    parts = [f"Queue: {name}."] if name and len(plan.outcomes) == 1 else []
    parts += [f"The plan for {period}."] if period else []
    return " ".join([*parts, f"Made on {dt.date.today()}."])


def _one_queue(document: Document, summary: Page, plan: Plan, rota: Rota) -> None:
    (queue,) = plan.queues
    summarise_queue(summary, plan, rota, queue)
    sections = sections_of(plan, rota, queue)
    summary.say(sections.missing, style=Style.NOTE)
    tables = {name: fill(document.page(name)) for name, fill in sections.fills.items()}
    if days := tables.get(STAFFING):
        draw(summary, figures.staffing_figure(days.table), days)
    elif days := tables[PAST_DAYS]:
        draw(summary, figures.output_figure(days.table, queue.settings.unit), days)


def _several_queues(
    document: Document, summary: Page, plan: Plan, rota: Rota, progress: Progress, *, in_full: bool
) -> None:
    names = tab_names(
        (str(queue.queue) for queue in plan.queues), (SUMMARY, QUEUES, STAFFING, WARNINGS, DATA)
    )
    tabs = {queue.queue: name for queue, name in zip(plan.queues, names, strict=True)}
    planned = any(len(queue.targets) for queue in plan.queues)
    summarise_queues(summary, plan, rota, queues_tab=QUEUES, warnings_tab=WARNINGS)
    summary.say(None if in_full else NOT_IN_FULL, style=Style.NOTE)
    overview = listings.list_queues(document.page(QUEUES), plan, rota, tabs, planned=planned)
    draw(summary, figures.queues_figure(planned=planned, unit=plan.unit), overview)
    if planned:
        listings.list_days(document.page(STAFFING), plan)
    if plan.warnings:
        listings.list_warnings(document.page(WARNINGS, widths=(GRID[0], 105.0)), plan)
    for done, queue in enumerate(plan.queues, 1):
        _queue_tab(
            document.page(tabs[queue.queue], f"Queue: {queue.queue}"), plan, rota, queue, in_full=in_full
        )
        progress(done, len(plan.queues))


def _queue_tab(page: Page, plan: Plan, rota: Rota, queue: QueuePlan, *, in_full: bool) -> None:
    summarise_queue(page, plan, rota, queue)
    sections = sections_of(plan, rota, queue, in_full=in_full)
    page.say(sections.missing, style=Style.NOTE)
    for name, fill in sections.fills.items():
        page.section(name)
        fill(page)
