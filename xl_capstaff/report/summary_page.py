"""The page that a director reads: of one queue, or of all of them."""

from xl_capstaff.base.notices import Notice
from xl_capstaff.planning.people.queue_rota import QueueRota
from xl_capstaff.planning.people.rota import Rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.sentences import (
    basis_sentence,
    capacity_sentence,
    contract_sentence,
    plain_average_sentence,
    plan_sentence,
)
from xl_capstaff.planning.tables.shaping import without_empty_columns
from xl_capstaff.planning.tables.summary import (
    key_figures,
    queues_contract_sentence,
    queues_sentence,
    terms_notes,
    warnings_in_brief,
)
from xl_capstaff.planning.tables.totals import brief_table
from xl_capstaff.report.page import Page
from xl_capstaff.report.styles import Style
from xl_capstaff.simulation import sample_days_in

NO_TARGETS = "No targets were given, so no days are planned."
_MOST_WARNINGS = 5


def label_sample_data(page: Page, plan: Plan) -> None:
    """A new workbook starts with the sample, and real days may have been pasted under it."""
    if count := sum(sample_days_in(outcome.history) for outcome in plan.outcomes):
        message = f"{count:,} days of this history are simulated sample data. Do not staff real days from it."
        page.say(message, style=Style.WARNING)


def summarise_queue(page: Page, plan: Plan, rota: Rota, queue: QueuePlan) -> None:
    settings = queue.settings
    page.heading("Key figures")
    page.figures(key_figures(plan, rota, [queue]))
    page.heading("In brief")
    page.say(
        plan_sentence(queue) if len(queue.targets) else NO_TARGETS,
        queue.correction,
        capacity_sentence(queue.fit, settings.unit),
        plain_average_sentence(queue),
        contract_sentence(queue.days, settings.contract),
        basis_sentence(queue.fit),
    )
    page.heading("Warnings")
    own = rota.of(queue.queue)
    _warn(page, [each.in_sheet for each in (*plan.warnings_of(queue), *(_pressing(own) if own else ()))])


def summarise_queues(page: Page, plan: Plan, rota: Rota, *, queues_tab: str, warnings_tab: str) -> None:
    page.table(without_empty_columns(brief_table(plan)))
    if figures := key_figures(plan, rota, plan.queues, with_capacity=False):
        page.heading("Key figures")
        page.figures(figures)
    page.heading("In brief")
    page.say(None if figures else NO_TARGETS)
    page.say(queues_sentence(plan), style=Style.WARNING if plan.failures else Style.PROSE)
    page.say(
        queues_contract_sentence(plan),
        f"The {queues_tab} tab has each queue's capacity and totals, and leads to its own tab.",
    )
    page.heading("Warnings")
    brief = warnings_in_brief(plan)[:_MOST_WARNINGS]
    _warn(
        page,
        brief
        + [about(q.queue, each.in_sheet) for q in rota.queues for each in _pressing(q)][:_MOST_WARNINGS],
    )
    if len(plan.warnings) > len(brief):
        page.say(f"The {warnings_tab} tab lists all {len(plan.warnings):,}.")


def explain_terms(page: Page, plan: Plan) -> None:
    page.heading("What the words mean")
    page.say(*terms_notes(plan), style=Style.NOTE)


def _pressing(rota: QueueRota) -> list[Notice]:
    """The rest of its warnings stand beside the rota."""
    return [notice for notice in rota.warnings if notice.code == "team_short"]


def _warn(page: Page, messages: list[str]) -> None:
    page.say(*messages, style=Style.WARNING)
    if not messages:
        page.say("None.")
