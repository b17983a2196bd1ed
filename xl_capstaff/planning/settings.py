"""Every choice that shapes a plan, declared once.

The flag, the keyword, the cell argument, the row of the Settings tab and the report's listing all come from
here. A new setting goes last in `SETTINGS`, since formulas count on that order; it also needs its
type in a `TypedDict` and in `Settings`.
"""

import contextlib
import copy
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any, Self, TypedDict, Unpack

from xl_capstaff.base.amounts import Floats, Ints, as_amount
from xl_capstaff.base.contract import STANDARD_CONTRACT, Contract, as_bound, as_contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.keywords import Keyword, spelt_out
from xl_capstaff.base.shares import USUAL_SERVICE_LEVEL, Share, as_service_level, as_shrinkage
from xl_capstaff.base.wording import listed
from xl_capstaff.estimation.fit_options import EFFECTS, FitOptions
from xl_capstaff.estimation.registry import MODELS, model_name
from xl_capstaff.planning.queue_terms import QueueTerms
from xl_capstaff.planning.setting_rules import (
    AUTO,
    MOST_PEOPLE,
    Setting,
    Stage,
    as_model,
    as_people,
    as_window,
    as_working_days,
    days_up_to,
    fitted_model,
    one_of,
    share_up_to,
)
from xl_capstaff.staffing.capacity import Capacity
from xl_capstaff.staffing.profit import Prices, most_profitable

SERVICE_LEVEL, PROFIT = "service_level", "profit"
_OBJECTIVES = ("service level", "profit")
TOGETHER, FIXED, SPREAD = "together", "fixed", "spread"
_DAYS_OFF, _PATTERNS = (TOGETHER, "apart"), (FIXED, "changing")
_MONEY, _SELDOM, _ROTA = "Money (optional)", "Seldom changed", "Rota (optional)"
_WHOLE = "IF(ISNUMBER(#),AND(#>={},#<={},#=INT(#)))"

