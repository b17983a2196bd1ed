"""The way in to every model: check the days, then fit."""

from collections.abc import Iterable

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import CapstaffError, NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import joined
from xl_capstaff.estimation.checks.diagnostics import ABOVE_CAP, above_cap
from xl_capstaff.estimation.checks.outliers import outlying_days
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.truncated import fit_truncated_many
from xl_capstaff.estimation.registry import MODELS, model_name
from xl_capstaff.estimation.result import Fit

FEWEST_DAYS = 5


def fit_model(history: History, model: str, contract: Contract, options: FitOptions) -> Fit:
    name = model_name(model, options)
    days = _usable_days(history, name, contract)
    estimate = (options.effects and MODELS[name].with_effects) or MODELS[name].fit
    try:
        return estimate(days, contract, options)
    except NotIdentifiedError as error:
        raise _with_suspects(error, days, contract) from None


def fit_each(
    histories: Iterable[History], model: str, contract: Contract, options: FitOptions
) -> list[Fit | CapstaffError]:
    name = model_name(model, options)
    together = name == "truncated" and not options.effects
    outcomes: dict[int, Fit | CapstaffError] = {}
    waiting: dict[int, History] = {}
    for position, history in enumerate(histories):
        try:
            if together:
                waiting[position] = _usable_days(history, name, contract)
            else:
                outcomes[position] = fit_model(history, name, contract, options)
        except CapstaffError as error:
            outcomes[position] = error
    fits = fit_truncated_many(list(waiting.values()), contract)
    for (position, days), outcome in zip(waiting.items(), fits, strict=True):
        failed = isinstance(outcome, NotIdentifiedError)
        outcomes[position] = _with_suspects(outcome, days, contract) if failed else outcome  # type: ignore[arg-type]
    return [outcomes[position] for position in range(len(outcomes))]


def _usable_days(history: History, name: str, contract: Contract) -> History:
    days = history
    if not MODELS[name].uses_days_above_cap:
        days = history.without(contract.exceeds_cap(history.resolved, history.target), ABOVE_CAP)
    if len(days) < FEWEST_DAYS:
        dropped = above_cap(days, contract) if days is not history else None
        causes = [notice for notice in (dropped, *days.notices) if notice]
        advice = joined(*(notice.in_sheet for notice in causes)) or "Add more days; a month or more is best."
        raise NotIdentifiedError(
            f"The history has too few days: {len(days)} can be used, and a fit needs at least {FEWEST_DAYS}.",
            joined(days.left_out_sentence().strip(), advice),
            option=joined(*(notice.option for notice in causes)),
        )
    if not days.resolved.any():
        raise NotIdentifiedError(
            "Resolved is 0 on every day, so there is no capacity to estimate.", "Fill it in."
        )
    return days if days.queues is None else _marked_if_pooled(days, set(days.queues))


def _marked_if_pooled(days: History, queues: set[str]) -> History:
    count = len({queue_key(name) for name in queues})
    if count == 1:
        return days
    message = f"This one fit pools {count} queues as if they were alike. Use fit_many for a fit of each."
    return days.noting(Notice("pooled_queues", message))


def _with_suspects(error: NotIdentifiedError, days: History, contract: Contract) -> NotIdentifiedError:
    """A failed fit has no warnings to read, so its error names the days that may be to blame."""
    suspects = [
        notice.message for notice in (outlying_days(days, contract), above_cap(days, contract)) if notice
    ]
    return error.reworded(after=joined(*suspects))
