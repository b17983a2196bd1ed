"""Write an Excel report to send on: plain values and charts, with no macros. It needs no Excel.

HISTORY may be a planning workbook, whose own targets and settings then apply.

Example: capstaff report history.csv targets.csv --agent-cost 11 -o report.xlsx
"""

import argparse
from pathlib import Path

from xl_capstaff.cli.flags import add_settings, add_sources, inputs_of, sources_in
from xl_capstaff.cli.progress import doing, progress_line
from xl_capstaff.cli.terminal import say, tell, warn
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.understood import plan_understood
from xl_capstaff.report.write import MOST_IN_FULL, TITLE, check_report_path, save_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="REPORT.xlsx", type=Path, required=True, help="the file to write"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace that file if it exists")
    parser.add_argument("--title", default=TITLE, help=f"the heading of its first page (default: {TITLE})")
    parser.add_argument(
        "--in-full",
        action="store_true",
        help=f"with over {MOST_IN_FULL} queues, still backtest each one and compare its models (slow)",
    )
    add_settings(parser, Stage.REPORT)
    add_sources(parser, "the days to plan (without any, the report estimates capacity only)")


def run(args: argparse.Namespace) -> int:
    check_report_path(args.output, sources_in(args), overwrite=args.overwrite)
    plan = save_report(
        args.output,
        inputs_of(args),
        overwrite=args.overwrite,
        title=args.title,
        in_full=args.in_full,
        progress=progress_line("Queues"),
        doing=doing,
    )
    for queue in plan.queues:
        warn(plan.warnings_of(queue), queue.queue)
    for failure in plan.failures:
        tell(f"capstaff: {failure.message}")
    for line in plan_understood(plan):
        tell(line)
    say(f"Wrote {args.output}")
    return 1 if plan.failures else 0
