"""Every way of slowing down that the model entertains, and how likely each is before we see a history."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from xl_capstaff.base.contract import Contract
from xl_capstaff.estimation.slowdown.laws import (
    BELL,
    FLAT,
    TAIL,
    Easing,
    Either,
    FlatOut,
    Landing,
    Law,
    Recoil,
    Redraw,
    Shape,
    beta,
)


class Style(Enum):
    """A habit as a planner would put it. Each value follows the words 'On light days the team'."""

    STOPS = "stops near the cap"
    PACES = "paces itself to finish between the target and the cap"
    COASTS = "slows down and finishes somewhere between the floor and the cap"
    DRIFTS = "slows down and may finish anywhere below the cap"
    AIMS = "stops near the target"
    EASES = "eases off more and more as it nears the cap"
    RECOILS = "ends further below the cap the lighter the day is"
    VARIES = "sometimes stops near the cap and sometimes well short of it"
    OVERSHOOTS = "slows down but often finishes above the cap"
    IGNORES = "keeps working past the cap"


@dataclass(frozen=True)
class Habit:
    law: Law
    style: Style
    prior: float


@lru_cache(maxsize=32)
def habits_under(contract: Contract) -> tuple[Habit, ...]:
    """The habits, with prior weights that sum to 1."""
    cap = contract.upper
    target = min(1.0, cap)
    # A contract with no room between its marks still leaves a team room to slow down.
    floor = min(contract.lower, 0.92 * cap)
    aim = 1.0 if floor < 1 < 0.98 * cap else (floor + cap) / 2

    def from_mark(start: float, *shapes: Shape) -> list[Law]:
        return [Landing(cap, shape, start, cap - start) for shape in shapes]

    def around(mark: float, shape: Shape, *shares: float, trigger: float = cap) -> list[Law]:
        return [Landing(trigger, shape, mark, share * mark) for share in shares]

    [paces], [stops] = from_mark(aim, FLAT), around(cap, FLAT, -0.02)
    [nears_cap], [passes_target] = around(cap, TAIL, -0.012), around(target, TAIL, 0.012)
    coasts, halfway = Redraw(floor, cap), (floor + aim) / 2
    # The laws in a row share its weight equally.
    rows: list[tuple[Style, float, list[Law]]] = [
        (Style.DRIFTS, 30, [Redraw(-math.inf, cap)]),
        (Style.DRIFTS, 1, [*around(cap, TAIL, -0.08), *from_mark(0.88 * floor, FLAT, beta(3, 1))]),
        (Style.COASTS, 3, [coasts]),
        (Style.COASTS, 2, from_mark(floor, FLAT) + from_mark(halfway, FLAT)),
        (Style.COASTS, 7, from_mark(floor, beta(2, 1), beta(3, 1), beta(5, 1), beta(4, 2))),
        (Style.COASTS, 1.5, from_mark(floor, beta(3, 3), beta(1, 2), beta(2, 4), beta(1, 8))),
        (Style.PACES, 20, [paces]),
        (Style.PACES, 7, from_mark(aim, beta(2, 1)) + from_mark(halfway, beta(2, 1))),
        (Style.PACES, 3, [*from_mark(aim, beta(4, 2), beta(4, 4), beta(1, 2)), *around(cap, TAIL, -0.035)]),
        (Style.PACES, 0.5, [Landing(aim, FLAT, aim, cap - aim)]),
        (Style.STOPS, 10, [stops]),
        (Style.STOPS, 6, around(cap, FLAT, -0.001, -0.01, -0.05)),
        (Style.STOPS, 4, [nears_cap, *around(cap, TAIL, -0.003, -0.02)]),
        (Style.STOPS, 1, around(cap, BELL, 0.004, 0.02)),
        (Style.AIMS, 3, around(target, BELL, 0.001, 0.015, 0.035)),
        (Style.AIMS, 1.5, [passes_target, *around(target, FLAT, 0.05)]),
        (Style.AIMS, 3, around(target, TAIL, 0.0005, 0.006, 0.025, trigger=target)),
        (Style.AIMS, 0.5, around(target, BELL, 0.015, trigger=target)),
        (Style.EASES, 3, [Easing(floor, cap), Easing(aim, cap)]),
        (Style.RECOILS, 6, [Recoil(ratio, floor, cap) for ratio in (0.15, 0.28)]),
        (Style.VARIES, 5, [Either(nears_cap, other, 0.4) for other in (passes_target, coasts)]),
        (Style.OVERSHOOTS, 2, [Either(usual, FlatOut(), 0.15) for usual in (paces, nears_cap)]),
        (Style.OVERSHOOTS, 0.5, around(cap, TAIL, 0.03, 0.12)),
        (Style.IGNORES, 3, [FlatOut()]),
    ]
    total = sum(weight for _, weight, _ in rows)
    return tuple(
        Habit(law, style, weight / total / len(laws)) for style, weight, laws in rows for law in laws
    )
