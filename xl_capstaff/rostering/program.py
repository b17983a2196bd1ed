"""A mixed-integer program, built a row at a time and solved by HiGHS."""

import copy
import math
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_matrix

from xl_capstaff.base.amounts import Floats

_OPTIMAL, _INFEASIBLE = 0, 2


class InfeasibleError(Exception):
    """No values meet every row."""


@dataclass(frozen=True, eq=False)
class Solution:
    """No solution costs less than `bound`."""

    values: Floats
    cost: float
    bound: float
    is_proved: bool


class Program:
    """A variable is known by its number."""

    def __init__(self) -> None:
        self._variables: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[Mapping[int, float], float, float]] = []

    def copy(self) -> Self:
        other = copy.copy(self)
        other._variables, other._rows = [*self._variables], [*self._rows]
        return other

    def variable(self, low: float = 0, high: float = math.inf, *, whole: bool = False) -> int:
        self._variables.append((low, high, whole))
        return len(self._variables) - 1

    def require(self, terms: Mapping[int, float], low: float = -math.inf, high: float = math.inf) -> None:
        self._rows.append((terms, low, high))

    def require_sum(self, parts: Iterable[int], total: int) -> None:
        """The variables `parts` add up to the variable `total`."""
        self.require(dict.fromkeys(parts, 1.0) | {total: -1.0}, 0, 0)

    def minimise(self, costs: Mapping[int, float], deadline: float, *, whole: bool = True) -> Solution | None:
        """None where nothing was found by `deadline`, a time of `time.monotonic`."""
        if (seconds := deadline - time.monotonic()) <= 0:
            return None
        low, high, is_whole = np.array(self._variables, np.float64).T
        cost = np.zeros(len(low))
        cost[list(costs)] = list(costs.values())
        terms, lows, highs = zip(*self._rows, strict=True)
        rows = np.repeat(np.arange(len(terms), dtype=np.int32), list(map(len, terms)))
        columns = np.array([variable for each in terms for variable in each], np.int32)
        factors = [factor for each in terms for factor in each.values()]
        matrix = csc_matrix((factors, (rows, columns)), (len(terms), len(low)))
        result = milp(
            cost,
            integrality=(is_whole * whole).astype(np.int32),
            bounds=Bounds(low, high),
            constraints=LinearConstraint(matrix, lows, highs),
            # With presolve, HiGHS can print to standard output, in the midst of a command's JSON.
            options={"time_limit": min(seconds, 1e6), "mip_rel_gap": 0.0, "presolve": False},
        )
        if result.status == _INFEASIBLE:
            raise InfeasibleError
        if result.x is None or result.fun is None:
            return None
        is_proved = result.status == _OPTIMAL
        bound = result.fun if is_proved else result.mip_dual_bound
        return Solution(result.x, result.fun, -math.inf if bound is None else bound, is_proved)
