"""A whole plan in a few figures and sentences, for a reader who will not open the tables."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xl_capstaff.base.tables import Kind, Table, Value, plain
from xl_capstaff.base.wording import counted, listed, percent, quoted, shown
from xl_capstaff.planning.columns import PLAIN_AVERAGE
from xl_capstaff.planning.people.rota import Rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.settings import PROFIT, Settings
from xl_capstaff.planning.tables.totals import full_time_equivalents

# The warnings that change what the totals mean, which a short list must not cut.
_MOST_PRESSING = ("queue_failed", "no_targets", "short_days", "plan_at_risk")


class KeyFigure(NamedTuple):
    label: str
    value: Value
    kind: Kind


def key_figures(
    plan: Plan, rota: Rota, queues: list[QueuePlan], *, with_capacity: bool = True
) -> list[KeyFigure]:
    """Totals over `queues`, and the capacity of the first. Those that do not apply are left out."""
    planned = [queue for queue in queues if len(queue.targets)]
    figures = (
        [*_staffing_figures(plan, planned), *_people_figures(plan, rota, planned), *_money_figures(planned)]
        if planned
        else []
    )
    if with_capacity:
        label = f"Capacity: {queues[0].settings.unit} an agent can handle a day"
        figures.append(KeyFigure(label, queues[0].fit.mu, Kind.AMOUNT))
    return [figure._replace(value=plain(figure.value)) for figure in figures]


def _staffing_figures(plan: Plan, queues: list[QueuePlan]) -> list[KeyFigure]:
    planned, robust = sum(q.agents.sum() for q in queues), sum(q.robust_agents.sum() for q in queues)
    figures = [KeyFigure("Agent-days in the plan", planned, Kind.COUNT)]
    if robust != planned and not plan.out_of_sight:
        figures.append(KeyFigure("Agent-days by the robust model, as a second opinion", robust, Kind.COUNT))
    if len(queues) == 1:
        figures.append(KeyFigure("Agents on the busiest day", queues[0].agents.max(), Kind.COUNT))
    if any(queue.settings.shrinkage for queue in queues):
        rostered = sum(q.rostered.sum() for q in queues)
        figures.append(KeyFigure("Days to roster, after shrinkage", rostered, Kind.COUNT))
    return figures


def _people_figures(plan: Plan, rota: Rota, queues: list[QueuePlan]) -> list[KeyFigure]:
    """Full-time equivalents ignore the busiest day, so they are given only where there is no rota."""
    week, *other_weeks = {queue.settings.working_days for queue in queues}
    at = "" if other_weeks else f", at {week:g} days a week"
    rotas = [each for queue in queues if (each := rota.of(queue.queue))]
    if len(rotas) < len(queues):
        equivalents = sum(full_time_equivalents(plan, queue) or 0 for queue in queues)
        figures = [KeyFigure(f"Full-time equivalents{at}: a rota may take more", equivalents, Kind.AMOUNT)]
    else:
        fewest, team = sum(each.smallest.people for each in rotas), sum(each.people for each in rotas)
        figures = [KeyFigure(f"People to cover every day{at}", fewest, Kind.COUNT)]
        figures += [KeyFigure("People in the team given", team, Kind.COUNT)] * (team != fewest)
    if short := [queue.team.is_short.sum() for queue in queues if queue.team]:
        figures.append(KeyFigure("Short days, with too few people available", sum(short), Kind.COUNT))
    return figures


def _money_figures(queues: list[QueuePlan]) -> list[KeyFigure]:
    """A total of money is given only where every queue has its prices."""
    planned = np.array([queue.agents.sum() for queue in queues])
    costs = np.array([queue.settings.agent_cost or 0.0 for queue in queues])
    figures = []
    if costs.all():
        figures.append(KeyFigure("Cost of the agent-days in the plan", planned @ costs, Kind.MONEY))
    if all(queue.settings.prices for queue in queues):
        profit = sum(float(q.profit.sum()) for q in queues if q.profit is not None)
        figures.append(KeyFigure("Expected profit", profit, Kind.MONEY))
    usual = [int(q.plain_average_agents.sum()) for q in queues if q.plain_average_agents is not None]
    if len(usual) == len(queues):
        saved = np.array(usual) - planned
        figures.append(_saving(saved.sum(), "agent-days", Kind.COUNT))
        if costs.all():
            figures.append(_saving(saved @ costs, "cost", Kind.MONEY))
    return figures


def _saving(amount: float, noun: str, kind: Kind) -> KeyFigure:
    label = f"{noun.capitalize()} saved" if amount >= 0 else f"Extra {noun}"
    return KeyFigure(f"{label} against staffing on the plain average", abs(amount), kind)


def period_phrase(queues: list[QueuePlan]) -> str | None:
    """The first and last dates planned, where there are any."""
    dates = [date for queue in queues for date in queue.targets.calendar() if date]
    return f"{min(dates)} to {max(dates)}" if dates else None


def queues_sentence(plan: Plan) -> str:
    """How many queues the totals cover, and how many they do not."""
    planned = sum(bool(len(queue.targets)) for queue in plan.queues)
    if not planned:
        return f"Capacity was estimated for {len(plan.queues):,} of {counted(len(plan.outcomes), 'queue')}."
    if not plan.agrees_on("objective", "service_level"):
        aim = "Each is staffed on its own terms."
    elif plan.settings.objective == PROFIT:
        aim = "Each is staffed for profit."
    else:
        aim = f"The service level is {percent(plan.settings.service_level)}."
    if planned == len(plan.outcomes):
        every = "both" if planned == 2 else f"all {planned:,}"
        return f"The totals cover {every} queues. {aim}"
    return (
        f"The totals cover only {planned:,} of the {len(plan.outcomes):,} queues: the rest have no plan. "
        + aim
    )


def queues_contract_sentence(plan: Plan) -> str:
    """How the contract was met in the past, over all the queues."""
    met = {q.queue: q.settings.contract.reaches_floor(q.days.resolved, q.days.target) for q in plan.queues}
    days, worst = np.concatenate(list(met.values())), min(met, key=lambda name: met[name].mean())
    sentence = (
        f"Counting each queue's days, output reached the floor on {days.sum():,} of {len(days):,} "
        f"({shown(days.mean(), '.0%')})."
    )
    if days.all() or len(met) == 1:
        return sentence
    return f"{sentence} Queue {quoted(worst)} reached it least often ({shown(met[worst].mean(), '.0%')})."


def warnings_in_brief(plan: Plan) -> list[str]:
    """Each kind of warning once, in the words of the first queue to have it."""
    found: dict[str, dict[str | None, str]] = {code: {} for code in _MOST_PRESSING}
    for outcome in plan.outcomes:
        for notice in plan.warnings_of(outcome):
            found.setdefault(notice.code, {}).setdefault(outcome.queue, notice.in_sheet)
    sentences = []
    for messages in filter(None, found.values()):
        (queue, message), *others = messages.items()
        names = listed([quoted(name, 24) for name, _ in others], 4)
        sentences.append(about(queue, f"{message} (Similar for {names}.)" if others else message))
    return sentences


def beside_plain_average(plan: Plan, queue: QueuePlan) -> Table:
    """A queue's plan, with the agents that the plain average would staff."""
    table, usual = plan.in_sight(plan.table_of(queue)), queue.plain_average_agents
    if usual is None:
        return table
    columns = (*table.columns, PLAIN_AVERAGE)
    rows = ([*row, agents] for row, agents in zip(table.rows, usual, strict=True))
    return Table(table.title, columns, rows, table.notes)


