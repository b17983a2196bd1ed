"""Every model by name. A new model is one file and one line here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.all_or_nothing import fit_all_or_nothing
from xl_capstaff.estimation.models.censored import fit_censored
from xl_capstaff.estimation.models.double_truncated import fit_double_truncated
from xl_capstaff.estimation.models.effects import fit_speedup_effects, fit_truncated_effects
from xl_capstaff.estimation.models.naive import fit_naive
from xl_capstaff.estimation.models.refined import fit_refined
from xl_capstaff.estimation.models.speedup import fit_speedup
from xl_capstaff.estimation.models.truncated import fit_truncated
from xl_capstaff.estimation.result import Fit
from xl_capstaff.estimation.robust.model import fit_robust


@dataclass(frozen=True)
class Model:
    fit: Callable[[History, Contract, FitOptions], Fit]
    assumes: str
    uses_days_above_cap: bool = False
    speeds_up: bool = False
    # The model that takes its place when weekday or month effects are asked for.
    with_effects: Callable[[History, Contract, FitOptions], Fit] | None = None


MODELS = {
    "naive": Model(fit_naive, "The team never slows down", uses_days_above_cap=True),
    "censored": Model(fit_censored, "It stops at the cap", uses_days_above_cap=True),
    "truncated": Model(
        fit_truncated, "It slows down to stay under the cap", with_effects=fit_truncated_effects
    ),
    "refined": Model(fit_refined, "It slows down, but not below the floor"),
    "speedup": Model(
        fit_speedup, "It also speeds up as it falls behind", speeds_up=True, with_effects=fit_speedup_effects
    ),
    "all_or_nothing": Model(fit_all_or_nothing, "It also speeds up by a fixed step", speeds_up=True),
    "double_truncated": Model(fit_double_truncated, "It also never falls below a lowest share"),
    "robust": Model(
        fit_robust, "It may slow down in any way", uses_days_above_cap=True, with_effects=fit_robust
    ),
}
DEFAULT_MODEL = "truncated"


def model_name(name: object, options: FitOptions, others: Sequence[str] = ()) -> str:
    """The registered spelling of a model that can take `options`. A refusal also offers any `others`."""
    key = "_".join(str(name).lower().replace("-", " ").replace("ï", "i").split()).replace(
        "speed_up", "speedup"
    )
    if key not in MODELS:
        raise InputError(
            f"There is no model called {quoted(name)}. Use {listed([*others, *MODELS], 99, 'or')}."
        )
    if options.effects and not MODELS[key].with_effects:
        able = [other for other, model in MODELS.items() if model.with_effects]
        raise InputError(f"Weekday and month effects need the {listed(able, joiner='or')} model, not {key}.")
    if options.speedup_share and not MODELS[key].speeds_up:
        able = [other for other, model in MODELS.items() if model.speeds_up]
        raise InputError(f"A speed-up share needs the {listed(able, joiner='or')} model, not {key}.")
    return key
