"""The fit to staff from: the chosen model's, or the robust model's where that one is unsafe."""

from collections.abc import Iterable
from dataclasses import dataclass

from xl_capstaff.base.errors import CapstaffError, NotIdentifiedError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fitting import fit_each, fit_model
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.settings import Settings
from xl_capstaff.staffing.capacity import Capacity

ROBUST = "robust"


@dataclass(frozen=True)
class Estimate:
    """`fit` is the one to staff from. `used_robust` says why, where that is not the model asked for."""

    fit: Fit
    robust: Fit
    used_robust: Notice | None = None

    def robust_capacity(self, targets: Targets) -> Capacity:
        """The robust model has no weekday or month effects of its own, so it borrows the fit's."""
        usual, shifts = self.robust.capacity, self.fit.shifts(targets.dates)
        if shifts is None:
            return usual
        return Capacity(usual.mu * (1 + shifts[:, None] / self.fit.mu), usual.sigma, usual.weight)


def estimate(history: History, settings: Settings) -> Estimate:
    """From the days in the window."""
    days = history.latest(settings.window)
    fit, used_robust = safe_fit(days, settings)
    return Estimate(fit, fit if fit.model == ROBUST else fit_as(days, ROBUST, settings), used_robust)


def safe_fit(days: History, settings: Settings) -> tuple[Fit, Notice | None]:
    """The chosen model's fit; or, where that is weak or has no peak, the robust one and the reason."""
    try:
        chosen = fit_model(days, settings.model, settings.contract, settings.options)
    except NotIdentifiedError as error:
        reason = f"gave no estimate. {error.problem}"
    else:
        if not chosen.is_weak:
            return chosen, None
        reason = "cannot pin capacity down from this history, which has too few telling days."
    message = f"The numbers come from the robust model, because the {settings.model} model {reason}"
    return fit_as(days, ROBUST, settings), Notice("used_robust", message)


def with_model(settings: Settings, model: str) -> Settings:
    """Another model goes without the effects and the speed-up share, which it may not be able to take."""
    if model == settings.model:
        return settings
    return settings.changed(model=model, effects=None, speedup_share=0.0)


def fit_queue(history: History, settings: Settings) -> Fit:
    """The model that was asked for, on the days in the window, whether or not it is safe to staff from."""
    return fit_as(history.latest(settings.window), settings.model, settings)


def fit_queues(histories: Iterable[History], settings: Settings) -> list[Fit | CapstaffError]:
    """`fit_queue` for many at once, with each failure in its place."""
    days = (history.latest(settings.window) for history in histories)
    return fit_each(days, settings.model, settings.contract, settings.options)


def fit_as(days: History, model: str, settings: Settings) -> Fit:
    other = with_model(settings, model)
    return fit_model(days, other.model, other.contract, other.options)
