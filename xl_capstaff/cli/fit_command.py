"""Estimate what an agent can handle a day, from every day of the history.

Example: capstaff fit history.csv --model robust
"""

import argparse

from xl_capstaff.base.history import History
from xl_capstaff.base.targets import Targets
from xl_capstaff.cli.flags import FIT_SETTINGS, add_settings
from xl_capstaff.cli.presenting import add_json_argument, fit_record, present
from xl_capstaff.cli.sources import add_sources, read_sources
from xl_capstaff.cli.terminal import progress_line, say, show
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.estimate import fit_as
from xl_capstaff.planning.queues import for_each_queue, paired_by_queue
from xl_capstaff.planning.sentences import basis_sentence, capacity_sentence
from xl_capstaff.planning.tables.estimates import estimates_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_json_argument(parser)
    add_settings(parser, FIT_SETTINGS, window="all")
    add_sources(parser)


def run(args: argparse.Namespace) -> int:
    history, _, settings = read_sources(args, windowed=False)

    def fit_queue(queue: str | None, days: History, targets: Targets) -> Fit:
        return fit_as(days.latest(settings.window), settings.model, settings)

    fits = for_each_queue(fit_queue, paired_by_queue(history), progress_line("Queues"))
    return present(
        fits, args.json, fit_record, lambda fit: show_fit(fit, settings.unit), lambda fit: fit.warnings
    )


def show_fit(fit: Fit, unit: str) -> None:
    say(capacity_sentence(fit, unit), fit.habit, basis_sentence(fit))
    show(estimates_table(fit, unit))
