"""The tabs that cover every queue at once."""

from collections.abc import Mapping

from xl_capstaff.base.tables import Table
from xl_capstaff.planning.people.rota import Rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.tables.row_fates import history_record, queue_warnings, targets_record
from xl_capstaff.planning.tables.shaping import titled, totals, without, without_empty_columns
from xl_capstaff.planning.tables.totals import overview_table, settings_table, terms_table
from xl_capstaff.planning.understood import plan_understood
from xl_capstaff.report.page import Page
from xl_capstaff.report.styles import Style
from xl_capstaff.report.table_cells import Source

_WITHOUT_TARGETS = ("queue", "model", "mu", "low", "high", "warnings")


def list_queues(
    page: Page, plan: Plan, rota: Rota, tabs: Mapping[str | None, str], *, planned: bool
) -> Source:
    """A row a queue, which leads to its tab in `tabs`; then those that failed, with the reason."""
    overview = overview_table(plan, rota)
    fitted = Table("", overview.columns, (row for row in overview.rows if row[0] in tabs))
    table = without(fitted, "error") if planned else fitted.select(_WITHOUT_TARGETS)
    page.say(
        f"Capacity is the {plan.unit} that an agent can handle a day, with its 95% interval. "
        "A queue's name leads to its own tab.",
        style=Style.NOTE,
    )
    source = page.table(table, totals(table) if planned else None)
    page.keep_in_view(source)
    for row, queue in enumerate(plan.queues, source.top + 1):
        page.link(row, tabs[queue.queue])
    if plan.failures:
        page.heading("Queues with no result, which the totals leave out")
        page.say(*(each.message for each in plan.failures), style=Style.WARNING)
    return source


def list_days(page: Page, plan: Plan) -> None:
    if plan.failures:
        page.say("A day whose Agents is blank belongs to a queue that has no plan.", style=Style.WARNING)
    page.listing(titled(without_empty_columns(plan.in_sight(plan.table)), ""))


def list_warnings(page: Page, plan: Plan) -> None:
    page.listing(titled(queue_warnings(plan), ""))


def list_data_and_settings(page: Page, plan: Plan) -> None:
    page.say(
        "These settings and rows, with the plan's targets, are all that it takes to make this report again."
    )
    page.say(*plan_understood(plan))
    page.table(settings_table(plan.settings))
    if (terms := terms_table(plan.settings)).rows:
        page.table(terms)
    if (unplanned := targets_record(plan)).rows:
        page.table(unplanned)
    page.listing(history_record(plan))
