"""The flags that commands share, made from the declared settings and reading options, and what they load."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from xl_capstaff.base.wording import joined, listed, quoted
from xl_capstaff.cli.progress import WORKING, doing
from xl_capstaff.inputs.read_options import DATE_ORDERS, DECIMAL_MARKS, READING, ReadKeywords
from xl_capstaff.loading.load import Inputs, load
from xl_capstaff.loading.small_tables import TABLES
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import DECLARED, settings_of

# A slip in one of these is wrong usage, not bad input.
_CHOICES = {"date_order": DATE_ORDERS, "decimal": DECIMAL_MARKS, "effects": DECLARED["effects"].choices}


def add_sources(parser: argparse.ArgumentParser, targets_help: str | None = None) -> None:
    parser.add_argument(
        "history",
        metavar="HISTORY",
        type=Path,
        help="a CSV file or workbook with agents, resolved and target for each past day",
    )
    if targets_help:
        parser.add_argument("targets", metavar="TARGETS", type=Path, nargs="?", help=targets_help)
    add_reading(parser)


def add_settings(parser: argparse.ArgumentParser, stages: Stage, **usual: object) -> None:
    """`usual` holds any default that the command has of its own."""
    group = parser.add_argument_group("settings (95, 95% and 0.95 are the same share)")
    for setting in settings_of(stages):
        choices = f"One of {listed(setting.choices, 99, 'or')}." if setting.choices else ""
        default = setting.shown(usual.get(setting.key, setting.default))
        group.add_argument(
            _flag(setting.key),
            metavar="X",
            type=_number if setting.is_amount else str,
            choices=_CHOICES.get(setting.key),
            help=joined(setting.help, choices, f"Default: {default}.").replace("%", "%%"),
        )
    for key in TABLES if Stage.ROSTER in stages else ["queues"]:
        group.add_argument(_flag(key), metavar=TABLES[key].metavar, type=Path, help=TABLES[key].help)


def add_reading(
    parser: argparse.ArgumentParser,
    others: Sequence[str] = ("targets",),
    example: str = 'agents="On shift"',
    keywords: type = ReadKeywords,
) -> None:
    """`others` are the further files that the command reads, each with a sheet and headings of its own."""
    group = parser.add_argument_group("reading the data (needed only when a message asks for one)")
    of_others = [f"{name}_{key}" for name in others for key in ("sheet", "columns")]
    for key in (*keywords.__annotations__, *of_others):
        flag = _flag(key)
        if key.endswith("columns"):
            mine = f"Your heading for one of our columns, like {example}. Repeat it for others."
            group.add_argument(
                flag.removesuffix("s"),
                dest=key,
                metavar="NAME=HEADING",
                type=_name_and_heading,
                action="append",
                help=mine if key == "columns" else "The same, for that file.",
            )
        else:
            kind = _number if key == "shift_hours" else Path if key == "past_targets" else str
            group.add_argument(
                flag,
                type=kind,
                choices=_CHOICES.get(key),
                metavar=READING[key].metavar,
                help=READING[key].help,
            )


def options_in(args: argparse.Namespace) -> dict[str, Any]:
    """The settings and reading options that were given."""
    keys = (*DECLARED, *READING, *TABLES)
    return {key: value for key in keys if (value := getattr(args, key, None)) is not None}


def sources_in(args: argparse.Namespace) -> tuple[Path | None, ...]:
    """The files that are read, and so must not be written."""
    return tuple(getattr(args, key, None) for key in ("history", "targets", "past_targets", *TABLES))


def inputs_of(args: argparse.Namespace) -> Inputs:
    takes_targets = "targets" in args
    doing("Reading the data")
    inputs = load(
        args.history, args.targets if takes_targets else None, takes_targets=takes_targets, **options_in(args)
    )
    doing(WORKING)
    return inputs


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a plain number, like 110.50, not {quoted(text)}") from None


def _name_and_heading(text: str) -> tuple[str, str]:
    name, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError('write our name, = and your heading, like agents="On shift"')
    return name, heading
