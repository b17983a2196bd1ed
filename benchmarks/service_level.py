"""Does the staffing keep its promise? python benchmarks/service_level.py [--only month ...]

A cell is the mean true chance of reaching the floor and the extra staff, in percent with standard errors.
In brackets is the number of histories on which the model gave no estimate; they are not in its mean.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

from scoring import METHODS, PAPER, STEADY, Centre, heading, row, run, score
from slowdown_habits import HELD_OUT, TUNING, overcorrects

from xl_capstaff import Contract
from xl_capstaff.simulation import HABITS, STAFFING_STYLES, Habit

OTHER_CENTRES = (
    Centre("very steady", mu=80, sigma=35, target=8000),
    Centre("erratic", mu=30, sigma=55, target=1200),
    Centre("eight agents", mu=40, sigma=18, target=270),
    Centre("500 agents", mu=25, sigma=60, target=11500),
    Centre("80% to 120%", mu=57, sigma=83.7, target=4800, contract=Contract(0.8, 1.2)),
    Centre("95% to 105%", mu=57, sigma=83.7, target=4800, contract=Contract(0.95, 1.05)),
    Centre("100% to 100%", mu=57, sigma=83.7, target=4800, contract=Contract(1, 1)),
)


def by_method(count: int, days: int = 31, level: float = 0.95) -> None:
    heading(f"{days} days, service level {level:.0%}", "Centre", "Habit", "Staffing", *METHODS)
    for centre, (name, habit), staffing in product((PAPER, STEADY), HABITS.items(), STAFFING_STYLES):
        histories = list(centre.histories(count, days, habit, staffing, name))
        row(centre.name, name, staffing, *(score(method, histories, centre, level) for method in METHODS))


def by_habit(
    count: int, title: str, habits: Mapping[str, Habit], centres: Sequence[Centre], days: int = 31
) -> None:
    columns = list(product(centres, STAFFING_STYLES))
    heading(
        f"{title.capitalize()}, {days} days", "Habit", *(f"{c.name}, {staffing}" for c, staffing in columns)
    )
    for name, habit in habits.items():
        row(name, *(_planned(count, days, centre, name, habit, staffing) for centre, staffing in columns))


def by_centre(count: int) -> None:
    heading("The default plan on other centres and contracts, 31 days", "Centre", "Staffing", *HABITS)
    for centre, staffing in product(OTHER_CENTRES, STAFFING_STYLES):
        row(
            centre.name,
            staffing,
            *(_planned(count, 31, centre, *habit, staffing) for habit in HABITS.items()),
        )


def _planned(count: int, days: int, centre: Centre, name: str, habit: Habit, staffing: str) -> str:
    history = list(centre.histories(count, days, habit, staffing, name))
    # A plan would look at the latest 90 days only.
    return score("default plan" if days <= 90 else "robust", history, centre)


TABLES = {
    "month": by_method,
    "held-out": partial(by_habit, title="held-out habits", habits=HELD_OUT, centres=(PAPER, STEADY)),
    "tuning": partial(by_habit, title="tuning habits", habits=TUNING, centres=(PAPER, STEADY)),
    "centres": by_centre,
    "level-80": partial(by_method, level=0.8),
    "level-99": partial(by_method, level=0.99),
    "quarter": partial(by_method, days=90),
    "year": partial(by_method, days=365),
    "overcorrects": partial(
        by_habit, title="a hard habit", habits={"overcorrects": overcorrects}, centres=(PAPER,), days=365
    ),
    "held-out-year": partial(by_habit, title="held-out habits", habits=HELD_OUT, centres=(PAPER,), days=365),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
