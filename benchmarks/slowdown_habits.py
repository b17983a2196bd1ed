"""Habits of slowing down beyond the simulator's four, to test the robust model on.

`TUNING` habits were run while the model's family and prior were chosen. `HELD_OUT` habits were first run once
both were fixed, though their author knew the family. Whoever tunes the model on one must move it to `TUNING`.
"""

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.simulation import HABITS, Habit, Workdays

Random = np.random.Generator


def on_the_cap(day: Workdays, random: Random) -> Floats:
    """Stops exactly on the cap."""
    return day.landing_at(day.cap)


def eases_off(day: Workdays, random: Random) -> Floats:
    """Past the target, each extra item of capacity yields less, so output only nears the cap."""
    room = day.cap - day.target
    return np.minimum(
        day.capacity, day.target + room * np.tanh(np.maximum(day.capacity - day.target, 0) / room)
    )


def day_to_day(day: Workdays, random: Random) -> Floats:
    """One of the simulator's four habits, drawn anew each day."""
    outputs = [habit(day, random) for habit in HABITS.values()]
    return np.choose(random.integers(len(outputs), size=len(day.cap)), outputs)


def leans_to_cap(day: Workdays, random: Random) -> Floats:
    """Lands between floor and cap, more often near the cap."""
    return day.landing_at(day.floor + (day.cap - day.floor) * random.beta(3, 1, len(day.cap)))


def anywhere_paid(day: Workdays, random: Random) -> Floats:
    """Lands anywhere between floor and cap."""
    return day.landing_at(random.uniform(day.floor, day.cap))


def aims_at_target(day: Workdays, random: Random) -> Floats:
    """Lands around the target, give or take 3%."""
    return day.landing_at(np.minimum(day.target * random.normal(1, 0.03, len(day.cap)), day.cap))


def stops_at_target(day: Workdays, random: Random) -> Floats:
    """Stops within 1% above the target whenever it gets there."""
    return np.minimum(day.capacity, day.target * random.uniform(1, 1.01, len(day.cap)))


def lighter_is_lower(day: Workdays, random: Random) -> Floats:
    """The further capacity passes the cap, the lower the day lands, down to the floor."""
    return day.landing_at(day.floor + (day.cap - day.floor) * np.exp(-_excess(day) / day.spread / 2))


def lighter_is_higher(day: Workdays, random: Random) -> Floats:
    """The further capacity passes the cap, the nearer the cap the day lands, from the target up."""
    return day.landing_at(day.cap - (day.cap - day.target) * np.exp(-_excess(day) / day.spread))


def half_speed(day: Workdays, random: Random) -> Floats:
    """Works at half speed once past the target, and stops on the cap."""
    return np.minimum(np.minimum(day.capacity, (day.capacity + day.target) / 2), day.cap)


def soft_ceiling(day: Workdays, random: Random) -> Floats:
    """A smooth minimum of capacity and the cap, which starts to bite below the target."""
    softness = 0.05 * day.target
    return day.cap - softness * np.logaddexp(0, (day.cap - day.capacity) / softness)


def two_supervisors(day: Workdays, random: Random) -> Floats:
    """Some days stop just over the target, and others just under the cap."""
    gap = np.abs(random.normal(0, 0.012, len(day.cap))) * day.target
    return day.landing_at(np.where(random.random(len(gap)) < 0.4, day.target + gap, day.cap - gap))


def leaky_cap(day: Workdays, random: Random) -> Floats:
    """Lands in the top 6% of the cap, but works flat out one day in five."""
    slowed = day.landing_at(random.uniform(0.94 * day.cap, day.cap))
    return np.where(random.random(len(slowed)) < 0.2, day.capacity, slowed)


def own_ceiling(day: Workdays, random: Random) -> Floats:
    """Stops at a mark drawn each morning between the target and the cap."""
    return np.minimum(day.capacity, random.uniform(day.target, day.cap))


