"""Bring a planning workbook's macros to the installed version, and keep a backup beside it.

Your inputs, results, tabs and own macros stay as they are.
"""

import argparse
from pathlib import Path

from xl_capstaff.base.version import VERSION
from xl_capstaff.cli.terminal import say
from xl_capstaff.excel.upgrade import upgrade_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK", type=Path, help="a workbook made by capstaff new")


def run(args: argparse.Namespace) -> int:
    backup = upgrade_workbook(args.workbook)
    say(f"{args.workbook} is now at version {VERSION}.", f"The old one is kept as {backup}.")
    return 0
