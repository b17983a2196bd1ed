"""Does the default plan keep its promise when capacity moves? python benchmarks/moving.py [--only held-out]

Cells read as in service_level.py. A history has 90 days, and the plan is judged on the next day's capacity.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from courses import HELD_OUT, TUNING, Course
from scoring import PAPER, STEADY, Centre, agents_by, heading, row, run, seeded, summary
from slowdown_habits import HELD_OUT as OTHER_HABITS

import xl_capstaff as cs
from xl_capstaff.simulation import HABITS, Habit, Workdays

DAYS = 90
# A centre, a habit and how its history was staffed.
Team = tuple[Centre, str, str]


def at_pace(pace: np.ndarray, habit: Habit, day: Workdays, random: np.random.Generator) -> np.ndarray:
    """Staffing stays as it was: the managers do not know that capacity has moved."""
    gain = day.mean * (pace - 1)
    return habit(replace(day, capacity=day.capacity + gain, mean=day.mean + gain), random)


def cell(count: int, name: str, course: Course, team: Team) -> str:
    (centre, habit, staffing), results = team, []
    for index in range(count):
        pace = course(np.arange(DAYS - 1, -2, -1), seeded(name, index))
        moved = partial(at_pace, pace[:-1], (HABITS | OTHER_HABITS)[habit])
        (history,) = centre.histories(1, DAYS, moved, staffing, f"{name} {habit} {index}")
        now, agents = (
            replace(centre, mu=centre.mu * pace[-1]),
            agents_by("default plan", history, centre, 0.95),
        )
        results.append((now.truth(agents), agents / cs.staff(now.target, now.mu, now.sigma)))
    return summary(*np.transpose(results))


def by_course(count: int, title: str, courses: Mapping[str, Course], teams: Sequence[Team]) -> None:
    heading(title, "Capacity", *(f"{centre.name}, {habit}, {staffing}" for centre, habit, staffing in teams))
    for name, course in courses.items():
        row(name, *(cell(count, name, course, team) for team in teams))


TABLES = {
    "tuning": partial(
        by_course,
        title="Tuning courses",
        courses=TUNING,
        teams=[(PAPER, habit, staffing) for staffing in ("gut", "plan") for habit in ("stop", "pace")],
    ),
    "held-out": partial(
        by_course,
        title="Held-out courses",
        courses=HELD_OUT,
        teams=[
            (PAPER, "noon check", "gut"),
            (PAPER, "keeps a cushion", "plan"),
            (STEADY, "peaks midway", "gut"),
        ],
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
