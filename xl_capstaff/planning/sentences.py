"""Results in a planner's words."""

import math

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.history import History
from xl_capstaff.base.wording import counted, percent, rounded, shown
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.settings import PROFIT


def capacity_sentence(fit: Fit, unit: str = "items") -> str:
    low, high = fit.mu_interval
    span = f"{rounded(low)} to {rounded(high)}" if math.isfinite(high) else f"{rounded(low)} or more"
    span = f" (95% interval: {span})" if math.isfinite(low) else ""
    if fit.is_weak:
        return f"This history cannot show how many {unit} an agent can handle a day{span}."
    return f"An agent can handle about {rounded(fit.mu)} {unit} a day{span}."


def basis_sentence(fit: Fit) -> str:
    """Which days and which model, with a count of every row left out."""
    return f"The {fit.model} model used {days_phrase(fit.days)}.{fit.days.left_out_sentence()}"


def days_phrase(days: History) -> str:
    span = "" if days.dates is None or not len(days) else f", {days.dates[0]} to {days.dates[-1]}"
    return counted(len(days), "day") + span


def plan_sentence(queue: QueuePlan) -> str:
    settings, working = queue.settings, queue.agents[queue.targets.target > 0]
    if not working.size:
        return "There are no open days to plan."
    aim = (
        "the best expected profit"
        if settings.objective == PROFIT
        else f"a {percent(settings.service_level)} service level"
    )
    aim += " and with your decisions" if (queue.agents != queue.advised).any() else ""
    fewest, most = int(working.min()), int(working.max())
    daily = counted(most, "agent") if fewest == most else f"{fewest:,} to {most:,} agents"
    sentence = (
        f"For {aim}, the plan has {daily} a day: {counted(int(working.sum()), 'agent-day')} over "
        f"{counted(working.size, 'open day')}."
    )
    if settings.shrinkage:
        days = counted(int(queue.rostered.sum()), "day")
        sentence += f" After {percent(settings.shrinkage)} shrinkage, roster {days}."
    return sentence


def plain_average_sentence(queue: QueuePlan) -> str:
    """What the usual average would have said, and what staffing on it would cost."""
    naive, agents, settings = queue.plain_average, queue.plain_average_agents, queue.settings
    if naive is None or agents is None:
        return "The plain average gives no estimate to compare with."
    freaks = len(queue.days) - naive.days_used
    without = f", without the {counted(freaks, 'day')} set aside" if freaks else ""
    sentence = f"The plain average says {rounded(naive.mu)} {settings.unit} an agent a day{without}."
    planned = int(queue.agents.sum())
    extra = int(agents.sum()) - planned
    if not planned:
        return sentence
    if not extra:
        return f"{sentence} Staffing on it would take as many agent-days as this plan."
    sentence += (
        f" Staffing on it would take {counted(abs(extra), 'agent-day')} {'more' if extra > 0 else 'fewer'} "
        f"than this plan ({shown(extra / planned, '+z.0%')})"
    )
    if settings.agent_cost:
        sentence += (
            f", and cost {shown(abs(extra) * settings.agent_cost, ',.2f')} {'more' if extra > 0 else 'less'}"
        )
    return f"{sentence}."


def contract_sentence(days: History, contract: Contract) -> str:
    """How the contract was met in the past."""
    met = int(contract.reaches_floor(days.resolved, days.target).sum())
    above = int(contract.exceeds_cap(days.resolved, days.target).sum())
    return (
        f"Output reached the {percent(contract.lower)} floor on {met:,} of {counted(len(days), 'day')} "
        f"({shown(met / len(days), '.0%')}), and passed the {percent(contract.upper)} cap on "
        f"{above or 'none'}."
    )


def paper_title(paper: Fit) -> str:
    return "Truncated model (weak, so not used)" if paper.is_weak else "Truncated model"
