"""Showing a result for each queue, as text or as JSON."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import TypeAlias, TypeVar

from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import quoted
from xl_capstaff.cli.terminal import print_json, say, tell, warn
from xl_capstaff.estimation.result import Fit
from xl_capstaff.loading.load import NO_HISTORY, Inputs
from xl_capstaff.planning.queues import Failure
from xl_capstaff.planning.understood import reading_record, reading_sentence, typical_sentence

Result = TypeVar("Result")
Record: TypeAlias = dict[str, object]


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, with one object a queue")


def present(
    outcomes: Sequence[tuple[str | None, Result | Failure]],
    as_json: bool,
    record: Callable[[Result], Record],
    show: Callable[[Result], None],
    warnings: Callable[[Result], Iterable[Notice]],
    inputs: Inputs,
) -> int:
    """Returns the exit status. It opens with how `inputs` were read."""
    records: list[Record] = []
    history, targets = inputs.history, inputs.targets
    own = {queue_key(name): days for name, days in history.by_queue().items()}
    if not as_json and not all(isinstance(outcome, Failure) for _, outcome in outcomes):
        say(reading_sentence(history, targets))
    for position, (queue, outcome) in enumerate(outcomes):
        days = own.get(queue_key(queue), own.get(None, NO_HISTORY))
        read = {"read": reading_record(days, targets)}
        if isinstance(outcome, Failure):
            records.append({"queue": queue, "error": str(outcome.error)})
        elif as_json:
            records.append(
                {"queue": queue, **record(outcome), "warnings": _records(warnings(outcome))} | read
            )
        else:
            if queue is not None:
                if position:
                    print()
                say(f"== Queue {quoted(queue, 80)} ==")
            say(typical_sentence(days))
            show(outcome)
            warn(warnings(outcome), queue)
    if as_json:
        print_json(records)
    failures = [outcome for _, outcome in outcomes if isinstance(outcome, Failure)]
    for failure in failures:
        tell(f"capstaff: {failure.message}")
    return 1 if failures else 0


def fit_record(fit: Fit) -> Record:
    return {
        "model": fit.model,
        "mu": fit.mu,
        "sigma": fit.sigma,
        "params": fit.params,
        "stderr": fit.stderr,
        "pvalues": dict.fromkeys(("mu", "sigma")) | fit.pvalues,
        "mu_interval": fit.mu_interval,
        "loglik": fit.loglik,
        "r2": fit.r2,
        "habit": fit.habit,
        "group_tests": list(map(asdict, fit.group_tests)),
        "days_used": fit.days_used,
        "first_day": fit.days.calendar()[0],
        "last_day": fit.days.calendar()[-1],
        "left_out": [{"row": row.row, "date": row.date, "reason": row.reason} for row in fit.days.left_out],
        "warnings": _records(fit.warnings),
    }


def _records(notices: Iterable[Notice]) -> list[Record]:
    return [{"code": notice.code, "message": notice.message} for notice in notices]