def caveat_sentences(models: Table) -> list[str]:
    """The notes of a comparison's table of models, each once."""
    concerned: dict[Value, list[str]] = defaultdict(list)
    for name, note in models.select(["model", "note"]).rows:
        concerned[note].append(str(name))
    return [
        f"The {listed(names, 99)} model{'s' if len(names) > 1 else ''}. {note}"
        for note, names in concerned.items()
        if note
    ]


def prices_sentence(settings: Settings) -> str:
    prices = {
        f"for each of the {settings.unit} resolved, revenue of": settings.revenue,
        "for each one short of the floor, a penalty of": settings.penalty,
        "for each agent-day, a cost of": settings.agent_cost,
    }
    given = [f"{words} {_price(price)}" for words, price in prices.items() if price is not None]
    return f"Prices: {'; '.join(given)}."


def _price(amount: float) -> str:
    return f"{amount:,.2f}" if amount == round(amount, 2) else f"{amount:,.10g}"


def terms_notes(plan: Plan) -> tuple[str, ...]:
    """The words of the summary, for a reader who has never met them."""
    contract, *others = {queue.settings.contract for queue in plan.queues}
    band = (
        "The floor and the cap are shares of the client's target for the day, and differ by queue"
        if others
        else f"The floor is {percent(contract.lower)} of the client's target for the day, and the cap "
        + percent(contract.upper)
    )
    return (
        f"An agent-day is one agent working one day. {band}. The service level is the chance that a day's "
        "agents have the capacity to reach the floor.",
        "The plain average is all output over all agent-days. It counts light days, when a team slows down "
        "to stay under the cap, so it tends to understate capacity. The published method, or truncated "
        "model, allows for one way of slowing down. The robust model checks it, and allows for many ways, "
        "for a short history and for capacity that moves.",
    )
