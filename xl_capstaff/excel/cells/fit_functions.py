"""The functions that fit one model to a history."""

from collections.abc import Sequence
from typing import Any

from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fitting import FEWEST_DAYS
from xl_capstaff.estimation.result import Fit
from xl_capstaff.excel.cells.arguments import EVERY_DAY, MODEL_OPTIONS, ONE_MODEL
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.remembering import loaded, queues_of, remembered
from xl_capstaff.excel.cells.spills import Spill, spill, under, with_remarks
from xl_capstaff.planning.estimate import fit_queue
from xl_capstaff.planning.queues import about, only_queue
from xl_capstaff.planning.sentences import basis_sentence
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import Settings
from xl_capstaff.planning.tables.estimates import estimates_table

_OPTIONS = ("model", "lower", "upper", "window", "queue", *MODEL_OPTIONS)
_fit_of = remembered(fit_queue)


@cell_function(*_OPTIONS, "headings", later=Stage.FIT, window=EVERY_DAY, model=ONE_MODEL)
def capstaff_fit(history: History, *, headings: Sequence[str] = (), **choices: Any) -> Spill:
    """The estimates of capacity, with standard errors, p-values, 95% intervals and any warnings."""
    if headings:
        table = estimates_table(_firm_fit(history, choices))
        return under(headings, table.columns, table.records())
    inputs = loaded(history, takes_targets=False, **choices)
    queues, settings = queues_of(inputs.history), inputs.fit_settings
    if len(queues) == 1:
        return _estimates(_fit_of(inputs.history, settings))
    return _estimates_by_queue({name: _attempt(days, settings) for name, days in queues.items()})


@cell_function(*_OPTIONS, later=Stage.FIT, window=EVERY_DAY, model=ONE_MODEL)
def capstaff_mu(history: History, **choices: Any) -> Spill:
    """What one agent can handle in a day, on average, allowing for the days on which the team slowed down."""
    return [[_firm_fit(history, choices).mu]]


@cell_function(*_OPTIONS, later=Stage.FIT, window=EVERY_DAY, model=ONE_MODEL)
def capstaff_sigma(history: History, **choices: Any) -> Spill:
    """How much one agent's day varies: the standard deviation that goes with CAPSTAFF_MU."""
    return [[_firm_fit(history, choices).sigma]]


@cell_function(*_OPTIONS, later=Stage.FIT, window=EVERY_DAY, model=ONE_MODEL)
def capstaff_check(history: History, **choices: Any) -> Spill:
    """Every warning about the history and its fit, in plain words, and which rows were used."""
    inputs = loaded(history, takes_targets=False, **choices)
    queues = queues_of(inputs.history)
    remarks = [
        (notice.code, about(name if len(queues) > 1 else None, notice.in_sheet))
        for name, days in queues.items()
        for notice in _findings(days, inputs.fit_settings)
    ]
    return with_remarks([["Code", "Warning"]], remarks)


def _attempt(history: History, settings: Settings) -> Fit | NotIdentifiedError:
    try:
        return _fit_of(history, settings)
    except NotIdentifiedError as error:
        return error


def _firm_fit(history: History, choices: dict[str, Any]) -> Fit:
    """A bare number, or a table under the user's headings, has nowhere to carry a warning."""
    inputs = loaded(history, takes_targets=False, **choices)
    days, settings = only_queue(inputs.history)[0], inputs.fit_settings
    fit = _attempt(days, settings)
    if isinstance(fit, Fit) and not fit.is_weak:
        return fit
    if isinstance(fit, NotIdentifiedError) and len(days.latest(settings.window)) < FEWEST_DAYS:
        raise fit
    raise NotIdentifiedError(
        f"The {fit.model} fit is weak: this history has too few busy days to pin capacity down."
        if isinstance(fit, Fit)
        else fit.problem,
        "Staff with CAPSTAFF_PLAN, which allows for that doubt. No pair of mu and sigma can. "
        "CAPSTAFF_CHECK says more.",
    )


@remembered
def _estimates(fit: Fit) -> Spill:
    remarks = [("warning", notice.in_sheet) for notice in fit.warnings]
    if fit.days.left_out:
        remarks.append(("note", basis_sentence(fit)))
    return with_remarks(spill(estimates_table(fit)), remarks)


def _estimates_by_queue(outcomes: dict[str | None, Fit | NotIdentifiedError]) -> Spill:
    """The queue comes last, so that every row still starts with its label."""
    fits = [outcome for outcome in outcomes.values() if isinstance(outcome, Fit)]
    if not fits:
        name, error = next((name, e) for name, e in outcomes.items() if isinstance(e, NotIdentifiedError))
        raise NotIdentifiedError(f"No queue has an estimate. {about(name, error.in_sheet)}")
    headings = _estimates(fits[0])[0]
    rows: Spill = [[*headings, "Queue"]]
    for name, outcome in outcomes.items():
        if isinstance(outcome, Fit):
            table = _estimates(outcome)
        else:
            table = with_remarks([headings], [("no estimate", outcome.in_sheet)])
        rows += [[*row, name] for row in table[1:]]
    return rows


@remembered
def _findings(history: History, settings: Settings) -> list[Notice]:
    fit = _attempt(history, settings)
    if isinstance(fit, NotIdentifiedError):
        return [Notice("not_identified", fit.in_sheet), *history.notices]
    warnings = fit.warnings or [Notice("none", "No warnings.")]
    return [*warnings, Notice("days_used", basis_sentence(fit))]
