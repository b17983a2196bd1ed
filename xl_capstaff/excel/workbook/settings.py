"""The cells of the Settings tab, to and from `Settings`."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.storage.book import Stored
from xl_capstaff.inputs.grid import UNCALCULATED, BadCell, Cell, clean
from xl_capstaff.inputs.values.labels import as_name
from xl_capstaff.planning.settings import Settings


@dataclass(frozen=True)
class Setting:
    """`name` is the cell's defined name, and `key` the argument that it fills."""

    name: str
    key: str
    label: str
    required: bool = False


CHARTED_QUEUE = Setting("charted_queue", "queue", "Queue in the charts")
SETTINGS = (
    Setting("service_level", "service_level", "Service level", required=True),
    Setting("shrinkage", "shrinkage", "Shrinkage"),
    Setting("contract_floor", "lower", "Floor", required=True),
    Setting("contract_cap", "upper", "Cap", required=True),
    Setting("unit_of_work", "unit", "Unit of work"),
    Setting("model", "model", "Model", required=True),
    Setting("window", "window", "Window", required=True),
    Setting("effects", "effects", "Weekday and month effects"),
    CHARTED_QUEUE,
    Setting("objective", "objective", "Objective"),
    Setting("revenue", "revenue", "Revenue"),
    Setting("penalty", "penalty", "Penalty"),
    Setting("agent_cost", "agent_cost", "Agent cost"),
    Setting("speedup_share", "speedup_share", "Speed-up share"),
    Setting("epsilon", "epsilon", "Epsilon"),
    Setting("left_truncation", "left", "Left truncation point"),
    Setting("working_days", "working_days", "Working days a week"),
)


def cells_of(settings: Settings) -> dict[str, Stored]:
    """What to put in each cell, by its name."""
    values = asdict(settings)
    values |= values.pop("options") | values.pop("contract")
    values |= {
        "window": settings.window or "all",
        "effects": settings.options.effects or "none",
        "objective": settings.objective.replace("_", " "),
    }
    return {setting.name: values.get(setting.key) for setting in SETTINGS}


def settings_in(cells: Mapping[str, Cell], locate: Callable[[Setting], str]) -> tuple[Settings, str | None]:
    """The settings, and the queue to chart. A blank that is allowed takes the usual value."""
    given: dict[Setting, Cell] = {}
    for setting in SETTINGS:
        value = clean(cells.get(setting.name))
        if isinstance(value, BadCell) or (value is None and setting.required):
            remedy = (
                "Open the workbook in Excel and save it" if value == UNCALCULATED else "Type a value there"
            )
            raise InputError(f"{locate(setting)}: {setting.label} is {value or 'blank'}. {remedy}.")
        if value is not None:
            given[setting] = value
    queue = given.pop(CHARTED_QUEUE, None)
    try:
        return _checked(given), None if queue is None else as_name(queue)
    except InputError as error:
        raise InputError(f"{locate(_to_blame(given, str(error)))}: {error}") from None


def _checked(given: Mapping[Setting, Cell]) -> Settings:
    values: dict[str, Any] = {setting.key: value for setting, value in given.items()}
    bounds = {key: values.pop(key) for key in ("lower", "upper") if key in values}
    return Settings.checked(contract=Contract(**bounds), **values)


def _to_blame(given: Mapping[Setting, Cell], problem: str) -> Setting:
    """The setting that has the problem on its own, or else the first without which it goes away."""
    alone = (each for each in given if _problem({each: given[each]}) == problem)
    needed = (each for each in given if _problem({s: v for s, v in given.items() if s != each}) != problem)
    return next(alone, None) or next(needed)


def _problem(given: Mapping[Setting, Cell]) -> str | None:
    try:
        _checked(given)
    except InputError as error:
        return str(error)
    return None