def changes_habit(day: Workdays, random: Random) -> Floats:
    """Lands between floor and cap for the first half of the history, and just under the cap after that."""
    early = np.arange(len(day.cap)) < len(day.cap) / 2
    return np.where(early, HABITS["floor"](day, random), HABITS["stop"](day, random))


def just_enough(day: Workdays, random: Random) -> Floats:
    """Lands between floor and cap, more often near the floor."""
    return day.landing_at(day.floor + (day.cap - day.floor) * random.beta(1.5, 3, len(day.cap)))


def peaks_midway(day: Workdays, random: Random) -> Floats:
    """Lands between floor and cap, most often halfway from the target to the cap."""
    return day.landing_at(random.triangular(day.floor, (day.target + day.cap) / 2, day.cap))


def whole_hours(day: Workdays, random: Random) -> Floats:
    """Works an eight-hour day, and skips any hour that would take it past the cap."""
    hourly = np.maximum(day.capacity, 1) / 8
    return day.landing_at(np.floor(day.cap / hourly) * hourly)


def whole_batches(day: Workdays, random: Random) -> Floats:
    """Takes work in batches of 100, and stops at the last that fits under the cap."""
    return day.landing_at(np.floor(day.cap / 100) * 100)


def overcorrects(day: Workdays, random: Random) -> Floats:
    """Ends below the cap by a quarter of what it could have passed it by, but not below the floor."""
    return day.landing_at(np.maximum(day.cap - _excess(day) / 4, day.floor))


def square_root(day: Workdays, random: Random) -> Floats:
    """Past the floor, output grows as the square root of capacity, up to the cap."""
    slowed = np.sqrt(np.maximum(day.capacity, day.floor) * day.floor)
    return np.minimum(np.minimum(day.capacity, slowed), day.cap)


def misjudges_cap(day: Workdays, random: Random) -> Floats:
    """Stops where it believes the cap to be, which is off by 3% either way."""
    return np.minimum(day.capacity, day.cap * random.normal(1, 0.03, len(day.cap)))


def keeps_a_cushion(day: Workdays, random: Random) -> Floats:
    """Stops about 4% under the cap whenever it gets there."""
    return np.minimum(day.capacity, day.cap * random.normal(0.96, 0.005, len(day.cap)))


def either_end(day: Workdays, random: Random) -> Floats:
    """Lands near the floor or near the cap, seldom between."""
    return day.landing_at(day.floor + (day.cap - day.floor) * random.beta(0.5, 0.5, len(day.cap)))


def noon_check(day: Workdays, random: Random) -> Floats:
    """If ahead of the target at noon, sets an afternoon pace to finish 3% over it, give or take 4%."""
    aim = day.target * random.normal(1.03, 0.04, len(day.cap))
    morning = day.capacity / 2 + random.normal(0, day.spread / 2)
    return np.minimum(
        np.where(morning > day.target / 2, np.minimum(day.capacity, aim), day.capacity), day.cap
    )


def slow_moods(day: Workdays, random: Random) -> Floats:
    """The landing point swings between floor and cap and back over three weeks."""
    swing = np.sin(2 * np.pi * (np.arange(len(day.cap)) / 21 + random.random()))
    return day.landing_at(day.floor + (day.cap - day.floor) * (0.55 + 0.4 * swing))


def _excess(day: Workdays) -> Floats:
    return np.maximum(day.capacity - day.cap, 0)


def _by_name(*habits: Habit) -> dict[str, Habit]:
    return {habit.__name__.replace("_", " "): habit for habit in habits}


TUNING = _by_name(
    on_the_cap,
    eases_off,
    day_to_day,
    leans_to_cap,
    anywhere_paid,
    aims_at_target,
    stops_at_target,
    lighter_is_lower,
    lighter_is_higher,
    half_speed,
    soft_ceiling,
    two_supervisors,
    leaky_cap,
    own_ceiling,
    changes_habit,
    just_enough,
    overcorrects,
)
HELD_OUT = _by_name(
    peaks_midway,
    whole_hours,
    whole_batches,
    square_root,
    misjudges_cap,
    keeps_a_cushion,
    either_end,
    noon_check,
    slow_moods,
)
