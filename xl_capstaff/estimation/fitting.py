"""The way in to every model: check the days, then fit."""

from collections.abc import Iterable, Mapping

from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract
from xl_capstaff.base.errors import CapstaffError, InputError, NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.shares import Share
from xl_capstaff.estimation.checks.diagnostics import ABOVE_CAP, above_cap
from xl_capstaff.estimation.checks.outliers import outlying_days
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.truncated import fit_truncated_many
from xl_capstaff.estimation.registry import DEFAULT_MODEL, MODELS, model_name
from xl_capstaff.estimation.result import Fit

FEWEST_DAYS = 5


def fit(
    history: History,
    model: str = DEFAULT_MODEL,
    contract: Contract = STANDARD_CONTRACT,
    *,
    epsilon: Share = 0.05,
    left: Share | None = None,
    effects: str | None = None,
    speedup_share: Share = 0.0,
) -> Fit:
    """Fit one model to every day of `history`; `FitOptions` describes the last four arguments.

    Raises `NotIdentifiedError` where the days cannot show what the model asks. It never swaps the model.
    """
    return fit_model(history, model, contract, FitOptions.checked(epsilon, left, effects, speedup_share))


def fit_many(
    histories: Iterable[History] | Mapping[str | None, History] | History,
    model: str = DEFAULT_MODEL,
    contract: Contract = STANDARD_CONTRACT,
    *,
    epsilon: Share = 0.05,
    left: Share | None = None,
    effects: str | None = None,
    speedup_share: Share = 0.0,
) -> list[Fit | CapstaffError]:
    """A fit for each history, or its error in its place. One `History` stands for its queues."""
    if isinstance(histories, History):
        histories = histories.by_queue()
    each = histories.values() if isinstance(histories, Mapping) else histories
    return fit_each(each, model, contract, FitOptions.checked(epsilon, left, effects, speedup_share))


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
    if not isinstance(history, History):
        raise InputError("A fit needs a History. Use read_history to make one from a file or a DataFrame.")
    days = history
    if not MODELS[name].uses_days_above_cap:
        days = history.without(contract.exceeds_cap(history.resolved, history.target), ABOVE_CAP)
    if len(days) < FEWEST_DAYS:
        dropped = above_cap(days, contract) if days is not history else None
        causes = " ".join(notice.message for notice in (dropped, *days.notices) if notice)
        raise NotIdentifiedError(
            f"The history has too few days: {len(days)} can be used, and a fit needs at least {FEWEST_DAYS}."
            f"{days.left_out_sentence()} {causes or 'Add more days; a month or more is best.'}"
        )
    if not days.resolved.any():
        raise NotIdentifiedError(
            "Resolved is 0 on every day, so there is no capacity to estimate. Fill it in."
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
    return NotIdentifiedError(" ".join([str(error), *suspects]))
