"""Make a planning workbook, with its results filled in. Without --history it holds simulated sample data.

capstaff new plan.xlsm          with a Refresh button, for Windows and Mac
capstaff new plan.xlsm --live   with formulas that follow every edit, for Windows
capstaff new plan.xlsx          with no macros; update it with capstaff refresh
"""

import argparse
from pathlib import Path

from xl_capstaff.base.files import check_destination
from xl_capstaff.cli.flags import add_reading, add_settings, inputs_of, options_in, sources_in
from xl_capstaff.cli.progress import doing, progress_line
from xl_capstaff.cli.refresh_command import report
from xl_capstaff.cli.terminal import say, tell, warn
from xl_capstaff.excel.new_workbook import check_new, new_workbook
from xl_capstaff.loading.load import NO_HISTORY, load
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.understood import understood


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK", type=Path, help="the .xlsm or .xlsx file to write")
    parser.add_argument(
        "--history", metavar="FILE", type=Path, help="your past days: a CSV file, a workbook or an older plan"
    )
    parser.add_argument("--targets", metavar="FILE", type=Path, help="the days to plan")
    parser.add_argument("--live", action="store_true", help="formulas in place of the Refresh button")
    parser.add_argument("--overwrite", action="store_true", help="replace the workbook if it exists")
    add_settings(parser, Stage.REPORT)
    add_reading(parser)


def run(args: argparse.Namespace) -> int:
    check_destination(args.workbook, overwrite=args.overwrite, sources=sources_in(args))
    check_new(args.workbook, live=args.live, overwrite=args.overwrite)
    if args.history:
        inputs = inputs_of(args)
        history, targets = inputs.history, inputs.targets
        # How the files were read cannot be seen from the workbook, which holds the outcome.
        say(*understood(history, targets))
        warn([*history.notices, *(targets.notices if targets else ())])
    else:
        inputs = load(NO_HISTORY, args.targets, **options_in(args))
        history, targets = None, inputs.targets
    doing("Making the workbook")
    progress = progress_line("Queues", then="Writing the workbook")
    results = new_workbook(
        args.workbook,
        history,
        targets,
        inputs.settings,
        args.live,
        args.overwrite,
        progress,
        inputs.decisions,
    )
    status = report(f"Wrote {args.workbook}", results)
    if args.history and results.warnings:
        tell(f"Any row numbers in these warnings are those of {args.workbook.name}.")
    return status
