"""Simulated centres whose true capacity is known: the sample data, and the test bed for every model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from xl_capstaff.base.amounts import TOLERANCE, Dates, Floats, as_amount
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract, as_contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.staffing.service_level import staff

_FIRST_DAY = np.datetime64("2026-01-05")
_TARGET_SPREAD = 0.33
_SAMPLE_SEED = 7
TRUE_MU, TRUE_SIGMA = 57, 83.7


@dataclass(frozen=True)
class Workdays:
    """What a team faces each day. `capacity` is its draw from Normal(`mean`, `spread`)."""

    capacity: Floats
    mean: Floats
    spread: Floats
    floor: Floats
    target: Floats
    cap: Floats

    def landing_at(self, landing: Floats) -> Floats:
        """The output of a team that works flat out, but ends at `landing` where it could pass the cap."""
        return np.where(self.capacity > self.cap, landing, self.capacity)

    def redrawn_above(self, lowest: Floats | float, random: np.random.Generator) -> Floats:
        """Capacity drawn again from its own law, between `lowest` and the cap."""
        low, high = (log_ndtr((edge - self.mean) / self.spread) for edge in (lowest, self.cap))
        share = high + np.log(random.uniform(np.exp(low - high), 1))
        landing: Floats = np.minimum(self.mean + self.spread * ndtri_exp(share), self.cap)
        return landing


# How a team slows down: from its days to its output.
Habit: TypeAlias = Callable[[Workdays, np.random.Generator], Floats]

HABITS: dict[str, Habit] = {
    "redraw": lambda day, random: day.landing_at(day.redrawn_above(-np.inf, random)),
    "floor": lambda day, random: day.landing_at(day.redrawn_above(day.floor, random)),
    "pace": lambda day, random: day.landing_at(random.uniform(np.minimum(day.target, day.cap), day.cap)),
    "stop": lambda day, random: day.landing_at(random.uniform(0.98 * day.cap, day.cap)),
}
STAFFING_STYLES = ("gut", "plan")


def simulate_history(
    days: int = 31,
    *,
    mu: float = TRUE_MU,
    sigma: float = TRUE_SIGMA,
    habit: str | Habit = "redraw",
    staffing: str = "gut",
    typical_target: float = 4800,
    contract: Contract = STANDARD_CONTRACT,
    seed: int | np.random.Generator = 0,
) -> History:
    """Dated days in whole numbers. The same seed gives the same history.

    Args:
        days: How many.
        mu, sigma: What one agent can truly handle a day, and its standard deviation.
        habit: Where a day that could pass the cap lands: "redraw" (anywhere below it, as the paper assumes),
            "floor" (between floor and cap), "pace" (between target and cap), "stop" (just under the cap), or
            your own function.
        staffing: "gut" (loosely tied to the target) or "plan" (the right number for a 95% service level, give
            or take 4%).
        typical_target: The median of the targets.
        contract: The floor and the cap.
        seed: A whole number, or a NumPy generator.

    >>> simulate_history(31, habit="stop", staffing="plan")
    <History of 31 days>
    """
    mu, sigma = as_amount(mu, "mu", above_zero=True), as_amount(sigma, "sigma", above_zero=True)
    typical_target = as_amount(typical_target, "typical_target", above_zero=True)
    as_contract(contract)
    if not isinstance(days, int | np.integer) or days < 1:
        raise InputError(f"days must be a whole number from 1 up, not {quoted(days)}.")
    if not callable(habit) and habit not in HABITS:
        raise InputError(f"habit must be {listed(list(HABITS), joiner='or')}, not {quoted(habit)}.")
    if staffing not in STAFFING_STYLES:
        raise InputError(f"staffing must be {listed(STAFFING_STYLES, joiner='or')}, not {quoted(staffing)}.")

    random = np.random.default_rng(seed)
    target = draw_targets(days, typical_target, random)
    if staffing == "gut":
        wanted = target / (mu * np.maximum(random.normal(0.86, 0.21, days), 0.3))
    else:
        wanted = staff(target, mu, sigma, contract=contract) * random.normal(1, 0.04, days)
    agents = np.maximum(np.round(wanted), 1)
    slows_down = HABITS[habit] if isinstance(habit, str) else habit
    resolved = work(agents, target, mu, sigma, slows_down, contract, random)
    return History(agents, resolved, target, simulated_dates(days))


def work(
    agents: Floats,
    target: Floats,
    mu: float,
    sigma: float,
    habit: Habit,
    contract: Contract,
    random: np.random.Generator,
) -> Floats:
    """What these agents resolve on each day."""
    mean, spread = mu * agents, sigma * np.sqrt(agents)
    day = Workdays(
        random.normal(mean, spread), mean, spread, contract.floor(target), target, contract.cap(target)
    )
    # Only finished items count, which also keeps a day that stops on the cap from passing it.
    return np.floor(np.maximum(habit(day, random), 0) * (1 + TOLERANCE / 2))


def draw_targets(days: int, typical_target: float, random: np.random.Generator) -> Floats:
    """Whole targets, lognormal around `typical_target`."""
    return np.ceil(typical_target * random.lognormal(0, _TARGET_SPREAD, days))


def simulated_dates(count: int) -> Dates:
    dates: Dates = _FIRST_DAY + np.arange(count).astype("timedelta64[D]")
    return dates


def sample_centre() -> tuple[History, Targets]:
    """The simulated centre of a new workbook: 90 past days and the next 14 days' targets.

    Its team slows down just as the paper assumes, and the paper's model happens to fit it almost exactly.

    >>> sample_centre()
    (<History of 90 days>, <Targets of 14 days>)
    """
    return _centre("redraw")


def typical_centre() -> tuple[History, Targets]:
    """The demo's centre, whose team paces itself to finish between the target and the cap.

    For a target of 4,800 the plain average, the paper and the plan staff 141, 93 and 105 agents here. Over
    seeds 0 to 40 their medians are 144, 93 and 103.
    """
    return _centre("pace")


def _centre(habit: str) -> tuple[History, Targets]:
    random = np.random.default_rng(_SAMPLE_SEED)
    past, coming = 90, 14
    history = simulate_history(past, habit=habit, seed=random)
    return history, Targets(draw_targets(coming, 4800, random), simulated_dates(past + coming)[past:])


def sample_days_in(history: History) -> int:
    """How many days are of our two centres. Among real days one or two may match by chance: that is 0."""
    *ours, theirs = (
        list(zip(days.agents.tolist(), days.resolved.tolist(), days.target.tolist(), strict=True))
        for days in (sample_centre()[0], typical_centre()[0], history)
    )
    count = sum(map(set().union(*ours).__contains__, theirs))
    return count if count > 2 else 0


def sample_targets_in(targets: Targets) -> int:
    """How many of the days to plan are of our two centres, by date and target."""
    sample, typical, theirs = (
        set(zip(days.calendar(), days.target.tolist(), strict=True))
        for days in (sample_centre()[1], typical_centre()[1], targets)
    )
    return len((sample | typical) & theirs)
