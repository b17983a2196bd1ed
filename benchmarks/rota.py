"""Processor time of a rota under each rule, and against the plain textbook program given to milp."""

import time

import numpy as np
from scipy.optimize import LinearConstraint, milp

import xl_capstaff as cs

RULES = {
    "fixed, together": {},
    "fixed, apart": {"days_off": "apart"},
    "changing, together": {"pattern": "changing"},
    "changing, apart": {"pattern": "changing", "days_off": "apart"},
    "changing, 20 part-timers": {"pattern": "changing", "part_timers": 20},
}
SEEDS = range(5)


def plan_of(days, seed):
    """About 150 people a day, with a weekly shape."""
    shape = np.resize([1.1, 1.05, 1, 1, 0.95, 0.8, 0.7], days)
    targets = 5400 * shape * np.random.default_rng(seed).uniform(0.85, 1.15, days)
    return cs.plan(cs.sample_centre()[0], targets.round(), shrinkage=0.3)


def timed(work, *given, **named):
    start = time.process_time()
    return work(*given, **named), time.process_time() - start


def textbook(plan):
    """The count alone, with no choice among equally small rotas."""
    works = np.array([[(day - first) % 7 >= 2 for first in range(7)] for day in range(7)], float)
    least = plan.queues[0].rostered.reshape(-1, 7).max(axis=0)
    return round(milp(np.ones(7), integrality=np.ones(7), constraints=LinearConstraint(works, least)).fun)


def main():
    print(
        "| Weeks | Rule | Fewest people: median, slowest | People saved | Team 10% short: median, slowest |"
    )
    print("|---|---|---|---|---|")
    for weeks in (4, 13):
        plans = [plan_of(7 * weeks, seed) for seed in SEEDS]
        usual, peer = np.array([timed(textbook, plan) for plan in plans]).T
        for name, rule in RULES.items():
            rotas, seconds = zip(*(timed(cs.rota, plan, **rule) for plan in plans), strict=True)
            people = np.array([rota.people for rota in rotas])
            short = [
                timed(cs.rota, plan, people=int(0.9 * n), **rule)[1]
                for plan, n in zip(plans, people, strict=True)
            ]
            saved = "" if "part_timers" in rule else f"{1 - people.sum() / usual.sum():.1%}"
            times = (f"{np.median(each):.3f} s, {max(each):.3f} s" for each in (seconds, short))
            print(f"| {weeks} | {name} | {next(times)} | {saved} | {next(times)} |", flush=True)
            if not rule:
                assert (people == usual).all()
                ratio = np.median(seconds) / np.median(peer)
    print(f"\nThe usual rota of 13 weeks takes {ratio:.2f} times as long as the textbook program.")


if __name__ == "__main__":
    main()
