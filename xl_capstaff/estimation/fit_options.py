"""The choices that some models take. `planning.settings` checks and explains them."""

from dataclasses import dataclass

EFFECTS = ("weekday", "month", "both")


@dataclass(frozen=True)
class FitOptions:
    epsilon: float = 0.05
    left: float | None = None
    effects: str | None = None
    speedup_share: float = 0.0
