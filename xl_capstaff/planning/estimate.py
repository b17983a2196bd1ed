"""What to staff from: the chosen model's fit, or the robust model's where that one is unsafe.

Under `auto` the paper's number stands on a day when the robust model bears it out, and gives way otherwise.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import TypeAlias

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.errors import CapstaffError, NotIdentifiedError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fitting import fit_each, fit_model
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.setting_rules import AUTO, fitted_model
from xl_capstaff.planning.settings import PROFIT, Settings
from xl_capstaff.staffing.capacity import Capacity

Fitter: TypeAlias = Callable[[Settings], Fit]

ROBUST = "robust"
# More than this share above the robust number, and more than one agent, is clear overstaffing.
_SLACK = 0.03
_TRIAL_LEVELS = (0.8, 0.95)


@dataclass(frozen=True)
class Estimate:
    """`fit` is the one to staff from. `used_robust` says why, where that is not the model asked for.

    An estimate that `is_checked` is of `auto`, and holds the truncated fit as `paper` even where it is weak.
    """

    fit: Fit
    robust: Fit
    used_robust: Notice | None = None
    is_checked: bool = False
    paper: Fit | None = None

    @cached_property
    def trusted(self) -> Fit | None:
        """The paper's fit, unless it is unsafe or clearly overstaffs a week of the history's usual targets.

        The verdict must not depend on the days to plan, or one day's number would change with its neighbours.
        """
        if self.paper is None or self.used_robust:
            return None
        days = self.robust.days
        dates = None if days.dates is None else days.dates[-1] + np.arange(1, 8).astype("timedelta64[D]")
        week = Targets(np.quantile(days.target, np.linspace(0.1, 0.9, 7)), dates)
        floor, robust = self.paper.contract.floor(week.target), self.robust_capacity(week)
        for level in _TRIAL_LEVELS:
            needed = robust.fewest_agents(floor, level)
            if (self.paper.staff(week, level) - needed > _slack(needed)).any():
                return None
        return self.paper

    def staff(self, targets: Targets, settings: Settings, robust_agents: Ints | None = None) -> Ints:
        """Each day's agents. Pass `robust_agents` where they are known already."""
        if not self.is_checked and self.fit is not self.robust:
            return settings.staff(self.fit.capacity_for(targets), targets.target)
        if robust_agents is None:
            robust_agents = settings.staff(self.robust_capacity(targets), targets.target)
        if self.paper is None or self.used_robust:
            return robust_agents
        paper = settings.staff(self.paper.capacity_for(targets), targets.target)
        if settings.objective == PROFIT:
            agents = np.where(abs(paper - robust_agents) <= _slack(robust_agents), paper, robust_agents)
        else:
            agents = np.maximum(paper, robust_agents)
        # The trial of the paper's fit is slow, and seldom changes anything.
        return robust_agents if (agents == robust_agents).all() or self.trusted is None else agents

    def robust_capacity(self, targets: Targets) -> Capacity:
        return self.robust.capacity_for(targets)


def estimate(history: History, settings: Settings, fitter: Fitter | None = None) -> Estimate:
    """From the days in the window. A caller who has fitted them before can pass a `fitter` that remembers."""
    fitter = fitter or fitter_of(history.latest(settings.window))
    chosen, used_robust = _attempt(fitter, settings)
    robust = chosen if chosen and chosen.model == ROBUST else robust_fit(fitter, settings)
    fit = robust if used_robust or chosen is None else chosen
    if settings.model == AUTO:
        return Estimate(fit, robust, used_robust, is_checked=True, paper=chosen)
    return Estimate(fit, robust, used_robust)


def safe_fit(days: History, settings: Settings, fitter: Fitter | None = None) -> tuple[Fit, Notice | None]:
    """The chosen model's fit; or, where that is weak or has no peak, the robust one and the reason.

    With no days to plan, `auto` has no number of the paper's to check, so it gives the robust fit.
    """
    fitter = fitter or fitter_of(days)
    chosen, used_robust = (None, None) if settings.model == AUTO else _attempt(fitter, settings)
    return chosen if chosen and not used_robust else robust_fit(fitter, settings), used_robust


def robust_fit(fitter: Fitter, settings: Settings) -> Fit:
    """With the effects asked for, unless the history is too short to have any."""
    robust = with_model(settings, ROBUST)
    try:
        return fitter(robust)
    except NotIdentifiedError:
        return fitter(robust.changed(effects=None))


def fitter_of(days: History) -> Fitter:
    """Fits each model to these days once, however many plans ask for it."""
    fit = cache(partial(fit_model, days))
    return lambda settings: fit(fitted_model(settings.model), settings.contract, settings.options)


def _attempt(fitter: Fitter, settings: Settings) -> tuple[Fit | None, Notice | None]:
    chosen = None
    try:
        chosen = fitter(settings)
    except NotIdentifiedError as error:
        reason = f"gave no estimate. {error.problem}"
    else:
        if not chosen.is_weak:
            return chosen, None
        reason = "cannot pin capacity down from this history, which has too few telling days."
    message = (
        f"The numbers come from the robust model, because the {fitted_model(settings.model)} model {reason}"
    )
    return chosen, Notice("used_robust", message)


def _slack(agents: Ints) -> Floats:
    slack: Floats = np.maximum(_SLACK * agents, 1.0)
    return slack


def with_model(settings: Settings, model: str) -> Settings:
    """Another model goes without the speed-up share, and all but the robust one without the effects."""
    if model == settings.model:
        return settings
    effects = settings.options.effects if model == ROBUST else None
    return settings.changed(model=model, effects=effects, speedup_share=0.0)


def fit_queue(history: History, settings: Settings) -> Fit:
    """The model that was asked for, on the days in the window, whether or not it is safe to staff from."""
    settings = settings.for_queue(history.queue)
    return fit_as(history.latest(settings.window), settings.model, settings)


def fit_queues(histories: Iterable[History], settings: Settings) -> list[Fit | CapstaffError]:
    """`fit_queue` for many at once, with each failure in its place."""
    batches: dict[Settings, dict[int, History]] = {}
    for position, history in enumerate(histories):
        own = settings.for_queue(history.queue)
        batches.setdefault(own, {})[position] = history.latest(own.window)
    fits: dict[int, Fit | CapstaffError] = {}
    for own, days in batches.items():
        fits |= zip(
            days, fit_each(days.values(), fitted_model(own.model), own.contract, own.options), strict=True
        )
    return [fits[position] for position in sorted(fits)]


def fit_as(days: History, model: str, settings: Settings) -> Fit:
    other = with_model(settings, model)
    return fit_model(days, fitted_model(other.model), other.contract, other.options)
