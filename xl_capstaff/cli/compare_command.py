"""Fit every model to the history, and show the agents that each would staff.

Example: capstaff compare history.csv targets.csv
"""

import argparse

from xl_capstaff.base.history import History, Targets
from xl_capstaff.cli.flags import add_settings, add_sources, inputs_of
from xl_capstaff.cli.presenting import Record, add_json_argument, present
from xl_capstaff.cli.progress import progress_line
from xl_capstaff.cli.terminal import say, show
from xl_capstaff.planning.compare import Comparison, run_comparison
from xl_capstaff.planning.queues import for_each_queue, paired_by_queue
from xl_capstaff.planning.setting_rules import Stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_json_argument(parser)
    add_settings(parser, Stage.DAYS | Stage.AIM, window=None)
    add_sources(parser, "the days to staff (default: one typical day)")


def run(args: argparse.Namespace) -> int:
    inputs = inputs_of(args)

    def compare(queue: str | None, days: History, coming: Targets) -> Comparison:
        return run_comparison(days, coming, inputs.settings, every_day=inputs.every_day)

    comparisons = for_each_queue(
        compare, paired_by_queue(inputs.history, inputs.targets), progress_line("Queues")
    )
    return present(comparisons, args.json, _record, _show, lambda comparison: comparison.warnings, inputs)


def _record(comparison: Comparison) -> Record:
    return {
        "models": comparison.models.records(),
        "sensitivity": comparison.sensitivity.records(),
        "conclusion": comparison.conclusion,
    }


def _show(comparison: Comparison) -> None:
    say(comparison.basis)
    show(comparison.models.select(key for key in comparison.models.keys if key != "assumes"))
    show(comparison.sensitivity)
    print()
    say(comparison.conclusion)