SETTINGS = (
    Setting(
        "service_level", USUAL_SERVICE_LEVEL, as_service_level, "Service level",
        "How sure you want to be that the agents can reach the floor. Above 0% and below 100%.",
        Stage.AIM, "Staffing", "chance", valid="AND(ISNUMBER(#),#>0,#<1)", is_share=True, required=True,
    ),
    Setting(
        "shrinkage", 0.0, as_shrinkage, "Shrinkage",
        "Time lost to leave, sickness and training. Use it only if the history counts agents really at work.",
        Stage.ROSTER, "Staffing", "share of rostered time", valid="AND(ISNUMBER(#),#>=0,#<1)", is_share=True,
    ),
    Setting(
        "lower", STANDARD_CONTRACT.lower, partial(as_bound, name="floor (lower)"), "Floor",
        "The least output that the contract accepts, as a share of the target. Not above the cap.",
        Stage.DAYS, "Contract", "share of the target", valid="AND(ISNUMBER(#),#>0,#<=10)", is_share=True,
        required=True, named="contract_floor",
    ),
    Setting(
        "upper", STANDARD_CONTRACT.upper, partial(as_bound, name="cap (upper)"), "Cap",
        "The most output that the client pays for, as a share of the target. Not below the floor.",
        Stage.DAYS, "Contract", "share of the target", valid="AND(ISNUMBER(#),#>0,#<=10)", is_share=True,
        required=True, named="contract_cap",
    ),
    Setting(
        "unit", "items", lambda unit: " ".join(str(unit).split()) or "items", "Unit of work",
        "What the work is called, such as e-mails or tickets. It changes only the wording.",
        Stage.WORDING, "Contract", "a word, in the plural", valid="AND(ISTEXT(#),LEN(#)<=40)",
        named="unit_of_work",
    ),
    Setting(
        "model", AUTO, as_model, "Model",
        "auto is the published method (truncated), checked, and corrected where it would miss or overstaff.",
        Stage.MODEL, "Estimation", choices=(AUTO, *MODELS), required=True,
    ),
    Setting(
        "window", 90, as_window, "Window",
        "Only this many of the latest calendar days are used, or all, so older rows can stay in the history.",
        Stage.DAYS, "Estimation", "calendar days, or all", valid='IF(ISNUMBER(#),AND(#>=1,#=INT(#)),#="all")',
        none="all", required=True,
    ),
    Setting(
        "effects", None, one_of((*EFFECTS, "none"), "Effects"), "Weekday and month effects",
        "Lets capacity differ by weekday, by month or both. It needs dates, and not every model takes it.",
        Stage.MODEL, "Estimation", choices=("none", *EFFECTS), none="none",
    ),
    Setting(
        "charted_queue", None, str, "Queue in the charts",
        "With several queues: whose charts and estimates over time a workbook shows. Blank is the first.",
        Stage.CHARTS, "Estimation", "a queue's name", none="the first",
    ),
    Setting(
        "objective", SERVICE_LEVEL, one_of(_OBJECTIVES, "The objective"), "Objective",
        "Staff for the service level, or for the best expected profit, which needs all three prices.",
        Stage.AIM, _MONEY, choices=_OBJECTIVES,
    ),
    Setting(
        "revenue", None, partial(as_amount, name="Revenue"), "Revenue",
        "What the client pays for each item, up to the cap.",
        Stage.AIM, _MONEY, "money per unit of work", valid="AND(ISNUMBER(#),#>=0)", none="not given",
        is_amount=True,
    ),
    Setting(
        "penalty", None, partial(as_amount, name="Penalty"), "Penalty",
        "What each item short of the floor costs you.",
        Stage.AIM, _MONEY, "money per unit of work", valid="AND(ISNUMBER(#),#>=0)", none="not given",
        is_amount=True,
    ),
    Setting(
        "agent_cost", None, partial(as_amount, name="Agent cost", above_zero=True), "Agent cost",
        "What one working agent costs a day. A plan then shows its cost.",
        Stage.AIM, _MONEY, "money per agent-day", valid="AND(ISNUMBER(#),#>0)", none="not given",
        is_amount=True,
    ),
    Setting(
        "speedup_share", FitOptions.speedup_share, share_up_to(1, "speed-up share"), "Speed-up share",
        "For speedup and all_or_nothing: how much hurrying to count on, from 0% to 100%.",
        Stage.MODEL, _SELDOM, "share of the speed-up", valid="AND(ISNUMBER(#),#>=0,#<=1)", is_share=True,
    ),
    Setting(
        "epsilon", FitOptions.epsilon, share_up_to(1, "epsilon"), "Epsilon",
        "For censored: output this near the cap, as a share of the target, counts as having reached it.",
        Stage.DAYS, _SELDOM, "share of the target", valid="AND(ISNUMBER(#),#>=0,#<=1)", is_share=True,
    ),
    Setting(
        "left", None, share_up_to(10, "left truncation point"), "Left truncation point",
        "For double_truncated: output never falls below this share of the target. Blank is the lowest seen.",
        Stage.DAYS, _SELDOM, "share of the target", valid="AND(ISNUMBER(#),#>=0,#<=10)", is_share=True,
        none="the lowest seen", named="left_truncation",
    ),
    Setting(
        "working_days", 5.0, as_working_days, "Working days a week",
        "A full-timer's week, up to 7 days. A rota needs whole days.",
        Stage.PEOPLE, _ROTA, "days", valid="AND(ISNUMBER(#),#>0,#<=7)", is_amount=True,
    ),
    Setting(
        "people", None, partial(as_people, name="People", least=1), "People",
        "The team you have, part-timers included, to make the best of. Blank finds the fewest who will do.",
        Stage.PEOPLE, _ROTA, "people employed", valid=_WHOLE.format(1, MOST_PEOPLE), none="the fewest",
        is_amount=True, named="rota_people",
    ),
    Setting(
        "days_off", TOGETHER, one_of(_DAYS_OFF, "Days off"), "Days off",
        "Whether a person's days off must be together, or may be apart. Sunday and Monday are together.",
        Stage.PEOPLE, _ROTA, choices=_DAYS_OFF, named="rota_days_off",
    ),
    Setting(
        "pattern", FIXED, one_of(_PATTERNS, "The pattern"), "Pattern",
        "fixed gives a person the same days off each week. changing often takes fewer people.",
        Stage.PEOPLE, _ROTA, choices=_PATTERNS, named="rota_pattern",
    ),
    Setting(
        "most_in_a_row", None, days_up_to(14, "Most days in a row"), "Most days in a row",
        "The longest that anyone works without a day off. Blank is 6 where the pattern is changing.",
        Stage.PEOPLE, _ROTA, "days", valid=_WHOLE.format(1, 14), none="6 if changing", is_amount=True,
        named="rota_most_in_a_row",
    ),
    Setting(
        "part_timers", 0, partial(as_people, name="Part-timers"), "Part-timers",
        "The part-timers you have. The rota finds the fewest full-timers to go with them.",
        Stage.PEOPLE, _ROTA, "people employed", valid=_WHOLE.format(0, MOST_PEOPLE), is_amount=True,
        named="rota_part_timers",
    ),
    Setting(
        "part_time_days", 3, days_up_to(6, "Part-time days a week"), "Part-time days a week",
        "A part-timer's week, which is shorter than a full-timer's.",
        Stage.PEOPLE, _ROTA, "days", valid=_WHOLE.format(1, 6), is_amount=True, named="rota_part_time_days",
    ),
    Setting(
        "shortage", "most_days", one_of(("most days", SPREAD), "Shortage"), "Shortage",
        "With too few people: reach the floor on the most days, which may give some up; or spread it evenly.",
        Stage.PEOPLE, _ROTA, choices=("most days", SPREAD), named="rota_shortage",
    ),
)  # fmt: skip
# How many of them the first release had, whose cell functions name their own.
FIRST_RELEASED = 17
DECLARED = {setting.key: setting for setting in SETTINGS}
KEYWORDS = {setting.key: Keyword(setting.help, setting.default) for setting in SETTINGS} | {
    "contract": Keyword("The floor and the cap together, as a `Contract`."),
    "options": Keyword("The `options` of other settings: their epsilon, left, effects and speedup_share."),
    "queues": Keyword("The `queues` of other settings: the terms that some queues have of their own."),
}


