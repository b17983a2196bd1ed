"""The usual rota, exactly and with no solver: full-timers, whose days off are together and never change.

Every report and refresh shows it, and importing scipy.optimize takes longer than fifty of these.

Count the people whose days off start on or before each day. Those who take a pattern, and those who are off
on a day, are each a difference of two such counts, and every cost here is convex in them. A sum of convex
costs of differences is L-convex (Murota, Discrete Convex Analysis, 2003), so a rota is the best of all if
raising or lowering any set of the counts by one makes it no better.
"""

import bisect
from collections.abc import Callable
from itertools import product

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.rostering.demand import Demand
from xl_capstaff.rostering.week_rule import WEEK, Group, Schedule, WeekRule

# The last count is the whole team, which stays as it is. Each column is what a move does to the patterns.
_RAISED = np.array([(0, *chosen, 0) for chosen in product((0, 1), repeat=WEEK - 1)], np.int64)
_MOVES: Ints = np.diff(np.vstack([_RAISED, -_RAISED[1:]])).T.astype(np.int64)


def is_usual(rule: WeekRule, demand: Demand) -> bool:
    unlimited = rule.longest_run is None or rule.working_days <= min(rule.longest_run, WEEK - 1)
    return demand.repeats and rule.together and not rule.part_timers and unlimited


def usual_rota(demand: Demand, rule: WeekRule) -> Schedule:
    """The fewest people; then the fullest weeks, where closed days shorten some; then the most even."""
    works = np.array(rule.weeks(part_time=False), np.int64).T * demand.is_open[:, None]

    def missing(counts: Ints) -> Ints:
        lacking: Ints = np.maximum(demand.least[:, None] - works @ counts, 0).sum(axis=0)
        return lacking

    def covers(people: int) -> bool:
        return not missing(_descend(people, lambda counts: [missing(counts)])[:, None]).any()

    def costs(counts: Ints) -> list[Ints | Floats]:
        on_duty = works @ counts
        # Of equally even rotas, the one with its spare people on the busier days.
        ties = -demand.least @ on_duty
        return [missing(counts), -on_duty.sum(axis=0), demand.unevenness(on_duty).sum(axis=0), ties]

    busiest = int(demand.least.max())
    fewest = max(busiest, -(-int(demand.least.sum()) // rule.working_days))
    enough = WEEK * -(-busiest // rule.working_days)
    people = fewest if covers(fewest) else bisect.bisect_left(range(enough), True, fewest + 1, key=covers)
    counts = _descend(people, costs).tolist()
    weeks = map(tuple, works.T.astype(bool).tolist())
    return Schedule(tuple(Group(n, False, (week,)) for n, week in zip(counts, weeks, strict=True) if n))


def _descend(people: int, costs: Callable[[Ints], list[Ints | Floats]]) -> Ints:
    """How many take each pattern. `costs` judges a rota in each column, by its weightiest cost first."""
    counts: Ints = (people + np.arange(WEEK, dtype=np.int64)) // WEEK
    step = 1 << max(people.bit_length() - 4, 0)
    while step:
        tried: Ints = counts[:, None] + step * _MOVES
        tried = tried[:, (tried >= 0).all(axis=0)]
        # The sort is stable and staying put comes first, so only a real gain is taken.
        if best := np.lexsort(costs(tried)[::-1])[0]:
            counts = tried[:, best]
        else:
            step //= 2
    return counts
