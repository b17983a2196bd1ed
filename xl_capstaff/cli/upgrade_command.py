"""Bring a planning workbook to the installed version, and keep a backup beside it.

An older one gains the new tabs, settings and columns, and is refreshed. Your own cells, tabs and macros stay
where they are.
"""

import argparse
from pathlib import Path

from xl_capstaff.base.version import VERSION
from xl_capstaff.cli.progress import doing
from xl_capstaff.cli.terminal import say
from xl_capstaff.excel.upgrade import upgrade_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK", type=Path, help="a workbook made by capstaff new")


def run(args: argparse.Namespace) -> int:
    remarks: list[str] = []
    doing("Upgrading the workbook")
    backup = upgrade_workbook(args.workbook, remarks.append)
    say(f"{args.workbook} is now at version {VERSION}.", f"The old one is kept as {backup}.", *remarks)
    return 0
