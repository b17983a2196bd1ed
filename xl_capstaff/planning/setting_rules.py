"""What a setting's declaration holds, and the checks that are too small to live elsewhere."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto

from xl_capstaff.base.amounts import as_amount
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.shares import as_share
from xl_capstaff.base.wording import listed, percent, quoted
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.registry import DEFAULT_MODEL, model_name

# Not a model to fit, but a way to plan: the paper's model, checked by the robust one.
AUTO = "auto"
# The largest team for which a rota is sought.
MOST_PEOPLE = 20_000


class Stage(Flag):
    """The part of the work that a setting bears on. A door takes those of the stages that it goes through."""

    DAYS = auto()
    MODEL = auto()
    AIM = auto()
    WORDING = auto()
    ROSTER = auto()
    PEOPLE = auto()
    CHARTS = auto()

    FIT = DAYS | MODEL
    PLAN = FIT | AIM | WORDING | ROSTER
    REPORT = PLAN | PEOPLE


@dataclass(frozen=True)
class Setting:
    """`check` takes a value as it was typed, and gives it in its one form or refuses it."""

    key: str
    default: object
    check: Callable[[object], object]
    label: str
    help: str
    stage: Stage
    # Its part of the Settings tab, and what stands beside its cell there.
    section: str
    unit: str = "choose from the list"
    choices: tuple[str, ...] = ()
    # The rule for its cell, with # for the cell, where it has no choices.
    valid: str = ""
    is_share: bool = False
    # Whether `check` takes only a number, so that a door must first read one from text.
    is_amount: bool = False
    # What None means, where that is a value. A cell holds the word if `check` takes it.
    none: str | None = None
    # Whether a blank cell is refused, where the default would be a guess.
    required: bool = False
    # Its cell's defined name, where that is not its key.
    named: str | None = None

    @property
    def cell_name(self) -> str:
        return self.named or self.key

    def shown(self, value: object) -> str:
        if value is None:
            return self.none or ""
        if isinstance(value, float):
            return percent(value) if self.is_share else f"{value:.15g}"
        return str(value) if value in self.choices or not self.choices else str(value).replace("_", " ")

    def in_cell(self, value: object) -> str | float | None:
        if isinstance(value, int | float):
            return value
        return None if value is None and self.default is None and not self.choices else self.shown(value)


def share_up_to(most: float, name: str) -> Callable[[object], float]:
    def check(value: object) -> float:
        share = as_share(value, name, percent_above=most)
        if not 0 <= share <= most:
            raise InputError(f"The {name} must be from 0% to {percent(most)}, not {quoted(value)}.")
        return share

    return check


def one_of(choices: tuple[str, ...], name: str) -> Callable[[object], str | None]:
    """Gives the choice with _ for its spaces, and None for "none"."""

    def check(value: object) -> str | None:
        words = " ".join(str(value).lower().replace("-", " ").replace("_", " ").split())
        if words not in choices:
            raise InputError(f"{name} must be {listed(choices, joiner='or')}, not {quoted(value)}.")
        return None if words == "none" else words.replace(" ", "_")

    return check


def as_model(value: object) -> str:
    return AUTO if str(value).strip().lower() == AUTO else model_name(value, FitOptions(), others=[AUTO])


def fitted_model(model: str) -> str:
    return DEFAULT_MODEL if model == AUTO else model


def as_days(value: object, name: str) -> int:
    try:
        days = float(str(value))
    except ValueError:
        days = 0
    if not (1 <= days <= 1e6 and days.is_integer()):
        raise InputError(f"The {name} must be a whole number of days, such as 90, not {quoted(value)}.")
    return int(days)


def as_people(value: object, name: str, *, least: int = 0, most: float = MOST_PEOPLE) -> int:
    try:
        people = float(str(value))
    except ValueError:
        people = math.nan
    if not (people >= least and people.is_integer()):
        raise InputError(f"{name} must be a whole number of people, {least} or more, not {quoted(value)}.")
    if people > most:
        raise InputError(f"{name} cannot be more than {most:,.0f}, and is {people:,.0f}.")
    return int(people)


def days_up_to(most: int, name: str) -> Callable[[object], int]:
    def check(value: object) -> int:
        days = as_amount(value, name, above_zero=True)
        if days > most or not days.is_integer():
            raise InputError(f"{name} must be a whole number from 1 to {most}, not {days:g}.")
        return int(days)

    return check


def as_window(value: object) -> int | None:
    return None if str(value).lower() in ("0", "0.0", "all") else as_days(value, "window")


def as_working_days(value: object) -> float:
    days = as_amount(value, "Working days a week", above_zero=True)
    if days > 7:
        raise InputError(f"Working days a week cannot be more than 7, not {days:g}.")
    return days
