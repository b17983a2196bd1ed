"""The band of output that the client pays for."""

from dataclasses import dataclass

from xl_capstaff.base.amounts import TOLERANCE, Bools, Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.shares import Share, as_share
from xl_capstaff.base.wording import percent

# No contract pays for ten times its target, so a larger bare number is a percentage.
_LARGEST_BOUND = 10.0
# A floor typed as 10 means a band of 10%, not ten times the target. Plans warn of lesser oddities.
_LARGEST_FLOOR = 5.0
BAND_EXAMPLE = "A contract of plus or minus 10% has a floor of 90% and a cap of 110%."


@dataclass(frozen=True, init=False)
class Contract:
    """The band of output that the client pays for. 1.1, 110 and "110%" are the same share.

    Args:
        lower: The floor, as a share of the day's target: L in the paper.
        upper: The cap: U in the paper.

    >>> Contract("95%", 105)
    Contract(lower=0.95, upper=1.05)
    """

    lower: float
    upper: float

    def __init__(self, lower: Share = 0.9, upper: Share = 1.1) -> None:
        floor, cap = as_bound(lower, "floor (lower)"), as_bound(upper, "cap (upper)")
        if floor > _LARGEST_FLOOR:
            raise InputError(f"The floor (lower) cannot be {percent(floor)} of the target. {BAND_EXAMPLE}")
        if floor > cap:
            raise InputError(
                f"The floor (lower, {percent(floor)}) is above the cap (upper, {percent(cap)}). "
                "Give the floor first, as in 90% and 110%."
            )
        object.__setattr__(self, "lower", floor)
        object.__setattr__(self, "upper", cap)

    def floor(self, target: Floats) -> Floats:
        return self.lower * target

    def cap(self, target: Floats) -> Floats:
        return self.upper * target

    def reaches_floor(self, resolved: Floats, target: Floats) -> Bools:
        return resolved >= target * (self.lower * (1 - TOLERANCE))

    def exceeds_cap(self, resolved: Floats, target: Floats) -> Bools:
        return resolved > target * (self.upper * (1 + TOLERANCE))


def as_contract(value: object) -> Contract:
    if not isinstance(value, Contract):
        raise InputError("contract must be a Contract, like Contract(lower=0.9, upper=1.1).")
    return value


def as_bound(value: object, name: str) -> float:
    """A floor or a cap: 1.1, 110 and "110%" are the same."""
    bound = as_share(value, name, percent_above=_LARGEST_BOUND)
    if not 0.001 <= bound <= _LARGEST_BOUND:
        raise InputError(f"The {name} must be from 0.1% to 1,000% of the target, not {percent(bound)}.")
    return bound


STANDARD_CONTRACT = Contract()
