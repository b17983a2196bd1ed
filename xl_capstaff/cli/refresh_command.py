"""Bring a planning workbook's results up to date from its History, Targets and Settings. It needs no Excel.

Save and close the workbook first. Your own tabs, charts, formulas and macros stay as they are.
"""

import argparse
from pathlib import Path

from xl_capstaff.cli.progress import doing, progress_line
from xl_capstaff.cli.terminal import say, tell
from xl_capstaff.excel.workbook.contents import Results
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.sentences import plan_sentence
from xl_capstaff.planning.understood import plan_understood


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", metavar="WORKBOOK", type=Path, help="a workbook made by capstaff new")


def run(args: argparse.Namespace) -> int:
    doing("Refreshing the workbook")
    results = refresh_workbook(args.workbook, progress_line("Queues", then="Writing the workbook"))
    status = report(f"Refreshed {args.workbook}", results)
    say(*plan_understood(results.plan))
    return status


def report(done: str, results: Results) -> int:
    """Returns the exit status."""
    say(f"{done} from {results.basis}.")
    for queue in results.plan.queues:
        say(about(queue.queue, plan_sentence(queue) + queue.fit.days.left_out_sentence()))
    say(*results.plan.notes)
    for warning in results.warnings:
        tell(f"Warning: {warning}")
    return 1 if results.plan.failures else 0
