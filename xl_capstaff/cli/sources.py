"""What a command works on: the history, the targets and the settings."""

import argparse
from dataclasses import replace
from pathlib import Path

from xl_capstaff.base.history import History
from xl_capstaff.base.targets import Targets
from xl_capstaff.cli.flags import settings_from
from xl_capstaff.cli.reading import add_reading_arguments, history_of, own_targets_of, targets_of
from xl_capstaff.own_inputs import own_inputs
from xl_capstaff.planning.settings import Settings


def add_sources(parser: argparse.ArgumentParser, targets_help: str | None = None) -> None:
    parser.add_argument(
        "history",
        metavar="HISTORY",
        type=Path,
        help="a CSV file or workbook with agents, resolved and target for each past day",
    )
    if targets_help:
        parser.add_argument("targets", metavar="TARGETS", type=Path, nargs="?", help=targets_help)
    add_reading_arguments(parser)


def read_sources(
    args: argparse.Namespace, *, windowed: bool = True
) -> tuple[History, Targets | None, Settings]:
    """Unless `windowed`, every day is used where no window is asked for."""
    own = None if args.sheet or args.column else own_inputs(args.history)
    history, targets, base = own or (history_of(args, args.history), None, Settings())
    if getattr(args, "targets", None):
        targets = targets_of(args, args.targets)
    elif "targets" in args and not own:
        targets = own_targets_of(args, history)
    return history, targets, settings_from(args, base if windowed else replace(base, window=None))
