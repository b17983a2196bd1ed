"""The fewest people, and their days off, who cover the plan on every day; or the best use of your team.

Example: capstaff rota history.csv targets.csv --shrinkage 30 --people 150 -o rota.csv
"""

import argparse

from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.notices import Notice
from xl_capstaff.cli.plan_command import add_plan_arguments, planned
from xl_capstaff.cli.presenting import Record, present
from xl_capstaff.cli.progress import doing, progress_line
from xl_capstaff.cli.terminal import say, show, tell
from xl_capstaff.planning.people.queue_rota import QueueRota
from xl_capstaff.planning.people.rota import days_table, patterns_table, rota_of_plan
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.tables.shaping import numbered


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser, "rota", Stage.REPORT)


def run(args: argparse.Namespace) -> int:
    inputs, plan = planned(args, "rota")
    doing("Working out the rota")
    rota = rota_of_plan(plan, progress=progress_line("Rotas"))
    if args.output and rota.queues:
        write_csv(rota.by_group, args.output, overwrite=args.overwrite)
        tell(f"Wrote {args.output}")

    def warnings(queue: QueueRota) -> tuple[Notice, ...]:
        return (*rota.warnings_of(queue), *(queue.needs.plan.warnings if queue.needs.plan else ()))

    return present(
        [(each.queue, each) for each in rota.outcomes], args.json, _record, _show, warnings, inputs
    )


def _record(rota: QueueRota) -> Record:
    patterns = [
        {"group": number, "people": each.people, "part_time": each.part_time}
        | {"days_off": each.days_off if each.days_off[1:] else each.days_off[0]}
        for number, each in enumerate(rota.patterns, 1)
    ]
    return {
        "people": rota.people,
        "patterns": patterns,
        "days": days_table(rota).records(),
        "expected_days": rota.expected_days,
        "fewest_people": rota.smallest.people,
        "more_people": rota.more_people,
        "overtime_days": rota.overtime_days,
    }


def _show(rota: QueueRota) -> None:
    say(rota.sentence)
    show(patterns_table(rota))
    show(numbered(days_table(rota)))
