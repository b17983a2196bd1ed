"""The choices that some models take."""

from dataclasses import dataclass

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.shares import Share, as_share
from xl_capstaff.base.wording import percent, quoted

EFFECTS = ("weekday", "month", "both")


@dataclass(frozen=True)
class FitOptions:
    """Make these with `checked`, which reads percentages and refuses nonsense."""

    # censored: output within this share of the target of the cap counts as having reached it.
    epsilon: float = 0.05
    # double_truncated: the share of the target below which output never falls; by default the lowest seen.
    left: float | None = None
    # truncated and speedup: whether the rate differs by weekday, by month or both.
    effects: str | None = None
    # speedup and all_or_nothing: the share of the speed-up that staffing counts on.
    speedup_share: float = 0.0

    @classmethod
    def checked(
        cls,
        epsilon: Share = 0.05,
        left: Share | None = None,
        effects: str | None = None,
        speedup_share: Share = 0.0,
    ) -> "FitOptions":
        groups = "none" if effects is None else str(effects).strip().lower()
        if groups not in (*EFFECTS, "none"):
            raise InputError(f"Effects must be weekday, month, both or none, not {quoted(effects)}.")
        return cls(
            _share(epsilon, "epsilon", 1.0),
            None if left is None else _share(left, "left truncation point", 10.0),
            None if groups == "none" else groups,
            _share(speedup_share, "speed-up share", 1.0),
        )


def _share(value: Share, name: str, most: float) -> float:
    share = as_share(value, name, percent_above=most)
    if not 0 <= share <= most:
        raise InputError(f"The {name} must be from 0% to {percent(most)}, not {quoted(value)}.")
    return share
