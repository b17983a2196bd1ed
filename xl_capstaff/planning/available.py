"""The team you have: what the people available each day can do, by the plan's own rule."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.history import Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, shown
from xl_capstaff.planning.estimate import Estimate
from xl_capstaff.planning.settings import SERVICE_LEVEL, Settings
from xl_capstaff.staffing.service_level import left_after_shrinkage

SHORT = "SHORT"


@dataclass(frozen=True, eq=False)
class Team:
    """A value for each of `targets`, which is NaN where the people available are unknown."""

    targets: Targets
    people: Floats
    gap: Floats
    chance: Floats
    safe_target: Floats

    @property
    def is_short(self) -> Bools:
        return self.gap < 0

    @property
    def words(self) -> list[str | None]:
        return cover_words(whole_or_blank(self.gap))

    @property
    def notice(self) -> Notice | None:
        if not (short := self.is_short).any():
            return None
        known, lowest = int((~np.isnan(self.gap)).sum()), math.floor(self.chance[short].min() * 100) / 100
        return Notice(
            "short_days",
            f"Too few people are available on {int(short.sum())} of {counted(known, 'day')}, by "
            f"{counted(int(-self.gap[short].sum()), 'person-day')} in all. Their chance of reaching the "
            f"floor is as low as {shown(lowest, '.0%')}. Find more people, or agree the safe target, for "
            f"{self.targets.name_days(short)}.",
        )


def team_of(targets: Targets, rostered: Ints, basis: Estimate, settings: Settings) -> Team | None:
    if targets.available is None or np.isnan(targets.available).all():
        return None
    known = ~np.isnan(targets.available)
    days = targets.take(known)
    agents = left_after_shrinkage(targets.available[known], settings.shrinkage)
    floor = settings.contract.floor(days.target)
    chance, safe = np.full((2, len(targets)), np.nan)
    chance[known] = np.where(floor > 0, basis.robust_capacity(days).chance(agents, floor), 1.0)
    safe[known] = _safe_targets(days, agents, basis, settings.changed(objective=SERVICE_LEVEL))
    return Team(targets, targets.available, targets.available - rostered, chance, safe)


def cover_words(gaps: list[int | None]) -> list[str | None]:
    return [None if gap is None else f"{SHORT} by {-gap:,}" if gap < 0 else "Enough" for gap in gaps]


def whole_or_blank(values: Floats) -> list[int | None]:
    return [None if math.isnan(value) else int(value) for value in values.tolist()]


def _safe_targets(days: Targets, agents: Ints, basis: Estimate, settings: Settings) -> Floats:
    """The largest target for which a plan would staff no more than `agents`."""

    def is_met(target: Floats) -> Bools:
        return basis.staff(Targets(target, days.dates), settings) <= agents

    # Whole items, unless work is counted in something so large that targets have decimals.
    past = basis.robust.days.target
    decimals = 0 if (past % 1 == 0).all() else max(2 - math.floor(math.log10(np.median(past))), 0)
    guess = np.ceil(agents * basis.robust.mu / settings.contract.lower * 10**decimals)
    safe: Floats = _largest(lambda steps: is_met(steps / 10**decimals), guess + 1) / 10**decimals
    return np.maximum(safe, days.target * is_met(days.target), dtype=np.float64)


def _largest(holds: Callable[[Floats], Bools], high: Floats) -> Floats:
    """The largest whole numbers for which something `holds` that is true of 0. `high` is a first guess."""
    low = np.zeros(len(high))
    while (held := holds(high)).any():
        low, high = np.where(held, high, low), np.where(held, 2 * high, high)
    while (high - low > np.maximum(1, 1e-12 * high)).any():
        held = holds(middle := (low + high) // 2)
        low, high = np.where(held, middle, low), np.where(held, high, middle)
    return low
