"""All the models side by side (§5.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import counted, listed, rounded
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.fitting import fit_model
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.estimation.result import WEAK_FIT, Fit
from xl_capstaff.planning.columns import AGENTS, CHANCE
from xl_capstaff.planning.estimate import ROBUST, fitter_of, robust_fit
from xl_capstaff.planning.queue_plan import plan_queue
from xl_capstaff.planning.queues import only_queue
from xl_capstaff.planning.sentences import days_phrase
from xl_capstaff.planning.settings import Settings

_MODEL = Column("model", "Model", Kind.TEXT)
_ESTIMATES = (
    Column("mu", "Capacity (mu)", Kind.ESTIMATE),
    Column("sigma", "Spread (sigma)", Kind.ESTIMATE),
    Column("r2", "R²", Kind.RATIO),
    AGENTS,
    CHANCE,
)
_NOTE = Column("note", "Note", Kind.TEXT)
_EPSILONS = (0.01, 0.025, 0.05, 0.075, 0.1)
_SHARES_OF_LOWEST = (0.0, 0.5, 0.75, 0.9, 1.0)
_NOT_COMPARABLE = ("censored", ROBUST)


@dataclass(frozen=True, repr=False)
class Comparison:
    """`fits` holds each model's fit, or the error that says why it has none."""

    fits: dict[str, Fit | CapstaffError]
    basis: str
    models: Table
    spread: str
    warnings: tuple[Notice, ...]
    _sensitivity: Callable[[], Table]
    _advice: Callable[[], str]

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.fits)} models. {self.spread}>"

    @cached_property
    def advice(self) -> str:
        return self._advice()

    @cached_property
    def sensitivity(self) -> Table:
        return self._sensitivity()

    @property
    def conclusion(self) -> str:
        return f"{self.spread} {self.advice}"


class _Yardstick:
    """The same days, staffed by each model and judged by the robust one."""

    def __init__(self, robust: Fit, targets: Targets, settings: Settings) -> None:
        self.robust, self.settings = robust, settings
        if targets.target.any():
            self.targets, self.noun = targets.take(targets.target > 0), "agent-day"
            self.what = f"the {counted(len(self.targets), 'open day')} of the plan"
        else:
            self.targets, self.noun = Targets([np.quantile(robust.days.target, 0.5, method="lower")]), "agent"
            self.what = f"a typical target of {rounded(self.targets.target[0])}"

    def agents(self, fit: Fit) -> int:
        return self._staffing(fit)[0]

    def cells(self, outcome: Fit | CapstaffError) -> list[object]:
        """The values of `_ESTIMATES`. A weak fit shows no agents, since nobody should staff them."""
        if isinstance(outcome, CapstaffError):
            return [None] * len(_ESTIMATES)
        staffing = (None, None) if outcome.is_weak else self._staffing(outcome)
        return [outcome.mu, outcome.sigma, outcome.r2, *staffing]

    def _staffing(self, fit: Fit) -> tuple[int, float]:
        agents = self.settings.staff(fit.capacity_for(self.targets), self.targets.target)
        return int(agents.sum()), float(self.robust.chance(agents, self.targets).mean())


def run_comparison(
    history: History,
    targets: Targets | None,
    settings: Settings,
    *,
    every_day: bool = False,
    robust: Fit | None = None,
) -> Comparison:
    """Agents are for `targets`, or for the median target where there are none.

    The models are fitted to the window, or to `every_day`. The advice, like a plan, is from the window.
    A caller who has the `robust` fit of those days can pass it.
    """
    whole, coming = only_queue(history, history.upcoming if targets is None else targets)
    every_day &= "window" not in settings.queues.of(whole.queue)
    settings = settings.for_queue(whole.queue)
    history = whole if every_day else whole.latest(settings.window)
    robust = robust or robust_fit(fitter_of(history), settings)
    yardstick = _Yardstick(robust, coming, settings)
    plain = FitOptions(settings.options.epsilon, settings.options.left)
    fits = {name: robust if name == ROBUST else _attempt(history, name, settings, plain) for name in MODELS}
    return Comparison(
        fits,
        f"The models were given {days_phrase(history)}.{history.left_out_sentence()}",
        _models_table(fits, yardstick),
        _spread(fits, yardstick),
        (*robust.warnings, *coming.notices),
        partial(_sensitivity_table, history, settings, yardstick),
        partial(_advice, whole, yardstick),
    )


