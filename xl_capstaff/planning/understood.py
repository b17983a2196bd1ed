"""The line or two that say what was read, and what a typical day then looks like."""

import numpy as np

from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.tables import Kind
from xl_capstaff.base.wording import joined
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queues import about


def reading_sentence(history: History, targets: Targets | None = None) -> str:
    """Empty for days that were not read from anywhere. A history's own coming days need no second mention."""
    past = history.reading
    coming = targets.reading if targets is not None else None
    is_apart = coming is not None and (past is None or coming.source != past.source)
    return joined(str(past or ""), str(coming) if is_apart else None)


def plan_reading(plan: Plan) -> str:
    planned = next((each.targets for each in plan.outcomes if len(each.targets)), None)
    read = next((each.history for each in plan.outcomes if each.history.reading), None)
    return "" if read is None else reading_sentence(read, planned)


def plan_understood(plan: Plan) -> list[str]:
    return [plan_reading(plan), *(about(each.queue, typical_sentence(each.history)) for each in plan.queues)]


def understood(history: History, targets: Targets | None = None) -> list[str]:
    """What was read, and then each queue's typical day."""
    typical = (
        about(queue, typical_sentence(days)) for queue, days in history.by_queue().items() if len(days)
    )
    return [reading_sentence(history, targets), *typical]


def typical_day(days: History | Targets) -> dict[str, float]:
    """The median of each column, taken as a value that some day really had."""
    names = ("agents", "resolved", "target") if isinstance(days, History) else ("target",)
    return {name: float(np.sort(getattr(days, name))[len(days) // 2]) for name in names if len(days)}


def typical_sentence(days: History) -> str:
    return day_sentence(typical_day(days))


def day_sentence(day: dict[str, float]) -> str:
    """'A typical day: 22 agents, 1,180 resolved, target 1,200.'"""
    forms = {
        "agents": "{} agent" + "s" * (day.get("agents") != 1),
        "resolved": "{} resolved",
        "target": "target {}",
    }
    parts = [forms[name].format(Kind.AMOUNT.show(value)) for name, value in day.items()]
    return f"A typical day: {', '.join(parts)}." if parts else ""


def reading_record(history: History, targets: Targets | None = None) -> dict[str, object]:
    """The same for JSON."""
    past, coming = (
        days.reading.record() if days is not None and days.reading else None for days in (history, targets)
    )
    return {"history": past, "targets": coming, "typical_day": typical_day(history) or None}
