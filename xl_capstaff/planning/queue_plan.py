"""One queue's plan: how many agents each coming day needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import counted, quoted
from xl_capstaff.estimation.checks.diagnostics import CAPACITY_SHIFT
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning import plan_checks
from xl_capstaff.planning.available import Team, team_of, whole_or_blank
from xl_capstaff.planning.decisions import Decided, Decision
from xl_capstaff.planning.estimate import Estimate, estimate, fit_as
from xl_capstaff.planning.settings import Settings
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.profit import profit_of
from xl_capstaff.staffing.service_level import rostered


@dataclass(frozen=True, eq=False, repr=False)
class QueuePlan:
    """`history` is all of the queue's past, and `days` the part in the window. Arrays follow `targets`."""

    queue: str | None
    settings: Settings
    history: History
    days: History
    targets: Targets
    estimate: Estimate
    agents: Ints
    # That the capacity of `agents` reaches the floor, as the robust model judges it.
    chance: Floats
    robust_agents: Ints
    rostered: Ints
    # What `agents` would be without the planner's own decisions.
    advised: Ints
    decided: Decided
    # On the days of `targets`, as the robust model judges it.
    robust_capacity: Capacity

    def __repr__(self) -> str:
        name = "" if self.queue is None else f" for {quoted(self.queue)}"
        return f"<Plan of {counted(len(self.agents), 'day')}{name}: {self.agents.sum()} agent-days>"

    @cached_property
    def fit(self) -> Fit:
        """The fit that carried the plan. Under `auto` it is the paper's only if no day was corrected."""
        stands = self._paper_agents is not None and self.targets.target.any() and not self._excess.any()
        return self.estimate.fit if stands or not self.estimate.is_checked else self.estimate.robust

    @cached_property
    def correction(self) -> str | None:
        """When and why `auto` departed from the paper's number, unless a warning says so."""
        if self._paper_agents is None or not self._excess.any():
            return None
        floor = self.settings.contract.floor(self.targets.target)
        chance = self.robust_capacity.chance(self._paper_agents, floor)
        return plan_checks.correction(self.targets, self._excess, chance, self.settings)

    @cached_property
    def _paper_agents(self) -> Ints | None:
        paper = self.estimate.paper
        if paper is None or self.estimate.used_robust:
            return None
        return self.settings.staff(paper.capacity_for(self.targets), self.targets.target)

    @property
    def _excess(self) -> Ints:
        return (self.advised if self._paper_agents is None else self._paper_agents) - self.advised

    @property
    def track_record(self) -> TrackRecord:
        """How well the robust model, which gives every day's chance, foresaw the days in the window."""
        record = self.estimate.robust.track_record
        assert record is not None
        return record

    @property
    def cost(self) -> Floats | None:
        each = self.settings.agent_cost
        return None if each is None else each * self.agents.astype(np.float64)

    @cached_property
    def profit(self) -> Floats | None:
        """Each day's expected profit, where prices are given. Under `auto` the robust model judges it."""
        if self.settings.prices is None:
            return None
        settings = self.settings
        capacity = self.robust_capacity if self.estimate.is_checked else self.fit.capacity_for(self.targets)
        return profit_of(capacity, self.agents, self.targets.target, settings.contract, self.settings.prices)

    @cached_property
    def team(self) -> Team | None:
        """What the people available can do, where the targets name any."""
        return team_of(self.targets, self.rostered, self.estimate, self.settings)

    @property
    def available(self) -> list[int | None] | None:
        return whole_or_blank(self.team.people) if self.team else None

    @property
    def gap(self) -> list[int | None] | None:
        return whole_or_blank(self.team.gap) if self.team else None

    @property
    def available_chance(self) -> Floats | None:
        return self.team.chance if self.team else None

    @property
    def safe_target(self) -> Floats | None:
        return self.team.safe_target if self.team else None

    @property
    def cover(self) -> list[str | None] | None:
        return self.team.words if self.team else None

    @cached_property
    def note(self) -> list[str | None] | None:
        return self.decided.notes(self.advised)

    @cached_property
    def plain_average(self) -> Fit | None:
        """The naive fit to the same days. A slip that the plan is spared must not count as a saving."""
        relied_on = self.fit.days.rows[~self.fit.freak_days]
        spared = self.estimate.robust.freak_days & ~np.isin(self.days.rows, relied_on)
        try:
            return fit_as(self.days.without(spared, "set aside"), "naive", self.settings)
        except NotIdentifiedError:
            return None

    @cached_property
    def plain_average_agents(self) -> Ints | None:
        naive = self.plain_average
        return None if naive is None else self.settings.staff(naive.capacity, self.targets.target)

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        """The most pressing first."""
        targets, settings = self.targets, self.settings
        as_advised = np.where(self.agents == self.advised, self.chance, 1.0)
        found = (
            self.team.notice if self.team else None,
            self.decided.below_advice(self.advised, self.chance),
            self.estimate.used_robust,
            plan_checks.at_risk(targets, self.advised, as_advised, self.robust_agents, settings),
            plan_checks.generous(self.advised, self.robust_agents, settings),
            *plan_checks.money(targets, self.advised, self.profit),
            self.decided.unused(),
            plan_checks.unusual_targets(self.days, targets),
            plan_checks.stale_history(self.days, targets),
            plan_checks.past_targets(self.days, targets),
            plan_checks.weekly_targets(self.days, targets),
            plan_checks.undated_history(self.days, settings),
            plan_checks.effects_unused(self.fit, targets),
            plan_checks.low_service_level(settings),
            *self._fit_warnings(),
            *targets.notices,
        )
        return tuple(dict.fromkeys(notice for notice in found if notice))

    def _fit_warnings(self) -> list[Notice]:
        """A change is told once: by the robust model, unless the plan's own model lets it pass unheeded."""
        own, robust = self.fit.warnings, self.estimate.robust
        if self.estimate.is_checked and robust.follows_time and self.fit is not robust:
            own = tuple(notice for notice in own if notice.code != CAPACITY_SHIFT)
        told = {notice.code for notice in own} & {CAPACITY_SHIFT}
        return [*own, *(notice for notice in robust.own_warnings if notice.code not in told)]


def plan_queue(
    queue: str | None,
    history: History,
    targets: Targets,
    settings: Settings,
    estimator: Callable[[History, Settings], Estimate] = estimate,
    decisions: Sequence[Decision] = (),
) -> QueuePlan:
    settings, decided = settings.for_queue(queue), Decided.of(queue, targets, decisions)
    days, basis = history.latest(settings.window), estimator(history, settings)
    robust = basis.robust_capacity(targets)
    robust_agents = settings.staff(robust, targets.target)
    advised = basis.staff(targets, settings, robust_agents)
    agents = decided.agents(advised)
    floor = settings.contract.floor(targets.target)
    chance = np.where(floor > 0, robust.chance(agents, floor), 1.0)
    roster = rostered(agents, settings.shrinkage)
    return QueuePlan(
        queue,
        settings,
        history,
        days,
        targets,
        basis,
        agents,
        chance,
        robust_agents,
        roster,
        advised,
        decided,
        robust,
    )
