"""A mixed-integer program, built a row at a time and solved by HiGHS."""

import contextlib
import copy
import ctypes
import math
import os
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_matrix

from xl_capstaff.base.amounts import Floats

_OPTIMAL, _INFEASIBLE = 0, 2
_STANDARD_OUTPUT = 1


class InfeasibleError(Exception):
    """No values meet every row."""


@dataclass(frozen=True, eq=False)
class Solution:
    """No solution costs less than `bound`."""

    values: Floats
    cost: float
    bound: float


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
        with _c_output_dropped():
            result = milp(
                cost,
                integrality=(is_whole * whole).astype(np.int32),
                bounds=Bounds(low, high),
                constraints=LinearConstraint(matrix, lows, highs),
                # Presolving these can take seconds, during which the time limit is not looked at.
                options={"time_limit": min(seconds, 1e6), "mip_rel_gap": 0.0, "presolve": False},
            )
        if result.status == _INFEASIBLE:
            raise InfeasibleError
        if result.x is None or result.fun is None:
            return None
        bound = result.fun if result.status == _OPTIMAL else result.mip_dual_bound
        return Solution(result.x, result.fun, -math.inf if bound is None else bound)


@contextlib.contextmanager
def _c_output_dropped() -> Iterator[None]:
    """HiGHS now and then prints a debugging line whatever its options, which would spoil a command's JSON."""
    with contextlib.ExitStack() as restore:
        # Started from Excel, Python may have no standard output at all.
        with contextlib.suppress(OSError):
            flush = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
            restore.callback(os.close, kept := os.dup(_STANDARD_OUTPUT))
            restore.callback(os.dup2, kept, _STANDARD_OUTPUT)
            restore.callback(flush, None)
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
