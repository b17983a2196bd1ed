"""The fit to staff from: the chosen model's, or the robust model's where that one is unsafe."""

from dataclasses import dataclass, replace
from functools import cached_property

from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.targets import Targets
from xl_capstaff.estimation.checks.shift import capacity_shift
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.fitting import fit_model
from xl_capstaff.estimation.registry import model_name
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

    @cached_property
    def shift(self) -> Notice | None:
        return capacity_shift(self.robust.days, self.robust.contract)

    def robust_capacity(self, targets: Targets) -> Capacity:
        """The robust model has no weekday or month effects of its own, so it borrows the fit's."""
        usual, shifts = self.robust.capacity, self.fit.shifts(targets.dates)
        if shifts is None:
            return usual
        return Capacity(usual.mu * (1 + shifts[:, None] / self.fit.mu), usual.sigma, usual.weight)


def estimate(days: History, settings: Settings) -> Estimate:
    fit, used_robust = safe_fit(days, settings)
    return Estimate(fit, fit if fit.model == ROBUST else fit_as(days, ROBUST, settings), used_robust)


def safe_fit(days: History, settings: Settings) -> tuple[Fit, Notice | None]:
    """The chosen model's fit; or, where that is weak or has no peak, the robust one and the reason."""
    try:
        chosen = fit_model(days, settings.model, settings.contract, settings.options)
    except NotIdentifiedError as error:
        reason = f"gave no estimate. {str(error).partition('. ')[0]}"
    else:
        if not chosen.is_weak:
            return chosen, None
        reason = "cannot pin capacity down from this history, which has too few telling days"
    message = f"The numbers come from the robust model, because the {settings.model} model {reason}."
    return fit_as(days, ROBUST, settings), Notice("used_robust", message)


def with_model(settings: Settings, model: str) -> Settings:
    """Another model goes without the effects and the speed-up share, which it may not be able to take."""
    if model == settings.model:
        return settings
    options = FitOptions(settings.options.epsilon, settings.options.left)
    return replace(settings, model=model_name(model, options), options=options)


def fit_as(days: History, model: str, settings: Settings) -> Fit:
    other = with_model(settings, model)
    return fit_model(days, other.model, other.contract, other.options)
