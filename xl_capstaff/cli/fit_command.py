"""Estimate what an agent can handle a day, from every day of the history or of a workbook's window.

Example: capstaff fit history.csv --model robust
"""

import argparse

from xl_capstaff.cli.flags import add_settings, add_sources, inputs_of
from xl_capstaff.cli.presenting import add_json_argument, fit_record, present
from xl_capstaff.cli.progress import progress_line
from xl_capstaff.cli.terminal import say, show
from xl_capstaff.estimation.registry import DEFAULT_MODEL
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.estimate import fit_queue
from xl_capstaff.planning.queues import for_each_queue, paired_by_queue
from xl_capstaff.planning.sentences import basis_sentence, capacity_sentence
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.tables.estimates import estimates_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_json_argument(parser)
    add_settings(parser, Stage.FIT | Stage.WORDING, window=None, model=DEFAULT_MODEL)
    add_sources(parser)


def run(args: argparse.Namespace) -> int:
    inputs = inputs_of(args)
    settings, pairs = inputs.fit_settings, paired_by_queue(inputs.history)
    fits = for_each_queue(lambda _, days, __: fit_queue(days, settings), pairs, progress_line("Queues"))

    def show_one(fit: Fit) -> None:
        show_fit(fit, settings.for_queue(fit.days.queue).unit)

    return present(fits, args.json, fit_record, show_one, lambda fit: fit.warnings, inputs)


def show_fit(fit: Fit, unit: str) -> None:
    say(capacity_sentence(fit, unit), fit.movement, fit.habit, basis_sentence(fit))
    show(estimates_table(fit, unit))
