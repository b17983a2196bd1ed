"""The two questions of a rota: the fewest people who cover every day, and the best use of a given team."""

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.rostering.demand import Demand
from xl_capstaff.rostering.usual_week import is_usual, usual_rota
from xl_capstaff.rostering.week_rule import WEEK, Schedule, WeekRule

# A safety net. A limit that was often reached would give a busy computer a different rota.
SECONDS = 20.0
# Chances are searched in these parts of a day, since the solver takes a millionth for nothing.
_PARTS = 1e4


def fewest_people(needed: Ints, rule: WeekRule, seconds: float = SECONDS) -> Schedule:
    """Of equally small rotas, the one that spreads its spare people most evenly."""
    demand = _demand(needed, rule)
    if is_usual(rule, demand):
        return usual_rota(demand, rule)
    from xl_capstaff.rostering.search import Search

    search = Search(demand, rule, seconds, must_cover=True)
    to_save = search.take_fewest()
    search.spread_evenly()
    return Schedule(search.groups, people_to_save=to_save)


def best_use_of(
    people: int,
    needed: Ints,
    rule: WeekRule,
    chances: Floats | None,
    *,
    must_cover: bool,
    seconds: float = SECONDS,
) -> Schedule:
    """The most days expected to reach the floor. `chances[day, n]` is a day's with n on duty.

    Without chances, any shortage is spread evenly.
    """
    from xl_capstaff.rostering.search import Search

    demand = _demand(needed, rule)
    search = Search(demand, rule, seconds, must_cover=must_cover)
    search.take(people)
    if chances is None:
        search.spread_evenly()
        return Schedule(search.groups)
    doubt = search.take_best(demand.by_slot(chances) * _PARTS, slack=0.01) / _PARTS
    return Schedule(search.groups, days_to_gain=doubt)


def _demand(needed: Ints, rule: WeekRule) -> Demand:
    # With one week, or no days off, there is nothing to change.
    return Demand(needed, repeats=not rule.changing or len(needed) <= WEEK or rule.working_days == WEEK)
