"""How many agents each coming day needs, from the latest 90 days of the history.

Example: capstaff plan history.csv targets.csv --service-level 95 --shrinkage 30 -o plan.csv
"""

import argparse
from functools import partial
from pathlib import Path

from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import check_destination
from xl_capstaff.cli.flags import add_settings, add_sources, inputs_of, sources_in
from xl_capstaff.cli.presenting import Record, add_json_argument, fit_record, present
from xl_capstaff.cli.progress import progress_line
from xl_capstaff.cli.terminal import say, show, tell
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.loading.load import Inputs
from xl_capstaff.planning.plan import Plan, days_to_plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.sentences import (
    basis_sentence,
    capacity_sentence,
    plain_average_sentence,
    plan_sentence,
)
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.tables.totals import weeks_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser, "plan", Stage.PLAN)


def add_plan_arguments(parser: argparse.ArgumentParser, result: str, stages: Stage) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar=f"{result.upper()}.csv",
        type=Path,
        help=f"also write the {result} to this file",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace that file if it exists")
    add_json_argument(parser)
    add_settings(parser, stages)
    add_sources(
        parser, "the days to plan (default: the history's last rows, with a target and no output yet)"
    )


def planned(args: argparse.Namespace, command: str) -> tuple[Inputs, Plan]:
    """Nothing is worked out until it is known that the output can be written."""
    if args.output:
        if args.output.suffix.lower().startswith((".xls", ".ods")):
            raise InputError(
                f"{command} writes a CSV file. For a workbook, use capstaff report or capstaff new."
            )
        check_destination(args.output, overwrite=args.overwrite, sources=sources_in(args))
    inputs = inputs_of(args)
    days_to_plan(inputs.history, inputs.targets)
    return inputs, inputs.plan(progress_line("Queues"))


def run(args: argparse.Namespace) -> int:
    inputs, plan = planned(args, "plan")
    if args.output and any(len(queue.targets) for queue in plan.queues):
        write_csv(plan.table, args.output, overwrite=args.overwrite)
        tell(f"Wrote {args.output}")
    outcomes = [(outcome.queue, outcome) for outcome in plan.outcomes]
    return present(
        outcomes, args.json, partial(_record, plan), partial(_show, plan), plan.warnings_of, inputs
    )


def _record(plan: Plan, queue: QueuePlan) -> Record:
    return {
        "fit": {"queue": queue.queue} | fit_record(queue.fit),
        "days": plan.table_of(queue).records(),
        "model": queue.settings.model,
        "correction": queue.correction,
        "weeks": weeks_of(plan, queue).records(),
        "movement": queue.estimate.robust.movement,
        "track_record": _counts(queue.track_record) | {"sure_days": _counts(queue.track_record.sure_days)},
    }


def _counts(record: TrackRecord) -> Record:
    return {"days": record.days, "expected": record.expected, "reached": record.reached}


def _show(plan: Plan, queue: QueuePlan) -> None:
    say(capacity_sentence(queue.fit, queue.settings.unit), basis_sentence(queue.fit))
    show_staffing(plan, queue)


def show_staffing(plan: Plan, queue: QueuePlan) -> None:
    show(plan.in_sight(plan.table_of(queue)))
    if queue.team:
        show(plan.in_sight(weeks_of(plan, queue)))
    print()
    say(plan_sentence(queue), queue.correction, plain_average_sentence(queue))
