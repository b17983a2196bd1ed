"""The options that say how to read a file, shared by every command that reads one."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xl_capstaff.base.history import History
from xl_capstaff.base.targets import Targets
from xl_capstaff.inputs.read import history_from_source, targets_beside, targets_from_source
from xl_capstaff.inputs.read_options import DATE_ORDERS, DECIMAL_MARKS, ReadOptions


def add_reading_arguments(
    parser: argparse.ArgumentParser, others: Sequence[str] = ("targets",), example: str = 'agents="On shift"'
) -> None:
    """`others` are the further files that the command reads, each with a sheet and headings of its own."""
    group = parser.add_argument_group("reading the data (needed only when a message asks for one)")
    column: dict[str, Any] = {"metavar": "NAME=HEADING", "type": _name_and_heading, "action": "append"}
    group.add_argument("--sheet", metavar="NAME", help="the workbook's tab to read")
    group.add_argument(
        "--column",
        **column,
        help=f"your heading for one of our columns, like {example}; repeat it for others",
    )
    for name in others:
        group.add_argument(f"--{name}-sheet", metavar="NAME", help=f"the tab that holds the {name}")
        group.add_argument(f"--{name}-column", **column, help=f"a heading in the {name} file")
    group.add_argument("--date-order", choices=DATE_ORDERS, help="what 01/02/26 means: dmy is day first")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, metavar="{point,comma}", help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="a text file's code page, like cp1251")
    group.add_argument(
        "--shift-hours", metavar="HOURS", type=float, help="a shift's length, to turn agent-hours into agents"
    )


def history_of(args: argparse.Namespace, path: str | Path) -> History:
    return history_from_source(path, _options(args))


def targets_of(args: argparse.Namespace, path: str | Path) -> Targets:
    return targets_from_source(path, _target_options(args))


def own_targets_of(args: argparse.Namespace, history: History) -> Targets | None:
    """From another sheet of the history's workbook."""
    if args.targets_sheet:
        return targets_of(args, args.history)
    return targets_beside(args.history, history, _target_options(args))


def _target_options(args: argparse.Namespace) -> ReadOptions:
    return _options(args).for_other_file(args.targets_sheet, args.targets_column)


def _options(args: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        args.sheet, args.column, args.date_order, args.decimal, args.encoding, args.shift_hours
    )


def _name_and_heading(text: str) -> tuple[str, str]:
    name, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError('write our name, = and your heading, like agents="On shift"')
    return name, heading