# What an editor offers. They are in parts because `fit`, `plan` and `rota` take a few by position.
class FitKeywords(TypedDict, total=False):
    lower: Share
    upper: Share
    window: float | str | None
    effects: str | None
    speedup_share: Share
    epsilon: Share
    left: Share | None


class RotaKeywords(TypedDict, total=False):
    people: int | None
    days_off: str
    pattern: str
    most_in_a_row: int | None
    part_timers: int
    part_time_days: int
    shortage: str


class PlanKeywords(FitKeywords, RotaKeywords, total=False):
    contract: Contract | None
    unit: str
    objective: str
    revenue: float | None
    penalty: float | None
    agent_cost: float | None
    working_days: float


class SettingKeywords(PlanKeywords, total=False):
    model: str | None
    service_level: Share | None
    shrinkage: Share | None


class _EveryKeyword(SettingKeywords, total=False):
    charted_queue: str | None
    options: FitOptions
    queues: QueueTerms


@dataclass(frozen=True, init=False, repr=False)
class Settings:
    """Every choice that shapes a plan, checked. 95, "95%" and 0.95 are the same share.

    >>> Settings(service_level=99, shrinkage="30%")
    Settings(service_level=0.99, shrinkage=0.3)
    """

    model: str
    contract: Contract
    service_level: float
    shrinkage: float
    window: int | None
    objective: str
    revenue: float | None
    penalty: float | None
    agent_cost: float | None
    unit: str
    working_days: float
    options: FitOptions
    charted_queue: str | None
    people: int | None
    days_off: str
    pattern: str
    most_in_a_row: int | None
    part_timers: int
    part_time_days: int
    shortage: str
    # What some queues have in place of the others.
    queues: QueueTerms

    @spelt_out(KEYWORDS)
    def __init__(self, *in_order: object, **given: Unpack[_EveryKeyword]) -> None:
        """Any that is left out takes its usual value.

        Args:
            in_order: The first few without their names: model, contract, service_level, shrinkage, window.
            {options}
        """
        by_position = dict(zip((each.name for each in fields(self)), in_order, strict=False))
        typed = unpacked(by_position | given)
        values: dict[str, Any] = {
            key: _checked(each, typed.get(key, each.default)) for key, each in DECLARED.items()
        }
        with _blaming("lower"):
            values["contract"] = Contract(values.pop("lower"), values.pop("upper"))
        values["options"] = FitOptions(**{each.name: values.pop(each.name) for each in fields(FitOptions)})
        with _blaming("model"):
            model_name(fitted_model(values["model"]), values["options"])
        for key, value in (values | {"queues": _as_terms(typed.get("queues"))}).items():
            object.__setattr__(self, key, value)
        missing = [
            DECLARED[key].label.lower() for key in ("revenue", "penalty", "agent_cost") if values[key] is None
        ]
        if self.objective == PROFIT and missing:
            with _blaming("objective"):
                raise InputError(f"To staff for profit, give the {listed(missing)} too.")

    def __repr__(self) -> str:
        unusual = (f"{key}={value!r}" for key, value in self.values.items() if value != DECLARED[key].default)
        return f"Settings({', '.join(unusual)})"

    @classmethod
    def checked(cls, **given: Unpack[SettingKeywords]) -> Self:
        """The same as `Settings(**given)`."""
        return cls(**given)

    def changed(self, **changes: Unpack[_EveryKeyword]) -> Self:
        """These settings with some `changes`, which are keywords of `Settings`."""
        return type(self)(**self.values | unpacked({"queues": self.queues, **changes}))

    def without_window(self) -> Self:
        """As `changed(window=None)`, whose checks would take as long as a truncated fit."""
        other = copy.copy(self)
        object.__setattr__(other, "window", None)
        return other

    def for_queue(self, queue: str | None) -> Self:
        """The terms of one `queue`: its own, and these where it has none."""
        return type(self)(**self.values | self.queues.of(queue)) if self.queues else self

    @property
    def values(self) -> dict[str, Any]:
        """Each setting by its key."""
        values = unpacked({each.name: getattr(self, each.name) for each in fields(self)})
        return {key: values[key] for key in DECLARED}

    @property
    def prices(self) -> Prices | None:
        """None unless all three are given."""
        if self.revenue is None or self.penalty is None or self.agent_cost is None:
            return None
        return Prices(self.revenue, self.penalty, self.agent_cost)

    def staff(self, capacity: Capacity, target: Floats) -> Ints:
        """The agents that meet the objective for each `target`, given their `capacity`."""
        if self.objective == PROFIT and self.prices:
            return most_profitable(capacity, target, self.contract, self.prices)
        return capacity.fewest_agents(self.contract.floor(target), self.service_level)


def settings_of(stages: Stage) -> list[Setting]:
    return [setting for setting in SETTINGS if setting.stage in stages]


def unpacked(given: Mapping[str, object]) -> dict[str, Any]:
    """With a contract and options in their parts, and without a None that only means "not given"."""
    values = {key: v for key, v in given.items() if v is not None or (key in DECLARED and DECLARED[key].none)}
    parts = asdict(as_contract(values.pop("contract"))) if "contract" in values else {}
    if isinstance(options := values.pop("options", None), FitOptions):
        parts |= asdict(options)
    elif options is not None:
        raise InputError("options must be those of other settings.", "Give epsilon, left or effects by name.")
    return parts | values


def _as_terms(queues: object) -> QueueTerms:
    if not isinstance(queues, QueueTerms | None):
        raise InputError(
            "queues must be those of other settings.", "Give a table of them beside the history."
        )
    return queues or QueueTerms()


def _checked(setting: Setting, value: object) -> object:
    if value is None or value is setting.default:
        return value
    with _blaming(setting.key):
        return setting.check(value)


@contextlib.contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.setting = key
        raise
