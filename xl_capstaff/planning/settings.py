"""Every choice that shapes a plan, checked once, whether it came from a flag, a cell or a script."""

from dataclasses import dataclass, field
from typing import Any, Self

from xl_capstaff.base.amounts import Floats, Ints, as_amount
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.shares import Share, as_service_level, as_shrinkage
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.registry import DEFAULT_MODEL, model_name
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.profit import Prices, most_profitable

SERVICE_LEVEL, PROFIT = OBJECTIVES = ("service_level", "profit")


@dataclass(frozen=True)
class Settings:
    """Make these with `checked`, which reads percentages and refuses nonsense."""

    model: str = DEFAULT_MODEL
    contract: Contract = STANDARD_CONTRACT
    service_level: float = 0.95
    shrinkage: float = 0.0
    # Calendar days of history to fit; None for all.
    window: int | None = 90
    objective: str = SERVICE_LEVEL
    revenue: float | None = None
    penalty: float | None = None
    agent_cost: float | None = None
    # What the work is called in sentences, in the plural.
    unit: str = "items"
    # Days a week of one full-time equivalent.
    working_days: float = 5.0
    options: FitOptions = field(default_factory=FitOptions)

    @classmethod
    def checked(
        cls,
        *,
        model: str = DEFAULT_MODEL,
        contract: Contract = STANDARD_CONTRACT,
        service_level: Share = 0.95,
        shrinkage: Share = 0.0,
        window: float | str | None = 90,
        objective: str = SERVICE_LEVEL,
        revenue: float | None = None,
        penalty: float | None = None,
        agent_cost: float | None = None,
        unit: str = "items",
        working_days: float = 5.0,
        epsilon: Share = 0.05,
        left: Share | None = None,
        effects: str | None = None,
        speedup_share: Share = 0.0,
    ) -> Self:
        """A `window` of None, 0 or "all" uses every day. `FitOptions` describes the last four arguments."""
        options = FitOptions.checked(epsilon, left, effects, speedup_share)
        given = {"revenue": revenue, "penalty": penalty, "agent cost": agent_cost}
        return cls(
            model_name(model, options),
            contract,
            as_service_level(service_level),
            as_shrinkage(shrinkage),
            None if window in (None, 0) or str(window).lower() in ("0", "all") else as_days(window, "window"),
            _as_objective(objective, [name for name, price in given.items() if price is None]),
            None if revenue is None else as_amount(revenue, "Revenue"),
            None if penalty is None else as_amount(penalty, "Penalty"),
            None if agent_cost is None else as_amount(agent_cost, "Agent cost", above_zero=True),
            " ".join(str(unit).split()) or "items",
            _as_working_days(working_days),
            options,
        )

    def changed(self, **changes: Any) -> Self:
        """Takes the arguments of `checked`, and `lower` or `upper` alone."""
        values = vars(self) | vars(self.options) | changes
        del values["options"]
        if not isinstance(values["contract"], Contract):
            raise InputError("contract must be a Contract, like Contract(lower=0.9, upper=1.1).")
        bounds = {name: values.pop(name, bound) for name, bound in vars(values["contract"]).items()}
        values["contract"] = Contract(**bounds)
        return self.checked(**values)

    @property
    def prices(self) -> Prices | None:
        """None unless all three are given."""
        if self.revenue is None or self.penalty is None or self.agent_cost is None:
            return None
        return Prices(self.revenue, self.penalty, self.agent_cost)

    def staff(self, capacity: Capacity, target: Floats) -> Ints:
        """The agents that meet the objective."""
        if self.objective == PROFIT and self.prices:
            return most_profitable(capacity, target, self.contract, self.prices)
        return capacity.fewest_agents(self.contract.floor(target), self.service_level)


def as_days(value: object, name: str) -> int:
    try:
        days = float(str(value))
    except ValueError:
        days = 0
    if not (1 <= days <= 1e6 and days.is_integer()):
        raise InputError(f"The {name} must be a whole number of days, such as 90, not {quoted(value)}.")
    return int(days)


def _as_objective(value: object, missing_prices: list[str]) -> str:
    objective = "_".join(str(value).lower().replace("-", " ").split())
    if objective not in OBJECTIVES:
        raise InputError(f"The objective must be service level or profit, not {quoted(value)}.")
    if objective == PROFIT and missing_prices:
        raise InputError(f"To staff for profit, give the {listed(missing_prices)} too.")
    return objective


def _as_working_days(value: object) -> float:
    days = as_amount(value, "Working days a week", above_zero=True)
    if days > 7:
        raise InputError(f"Working days a week cannot be more than 7, not {days:g}.")
    return days
