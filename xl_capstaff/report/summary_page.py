"""The page that a director reads: of one queue, or of all of them."""

from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.sentences import (
    basis_sentence,
    capacity_sentence,
    contract_sentence,
    plain_average_sentence,
    plan_sentence,
)
from xl_capstaff.planning.tables.summary import (
    key_figures,
    queues_contract_sentence,
    queues_sentence,
    terms_notes,
    warnings_in_brief,
)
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


def summarise_queue(page: Page, plan: Plan, queue: QueuePlan) -> None:
    settings = queue.settings
    page.heading("Key figures")
    page.figures(key_figures(plan, [queue]))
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
    _warn(page, [notice.in_sheet for notice in plan.warnings_of(queue)])


def summarise_queues(page: Page, plan: Plan, *, queues_tab: str, warnings_tab: str) -> None:
    if figures := key_figures(plan, plan.queues, with_capacity=False):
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
    _warn(page, brief)
    if len(plan.warnings) > len(brief):
        page.say(f"The {warnings_tab} tab lists all {len(plan.warnings):,}.")


def explain_terms(page: Page, plan: Plan) -> None:
    page.heading("What the words mean")
    page.say(*terms_notes(plan), style=Style.NOTE)


def _warn(page: Page, messages: list[str]) -> None:
    page.say(*messages, style=Style.WARNING)
    if not messages:
        page.say("None.")
