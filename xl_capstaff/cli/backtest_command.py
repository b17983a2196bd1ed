"""Replay the history: estimate twice a month from earlier days only, and set each model's staffing beside
what was really staffed.

Example: capstaff backtest history.csv --split 2026-03-01
"""

import argparse
from functools import partial

from xl_capstaff.base.history import History, Targets
from xl_capstaff.cli.flags import add_settings, add_sources, inputs_of
from xl_capstaff.cli.presenting import Record, add_json_argument, present
from xl_capstaff.cli.progress import progress_line
from xl_capstaff.cli.terminal import say, show
from xl_capstaff.estimation.registry import MODELS
from xl_capstaff.planning.backtest import USUAL_MODELS, Backtest, run_backtest
from xl_capstaff.planning.queues import about, for_each_queue, paired_by_queue
from xl_capstaff.planning.setting_rules import Stage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--split", metavar="DATE", help="compare before and after this day, like 2026-03-01")
    parser.add_argument(
        "--every", metavar="DAYS", type=int, help="days between estimates (default: 1st and 16th)"
    )
    parser.add_argument(
        "--models",
        metavar="A,B",
        type=lambda names: list(MODELS) if names == "all" else names.split(","),
        help=f"the models to run beside --model, or all (default: {','.join(USUAL_MODELS)})",
    )
    parser.add_argument("--days", action="store_true", help="also list every day's staffing")
    add_json_argument(parser)
    add_settings(parser, Stage.FIT | Stage.AIM)
    add_sources(parser)


def run(args: argparse.Namespace) -> int:
    inputs = inputs_of(args)

    def replay(queue: str | None, days: History, targets: Targets) -> Backtest:
        progress = progress_line(about(queue, "Estimates"))
        return run_backtest(
            days, inputs.settings, models=args.models, every=args.every, split=args.split, progress=progress
        )

    backtests = for_each_queue(replay, paired_by_queue(inputs.history), progress_line("Queues"))
    return present(
        backtests, args.json, _record, partial(_show, args.days), lambda backtest: backtest.warnings, inputs
    )


def _record(backtest: Backtest) -> Record:
    return {
        "performance": backtest.performance.records(),
        "pvalue": backtest.pvalue,
        "conclusion": backtest.conclusion,
        "estimates": backtest.estimates.records(),
        "days": backtest.daily.records(),
    }


def _show(every_day: bool, backtest: Backtest) -> None:
    say(backtest.conclusion)
    show(backtest.performance)
    show(backtest.estimates)
    if every_day:
        show(backtest.daily)