def _advice(history: History, yardstick: _Yardstick) -> str:
    plan = plan_queue(None, history, yardstick.targets, yardstick.settings)
    agents, whose = (
        (plan.agents, "plan") if plan.estimate.is_checked else (plan.robust_agents, "robust model")
    )
    advice = (
        f"Staff {counted(int(agents.sum()), yardstick.noun)}, the {whose}'s number: it allows for a limited "
        "history and for the different ways in which a team slows down."
    )
    if len(plan.days) == yardstick.robust.days_used:
        return advice
    return f"{advice} Like a plan, it rests on the latest {plan.settings.window:,} days only."


def _attempt(history: History, model: str, settings: Settings, options: FitOptions) -> Fit | CapstaffError:
    try:
        return fit_model(history, model, settings.contract, options)
    except CapstaffError as error:
        return error


def _models_table(fits: dict[str, Fit | CapstaffError], yardstick: _Yardstick) -> Table:
    # Likelihoods can be ranked only on the same days, and most models leave out those above the cap.
    counts = [fit.days_used for fit in fits.values() if isinstance(fit, Fit)]
    rows = []
    for name, fit in fits.items():
        rest: list[object] = [None, None, None]
        if isinstance(fit, Fit):
            ranked = name not in _NOT_COMPARABLE and fit.days_used == min(counts)
            extra = ", ".join(f"{key} {rounded(value)}" for key, value in list(fit.params.items())[2:])
            rest = [fit.loglik if ranked else None, fit.days_used, extra]
        rows.append([name, *yardstick.cells(fit), *rest, MODELS[name].assumes, _caveat(fit)])
    columns = (
        _MODEL,
        *_ESTIMATES,
        Column("loglik", "Log-likelihood", Kind.ESTIMATE),
        Column("days_used", "Days used", Kind.COUNT),
        Column("extra", "Also fitted", Kind.TEXT),
        Column("assumes", "Assumes", Kind.TEXT),
        _NOTE,
    )
    notes = (
        f"Agents are for {yardstick.what}. Chance is the chance that their capacity reaches the floor, as "
        "the robust model judges it.",
        "Log-likelihood is blank where it cannot be ranked with the others: the censored one mixes chances "
        "with densities, the robust one averages over habits, and some models use more days.",
    )
    return Table("The models side by side", columns, rows, notes)


def _caveat(outcome: Fit | CapstaffError) -> str | None:
    if isinstance(outcome, CapstaffError):
        return f"No estimate. {outcome.problem}"
    codes = {notice.code for notice in outcome.notices}
    if WEAK_FIT in codes:
        return "Weak: do not staff from it."
    return "No clear speed-up." if "speedup_unclear" in codes else None


def _sensitivity_table(history: History, settings: Settings, yardstick: _Yardstick) -> Table:
    lowest = float((history.resolved / history.target).min())
    trials = [("censored", "epsilon", epsilon, FitOptions(epsilon=epsilon)) for epsilon in _EPSILONS]
    lefts = sorted({share * lowest for share in _SHARES_OF_LOWEST})
    trials += [("double_truncated", "left", left, FitOptions(left=left)) for left in lefts]
    rows = []
    for model, option, value, options in trials:
        outcome = _attempt(history, model, settings, options)
        rows.append([model, option, value, *yardstick.cells(outcome), _caveat(outcome)])
    columns = (
        _MODEL,
        Column("option", "Option", Kind.TEXT),
        Column("value", "Value", Kind.SHARE),
        *_ESTIMATES,
        _NOTE,
    )
    note = (
        "Epsilon is how near the cap a day counts as having reached it. Left is the share of the target "
        "below which output is taken never to fall."
    )
    return Table("How much the options matter", columns, rows, [note])


def _spread(fits: dict[str, Fit | CapstaffError], yardstick: _Yardstick) -> str:
    agents = {
        name: yardstick.agents(fit) for name, fit in fits.items() if isinstance(fit, Fit) and not fit.is_weak
    }
    robust, naive = yardstick.agents(yardstick.robust), agents.pop("naive", None)
    low, high = min(agents.values(), default=robust), max(agents.values(), default=robust)
    others = [f"the models that allow for slowing down give {low:,} to {high:,}"] if low < high else []
    others += [] if naive is None else [f"the plain average gives {naive:,}"]
    return f"For {yardstick.what}, {listed(others) or 'only the robust model gives a number'}."
