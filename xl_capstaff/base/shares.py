"""Percentages as people type them: 95, "95%" and 0.95 are the same share."""

import math
from typing import TypeAlias

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted

Share: TypeAlias = float | str

USUAL_SERVICE_LEVEL = 0.95


def as_share(value: object, name: str, *, percent_above: float = 1.0) -> float:
    """A bare number above `percent_above` is read as a percentage."""
    text = str(value).strip()
    try:
        number = float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"The {name} must be a number or a percentage, not {quoted(value)}.")
    # Moving the decimal point keeps 99.9% exactly 0.999, which dividing by 100 does not.
    return float(f"{number:.15f}e-2") if text.endswith("%") or number > percent_above else number


def as_service_level(value: object) -> float:
    level = as_share(value, "service level")
    if not 0 < level < 1:
        raise InputError(
            f"The service level must be above 0% and below 100%, not {quoted(value)}: "
            "no number of agents makes a day certain. Try 95%."
        )
    return level


def as_shrinkage(value: object) -> float:
    shrinkage = as_share(value, "shrinkage")
    if not 0 <= shrinkage < 1:
        raise InputError(f"Shrinkage must be at least 0% and below 100%, not {quoted(value)}. Try 30%.")
    return shrinkage
