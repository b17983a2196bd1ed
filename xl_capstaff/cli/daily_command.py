"""Turn a ticket export into a history: the tickets resolved and the agents, by day and queue.

Exports from Zendesk, Freshdesk, Salesforce, ServiceNow, Jira and Intercom are read as they are.
For others, name the columns: --column ticket=..., agent=..., date=... (when it was resolved) and queue=...
"""

import argparse
import statistics
from pathlib import Path

from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import check_destination
from xl_capstaff.base.wording import counted
from xl_capstaff.cli.flags import add_reading, options_in
from xl_capstaff.cli.progress import doing, progress_line
from xl_capstaff.cli.terminal import say, warn
from xl_capstaff.inputs.read_options import FileKeywords
from xl_capstaff.inputs.tickets.daily import daily_history
from xl_capstaff.inputs.tickets.joining import DailyHistory
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.understood import day_sentence


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "tickets", type=Path, metavar="TICKETS", help="a CSV file or workbook, a row a ticket"
    )
    parser.add_argument(
        "--targets", type=Path, metavar="FILE", help="date, target, and queue if you have them"
    )
    parser.add_argument(
        "--headcounts", type=Path, metavar="FILE", help="date, agents and queue: who really worked each day"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="HISTORY.csv", required=True, help="the history to write"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace that file if it exists")
    add_reading(parser, ("targets", "headcounts"), example='agent="Worked by"', keywords=FileKeywords)


def run(args: argparse.Namespace) -> int:
    _check_output(args)
    doing("Reading the data")
    daily = daily_history(
        args.tickets,
        args.targets,
        headcounts=args.headcounts,
        progress=progress_line(f"Bytes read from {args.tickets.name}"),
        **options_in(args),
    )
    write_csv(daily.table, args.output, overwrite=args.overwrite)
    days = counted(len(daily.table.rows), "row")
    say(f"Wrote {args.output}: {days} from {counted(daily.tickets_counted, 'ticket')}.")
    say(*map(str, daily.readings))
    say(*(about(queue, day_sentence(day)) for queue, day in typical_counts(daily).items()))
    for reason, rows in daily.left_out.items():
        say(f"Left out {counted(len(rows), 'row')} of the export: {reason} (first at row {rows[0]}).")
    warn(daily.notices)
    return 0


def typical_counts(daily: DailyHistory) -> dict[str | None, dict[str, float]]:
    """Each queue's median day, of those on which a ticket was resolved."""
    values: dict[str | None, dict[str, list[float]]] = {}
    for day in daily.table.records():
        for name in ("agents", "resolved", "target") if day["resolved"] else ():
            queue = str(day["queue"]) if "queue" in day else None
            if isinstance(value := day[name], int | float):
                values.setdefault(queue, {}).setdefault(name, []).append(value)
    return {
        queue: {name: statistics.median_high(each) for name, each in own.items()}
        for queue, own in values.items()
    }


def _check_output(args: argparse.Namespace) -> None:
    output: Path = args.output
    if output.suffix.lower().startswith((".xl", ".ods")):
        raise InputError(f"The history is written as a CSV file. Name it {output.with_suffix('.csv')}.")
    check_destination(output, overwrite=args.overwrite, sources=(args.tickets, args.targets, args.headcounts))
