"""Rotas against a textbook, and against trying every one."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from scipy.special import ndtr

from xl_capstaff.base.errors import InputError
from xl_capstaff.rostering.demand import Demand
from xl_capstaff.rostering.search import Search
from xl_capstaff.rostering.solving import best_use_of, fewest_people
from xl_capstaff.rostering.week_rule import WeekRule

# Winston, Operations Research: Applications and Algorithms, the post office of section 3.5.
POST_OFFICE = np.array([17, 13, 15, 19, 14, 16, 11])


def runs(days, value):
    return [len(list(run)) for key, run in itertools.groupby(days) if key == value]


def lines_allowed(rule, days, working_days):
    """Every way for one person to work `days`, from the rule as the manual words it."""
    weeks = [week for week in itertools.product((0, 1), repeat=7) if sum(week) == working_days]
    if rule.together:
        weeks = [week for week in weeks if working_days == 7 or 7 - working_days in runs(week * 2, 0)]
    limit = rule.longest_run or 99
    if not rule.changing:
        return [(week * 2)[:days] for week in weeks if max(runs(week * 2, 1)) <= limit]
    lines = [first + second for first, second in itertools.product(weeks, repeat=2)]
    if rule.together:
        lines = [line for line in lines if min(runs((0,) * 7 + line + (0,) * 7, 0)) >= 7 - working_days]
    return [line for line in lines if max(runs(line, 1)) <= limit]


def every_on_duty(rule, days, people):
    totals = np.zeros((1, days), int)
    for person in range(people):
        lines = np.array(lines_allowed(rule, days, rule.days_of(part_time=person < rule.part_timers)))
        totals = np.unique((totals[:, None] + lines).reshape(-1, days), axis=0)
    return totals


def check_against_every_rota(needed, rule):
    found = fewest_people(needed, rule)
    on_duty = found.on_duty(needed > 0)
    if found.people > rule.part_timers:
        assert not (every_on_duty(rule, len(needed), found.people - 1) >= needed).all(axis=1).any()
    rotas = every_on_duty(rule, len(needed), found.people) * (needed > 0)
    rotas = rotas[(rotas >= needed).all(axis=1)]
    rotas = rotas[rotas.sum(axis=1) == rotas.sum(axis=1).max()]
    assert on_duty.tolist() in rotas.tolist()
    assert ((on_duty - needed) ** 2).sum() == ((rotas - needed) ** 2).sum(axis=1).min()
    return found


def test_the_post_office_needs_23():
    found = fewest_people(POST_OFFICE, WeekRule())
    assert found.people == 23
    assert (found.on_duty(POST_OFFICE > 0) >= POST_OFFICE).all()
    assert fewest_people(POST_OFFICE, WeekRule(together=False)).people == 105 / 5


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("working_days", range(1, 8))
def test_one_week_against_every_rota(working_days, together):
    random = np.random.default_rng(working_days)
    for _ in range(4):
        needed = random.integers(0, 2 if working_days < 3 else 4, 7)
        check_against_every_rota(needed, WeekRule(working_days, together))


@pytest.mark.parametrize(
    "rule",
    [WeekRule(part_timers=2), WeekRule(4, part_timers=1, part_time_days=2), WeekRule(5, False, False, 3)],
)
def test_part_timers_and_limits_against_every_rota(rule):
    for needed in np.random.default_rng(0).integers(1, 4, (3, 7)):
        check_against_every_rota(needed, rule)


@pytest.mark.parametrize(
    "rule", [WeekRule(changing=True), WeekRule(5, True, True, 5), WeekRule(6, False, True, 8)]
)
def test_changing_days_off_against_every_rota(rule):
    for needed in np.random.default_rng(1).integers(1, 3, (4, 14)):
        for group in check_against_every_rota(needed, rule).groups:
            assert sum(group.weeks, ()) in lines_allowed(rule, 14, rule.working_days)


def test_the_usual_week_needs_no_solver_to_match_it():
    random = np.random.default_rng(2)
    for _ in range(30):
        needed = random.integers(0, 10 ** random.integers(1, 4), 17) * np.resize(random.random(7) > 0.15, 17)
        rule = WeekRule(int(random.integers(1, 7)))
        search = Search(Demand(needed, repeats=True), rule, 20, must_cover=True)
        search.take_fewest()
        search.spread_evenly()
        found = fewest_people(needed, rule)
        spare = [each.on_duty(needed > 0) - needed for each in (found, type(found)(search.groups))]
        assert found.people == search.people
        assert (spare[0] ** 2).sum() == (spare[1] ** 2).sum()


@pytest.mark.parametrize("together", [True, False])
def test_thirteen_changing_weeks_keep_every_rule(together, capfd):
    needed = np.random.default_rng(3).integers(100, 170, 91)
    needed[40] = 0
    found = fewest_people(needed, WeekRule(5, together, changing=True))
    assert (found.on_duty(needed > 0) >= needed).all()
    assert found.people < fewest_people(needed, WeekRule(5, together)).people
    for group in found.groups:
        line = sum(group.weeks, ())
        assert not line[40]
        assert max(map(sum, group.weeks)) == 5
        assert max(runs(line, True)) <= 6
        assert not together or runs((False, *line[:40], False), False).count(1) <= 2
    assert capfd.readouterr().out == ""


def test_what_the_solver_prints_is_dropped_and_what_we_print_is_not():
    script = (
        "import ctypes, sys; from xl_capstaff.rostering import program, solving, week_rule; import numpy\n"
        "c, milp = ctypes.CDLL('ucrtbase' if sys.platform == 'win32' else None), program.milp\n"
        "program.milp = lambda *given, **named: (c.puts(b'noise'), milp(*given, **named))[1]\n"
        "print('before')\n"
        "print(solving.fewest_people(numpy.full(7, 5), week_rule.WeekRule(together=False)).people)"
    )
    printed = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True).stdout
    assert printed.split() == [b"before", b"7"]


def test_closed_days_are_the_days_off():
    found = fewest_people(np.array([10, 8, 8, 8, 8, 0, 0]), WeekRule())
    assert [(group.people, group.weeks) for group in found.groups] == [(10, ((*[True] * 5, False, False),))]


@pytest.mark.parametrize(
    ("rule", "days"), [(WeekRule(), 7), (WeekRule(together=False), 14), (WeekRule(changing=True), 14)]
)
def test_a_given_team_against_every_rota(rule, days):
    random, people = np.random.default_rng(4), 3 if rule.changing else 5
    for _ in range(4):
        needed = random.integers(2, people + 2, days)
        chances = ndtr((np.arange(people + 1) - needed[:, None] + 1) / random.uniform(0.3, 1, (days, 1)))
        found = best_use_of(people, needed, rule, chances, must_cover=False)
        best = chances[np.arange(days), every_on_duty(rule, days, people)].sum(axis=1).max()
        assert (found.people, found.days_to_gain) == (people, 0)
        assert chances[np.arange(days), found.on_duty(needed > 0)].sum() == pytest.approx(best, abs=1e-5)


def test_a_search_out_of_time_says_how_much_it_may_have_missed():
    chances = ndtr((np.arange(21) - POST_OFFICE[:, None] + 2) / 1.5)
    hurried, best = (
        best_use_of(20, POST_OFFICE, WeekRule(), chances, must_cover=False, seconds=time) for time in (0, 20)
    )
    worth = [chances[np.arange(7), each.on_duty(POST_OFFICE > 0)].sum() for each in (hurried, best)]
    assert worth[0] < worth[1] <= worth[0] + hurried.days_to_gain


@pytest.mark.parametrize(
    "rule", [WeekRule(most_in_a_row=4), WeekRule(7, most_in_a_row=20), WeekRule(6, False, True, 3)]
)
def test_an_impossible_rule_is_refused(rule):
    with pytest.raises(InputError, match=r"Nobody can work \d days a week.* at most \d+ days in a row"):
        fewest_people(np.full(28, 3), rule)
