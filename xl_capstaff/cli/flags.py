"""The flags that become `Settings`, shared by every command that takes them."""

import argparse
from collections.abc import Iterable
from typing import Any

from xl_capstaff.base.wording import quoted
from xl_capstaff.estimation.fit_options import EFFECTS
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.planning.settings import Settings


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a plain number, like 110.50, not {quoted(text)}") from None


_FLAGS: dict[str, dict[str, Any]] = {
    "model": {"metavar": "M", "help": f"{', '.join(MODELS)} (default: truncated)"},
    "lower": {"metavar": "X", "help": "the floor, as a share of the target (default: 90%%)"},
    "upper": {"metavar": "X", "help": "the cap, as a share of the target (default: 110%%)"},
    "window": {"metavar": "DAYS", "help": "use only the latest calendar days, or all (default: {window})"},
    "unit": {"metavar": "NAME", "help": "what the work is called, such as e-mails (default: items)"},
    "epsilon": {"metavar": "X", "help": "censored: this near the cap counts as reaching it (default: 5%%)"},
    "left": {
        "metavar": "X",
        "help": "double_truncated: the lowest share of target (default: the lowest seen)",
    },
    "effects": {"choices": (*EFFECTS, "none"), "help": "truncated, speedup: let capacity vary by these"},
    "speedup_share": {
        "metavar": "X",
        "help": "speedup, all_or_nothing: how much of it to count on (default: 0)",
    },
    "service_level": {"metavar": "X", "help": "the chance that capacity reaches the floor (default: 95%%)"},
    "shrinkage": {
        "metavar": "X",
        "help": "the share of rostered time lost to leave and training (default: 0)",
    },
    "objective": {"metavar": "AIM", "help": "service-level (the default), or profit, which needs the prices"},
    "revenue": {"metavar": "R", "type": _number, "help": "what the client pays for one item"},
    "penalty": {"metavar": "P", "type": _number, "help": "what one item short of the floor costs"},
    "agent_cost": {"metavar": "S", "type": _number, "help": "what one working agent costs a day"},
    "working_days": {"metavar": "N", "type": _number, "help": "a full-timer's days a week (default: 5)"},
}
FIT_SETTINGS = ("model", "lower", "upper", "window", "unit", "epsilon", "left", "effects", "speedup_share")
AIM_SETTINGS = ("service_level", "objective", "revenue", "penalty", "agent_cost")
PLAN_SETTINGS = (*FIT_SETTINGS, "shrinkage", *AIM_SETTINGS)
ALL_SETTINGS = tuple(_FLAGS)


def add_settings(parser: argparse.ArgumentParser, names: Iterable[str], window: str = "90") -> None:
    """`window` is the default that the help shows."""
    group = parser.add_argument_group("settings (95, 95% and 0.95 are the same share)")
    for name in sorted(names, key=ALL_SETTINGS.index):
        flag = _FLAGS[name] | {"help": _FLAGS[name]["help"].format(window=window)}
        group.add_argument(f"--{name.replace('_', '-')}", **flag)


def settings_from(args: argparse.Namespace, base: Settings | None = None) -> Settings:
    """The flags that were given, over `base`: a workbook's settings, say, or else the defaults."""
    given = {name: value for name in _FLAGS if (value := getattr(args, name, None)) is not None}
    return (base or Settings()).changed(**given)
