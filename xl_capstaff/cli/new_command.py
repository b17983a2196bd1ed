"""Make a planning workbook, with its results filled in. Without --history it holds simulated sample data.

capstaff new plan.xlsm          with a Refresh button, for Windows and Mac
capstaff new plan.xlsm --live   with formulas that follow every edit, for Windows
capstaff new plan.xlsx          with no macros; update it with capstaff refresh
"""

import argparse
import re
from pathlib import Path

from xl_capstaff.base.files import check_destination
from xl_capstaff.cli.flags import ALL_SETTINGS, add_settings, settings_from
from xl_capstaff.cli.reading import add_reading_arguments, targets_of
from xl_capstaff.cli.refresh_command import report
from xl_capstaff.cli.sources import read_sources
from xl_capstaff.cli.terminal import progress_line, tell, warn
from xl_capstaff.excel.new_workbook import check_new, new_workbook

_NAMES_A_ROW = re.compile(r"\brows? \d")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK", type=Path, help="the .xlsm or .xlsx file to write")
    parser.add_argument(
        "--history", metavar="FILE", type=Path, help="your past days: a CSV file, a workbook or an older plan"
    )
    parser.add_argument("--targets", metavar="FILE", type=Path, help="the days to plan")
    parser.add_argument("--live", action="store_true", help="formulas in place of the Refresh button")
    parser.add_argument("--overwrite", action="store_true", help="replace the workbook if it exists")
    add_settings(parser, ALL_SETTINGS)
    add_reading_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_destination(args.workbook, overwrite=args.overwrite, sources=(args.history, args.targets))
    check_new(args.workbook, live=args.live, overwrite=args.overwrite)
    if args.history:
        history, targets, settings = read_sources(args)
        # How the files were read cannot be seen from the workbook, which holds the outcome.
        warn([*history.notices, *(targets.notices if targets else ())])
    else:
        history, settings = None, settings_from(args)
        targets = targets_of(args, args.targets) if args.targets else None
    progress = progress_line("Queues")
    results = new_workbook(args.workbook, history, targets, settings, args.live, args.overwrite, progress)
    status = report(f"Wrote {args.workbook}", results)
    if args.history and any(map(_NAMES_A_ROW.search, results.warnings)):
        tell(f"These row numbers are those of {args.workbook.name}.")
    return status
