"""Show how a file is read: its tab and columns, a typical day, the first days, and every row left out.

It takes a history, a list of targets or a ticket export, and fits nothing.

Example: capstaff check history.xlsx
"""

import argparse
from dataclasses import dataclass
from pathlib import Path

from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.base.wording import counted
from xl_capstaff.cli.daily_command import typical_counts
from xl_capstaff.cli.flags import add_reading, options_in
from xl_capstaff.cli.presenting import add_json_argument
from xl_capstaff.cli.progress import doing
from xl_capstaff.cli.terminal import print_json, say, show, warn
from xl_capstaff.inputs.tickets.joining import DailyHistory
from xl_capstaff.loading.any_table import load_any
from xl_capstaff.planning.columns import DATE, QUEUE, ROW, TARGET
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.understood import day_sentence, typical_day

_FIRST = 5
_AMOUNTS = (Column("agents", "Agents", Kind.AMOUNT), Column("resolved", "Resolved", Kind.AMOUNT), TARGET)
_WHY = Column("reason", "Why", Kind.TEXT)


@dataclass(frozen=True)
class _Findings:
    """`days` and `left_out` have a queue column, which is blank where there are none."""

    kind: str
    reading: Reading | None
    typical: dict[str | None, dict[str, float]]
    days: Table
    left_out: Table
    notices: tuple[Notice, ...]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a CSV file or workbook")
    add_json_argument(parser)
    add_reading(parser, ())


def run(args: argparse.Namespace) -> int:
    doing("Reading the data")
    read = load_any(args.file, **options_in(args))
    found = _of_tickets(read) if isinstance(read, DailyHistory) else _of_days(read)
    if args.json:
        print_json([_record(found, queue) for queue in found.typical])
        return 0
    say(str(found.reading), f"It is a {found.kind}, and gives {_extent(found)}.")
    say(*(about(queue, day_sentence(day)) for queue, day in found.typical.items() if day))
    show(Table("The first days, as read", found.days.columns, found.days.rows[:_FIRST]))
    show(found.left_out)
    if not found.left_out.rows:
        print("\nNo row was left out.")
    warn(found.notices)
    return 0


def _of_days(days: History | Targets) -> _Findings:
    is_history = isinstance(days, History)
    amounts = _AMOUNTS if is_history else _AMOUNTS[-1:]
    queues = [None] * len(days) if days.queues is None else days.queues
    used = zip(
        days.rows, queues, days.calendar(), *(getattr(days, each.key) for each in amounts), strict=True
    )
    unused = (
        [row.row, row.queue, row.date, row.reason] for row in sorted(days.left_out, key=lambda row: row.row)
    )
    return _Findings(
        "history" if is_history else "list of targets",
        days.reading,
        {queue: typical_day(own) for queue, own in days.by_queue().items()},
        Table("", (ROW, QUEUE, DATE, *amounts), used),
        Table("Rows left out", (ROW, QUEUE, DATE, _WHY), unused),
        days.notices,
    )


def _of_tickets(daily: DailyHistory) -> _Findings:
    days = [
        [day.get(key) for key in ("queue", "date", "agents", "resolved")] for day in daily.table.records()
    ]
    unused = sorted((row, None, reason) for reason, rows in daily.left_out.items() for row in rows)
    return _Findings(
        "ticket export",
        daily.readings[0],
        typical_counts(daily),
        Table("", (QUEUE, DATE, *_AMOUNTS[:2]), days),
        Table("Rows left out", (ROW, QUEUE, _WHY), unused),
        # These two advise on options of capstaff daily, which will say so itself.
        tuple(notice for notice in daily.notices if notice.code not in ("no_targets", "agents_from_tickets")),
    )


def _extent(found: _Findings) -> str:
    dates = sorted(str(date) for date in found.days.column("date") if date)
    queues = f" in {len(found.typical)} queues" if len(found.typical) > 1 else ""
    return counted(len(found.days.rows), "day") + queues + (f", {dates[0]} to {dates[-1]}" if dates else "")


def _record(found: _Findings, queue: str | None) -> dict[str, object]:
    days, left_out = (
        [row for row in table.records() if row["queue"] in (queue, None)]
        for table in (found.days, found.left_out)
    )
    return {
        "queue": queue,
        "kind": found.kind,
        "read": found.reading and found.reading.record(),
        "typical_day": found.typical[queue] or None,
        "days": days,
        "left_out": left_out,
        "warnings": [{"code": notice.code, "message": notice.message} for notice in found.notices],
    }
