"""Courses that capacity may take, to test the robust model on.

Each gives capacity as a multiple of the first day's, from the days' ages: 0 is the history's last day, and -1
the day to plan. `TUNING` courses were run while the model's motions were chosen. `HELD_OUT` courses were
fixed before that, and first run afterwards. Whoever tunes the model on one must move it to `TUNING`.
"""

from collections.abc import Callable

import numpy as np

Course = Callable[[np.ndarray, np.random.Generator], np.ndarray]


def slope(change: float, days: int = 90) -> Course:
    return lambda age, random: 1 + change * np.clip(1 - age / days, 0, None)


def step(change: float, days_ago: int) -> Course:
    return lambda age, random: 1 + change * (age < days_ago)


def spell(change: float, began: int, ended: int) -> Course:
    return lambda age, random: 1 + change * ((age < began) & (age >= ended))


def wandering(daily: float) -> Course:
    return lambda age, random: np.exp(np.cumsum(random.normal(0, daily, len(age))))


def wave(age: np.ndarray, random: np.random.Generator) -> np.ndarray:
    return 1 + 0.1 * np.sin(2 * np.pi * (age / 60 + random.random()))


def new_tool(age: np.ndarray, random: np.random.Generator) -> np.ndarray:
    return 1 - 0.25 * np.exp(-np.maximum(30 - age, 0) / 15) * (age < 30)


TUNING = {
    "steady": step(0, 0),
    "falls 15% over 90 days": slope(-0.15),
    "dropped 15% three weeks ago": step(-0.15, 21),
    "rises 15% over 90 days": slope(0.15),
    "jumped 20% four weeks ago": step(0.2, 28),
    "25% down for ten days, a month ago": spell(-0.25, 35, 25),
}
HELD_OUT = {
    "falls 25% over 90 days": slope(-0.25),
    "falls 12% over the last month": slope(-0.12, 30),
    "dropped 10% six weeks ago": step(-0.1, 42),
    "dropped 30% ten days ago": step(-0.3, 10),
    "jumped 35% six weeks ago": step(0.35, 42),
    "20% up for two weeks, until last week": spell(0.2, 21, 7),
    "wanders by 1% a day": wandering(0.01),
    "swings 10% either way every two months": wave,
    "dropped 25% a month ago, and is recovering": new_tool,
}
