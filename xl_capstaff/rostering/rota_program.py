"""A rota as a program: how many people take each pattern in each week, and which may follow which."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow

from xl_capstaff.base.amounts import Ints
from xl_capstaff.rostering.demand import Demand
from xl_capstaff.rostering.program import Program, Solution
from xl_capstaff.rostering.week_rule import WEEK, Group, Week, WeekRule, leading, longest_run_in


class _Edge(NamedTuple):
    """How a week starts or ends. `lacks` is the days off that the week next to it must add to its own."""

    worked: int
    off: int
    lacks: int


@dataclass(frozen=True)
class _Pattern:
    worked: Week
    start: _Edge
    end: _Edge


class RotaProgram:
    """`full_timers` is a variable of `program`, and `on_duty` has one for each slot."""

    def __init__(self, demand: Demand, rule: WeekRule, least: Ints) -> None:
        self.program, self._rule = Program(), rule
        self.full_timers = self.program.variable(whole=True)
        teams = {False: self.full_timers}
        if rule.part_timers:
            teams[True] = self.program.variable(rule.part_timers, rule.part_timers)
        # For full-timers and part-timers, for each week: the variable of each pattern.
        self._takers = {kind: self._add_team(demand, size, part_time=kind) for kind, size in teams.items()}
        self.on_duty = [self.program.variable(low) for low in least.tolist()]
        for slot, total in enumerate(self.on_duty):
            week, day = divmod(slot, WEEK)
            takers = (each for weeks in self._takers.values() for each in weeks[week].items())
            self.program.require_sum((count for pattern, count in takers if pattern.worked[day]), total)

    def on_duty_in(self, solution: Solution) -> Ints:
        return np.rint(solution.values[self.on_duty]).astype(np.int64)

    def groups_in(self, solution: Solution) -> tuple[Group, ...]:
        groups: list[Group] = []
        for part_time, weeks in self._takers.items():
            counts = [{p: round(solution.values[count]) for p, count in week.items()} for week in weeks]
            lines: list[tuple[tuple[_Pattern, ...], int]] = [((p,), n) for p, n in counts[0].items() if n]
            for week in counts[1:]:
                lines = self._continued(lines, week)
            groups += (Group(n, part_time, tuple(pattern.worked for pattern in line)) for line, n in lines)
        return tuple(groups)

    def _add_team(self, demand: Demand, size: int, *, part_time: bool) -> list[dict[_Pattern, int]]:
        weeks = []
        for is_open in demand.is_open.reshape(-1, WEEK).tolist():
            patterns = _patterns(self._rule, is_open, part_time=part_time, repeats=demand.repeats)
            weeks.append({pattern: self.program.variable(whole=True) for pattern in patterns})
            self.program.require_sum(weeks[-1].values(), size)
        for earlier, later in pairwise(weeks):
            self._link(earlier, later)
        return weeks

    def _link(self, earlier: dict[_Pattern, int], later: dict[_Pattern, int]) -> None:
        """People flow from each kind of end to the starts that may follow. Whole counts have whole flows."""
        ends, starts = defaultdict[_Edge, dict[int, float]](dict), defaultdict[_Edge, dict[int, float]](dict)
        for pattern, count in earlier.items():
            ends[pattern.end][count] = 1
        for pattern, count in later.items():
            starts[pattern.start][count] = 1
        for end, start in product(ends, starts):
            if self._may_follow(end, start):
                flow = self.program.variable()
                ends[end][flow] = starts[start][flow] = -1
        for terms in (*ends.values(), *starts.values()):
            self.program.require(terms, 0, 0)

    def _may_follow(self, end: _Edge, start: _Edge) -> bool:
        within_limit = end.worked + start.worked <= (self._rule.longest_run or 2 * WEEK)
        return within_limit and end.lacks <= start.off and start.lacks <= end.off

    def _continued(
        self, lines: list[tuple[tuple[_Pattern, ...], int]], week: dict[_Pattern, int]
    ) -> list[tuple[tuple[_Pattern, ...], int]]:
        """Each line of weeks with one more, split where its people must part."""
        patterns = [pattern for pattern, people in week.items() if people]
        first = len(lines)
        source, sink = first + len(patterns), first + len(patterns) + 1
        room = np.zeros((sink + 1, sink + 1), np.int32)
        room[first:source, sink] = [week[pattern] for pattern in patterns]
        for row, (line, people) in enumerate(lines):
            room[source, row] = people
            room[row, first:source] = [people * self._may_follow(line[-1].end, p.start) for p in patterns]
        graph: Any = csr_matrix(room)  # Older SciPy takes no csr_array.
        flows = maximum_flow(graph, source, sink).flow.toarray()[:first, first:source]
        return [
            ((*lines[row][0], patterns[column]), int(flows[row, column]))
            for row, column in np.argwhere(flows > 0).tolist()
        ]


def _patterns(rule: WeekRule, is_open: list[bool], *, part_time: bool, repeats: bool) -> list[_Pattern]:
    """The ways to work one week, in which a closed day is a day off."""
    off = WEEK - rule.days_of(part_time=part_time)

    def edge(planned: Week, worked: Week) -> _Edge:
        if repeats or not rule.together:
            return _Edge(0 if repeats else leading(worked, worked=True), 0, 0)
        free = leading(worked, worked=False)
        is_split = not planned[0] and not planned[-1]
        return _Edge(leading(worked, worked=True), free, max(off - free, 0) if is_split else 0)

    patterns = []
    for planned in rule.weeks(part_time=part_time):
        worked = tuple(a and b for a, b in zip(planned, is_open, strict=True))
        endless = repeats and all(worked)
        run = np.inf if endless else longest_run_in(worked * 2 if repeats else worked)
        if rule.longest_run is None or run <= rule.longest_run:
            patterns.append(_Pattern(worked, edge(planned, worked), edge(planned[::-1], worked[::-1])))
    if not patterns:
        raise rule.impossible()
    return list(dict.fromkeys(patterns))
