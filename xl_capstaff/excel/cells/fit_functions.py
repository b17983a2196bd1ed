"""The functions that fit one model to a history."""

from collections.abc import Sequence
from typing import Any

from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.checks.shift import capacity_shift
from xl_capstaff.estimation.fitting import fit_model
from xl_capstaff.estimation.result import Fit
from xl_capstaff.excel.cells.choices import MODEL_OPTIONS, chosen_queues, one_queue, settings_for_fit
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.own_headings import under
from xl_capstaff.excel.cells.remembering import remembered
from xl_capstaff.excel.cells.spills import Spill, spill, with_remarks
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.sentences import basis_sentence
from xl_capstaff.planning.settings import Settings
from xl_capstaff.planning.tables.estimates import estimates_table

_OPTIONS = ("model", "lower", "upper", "window", "queue", *MODEL_OPTIONS)


@cell_function(*_OPTIONS, "headings")
def capstaff_fit(
    history: History, *, queue: str | None = None, headings: Sequence[str] = (), **choices: Any
) -> Spill:
    """The estimates of capacity, with standard errors, p-values, 95% intervals and any warnings."""
    settings, queues = settings_for_fit(**choices), chosen_queues(history, queue)
    if headings:
        table = estimates_table(_firm_fit(history, queue, choices))
        return under(headings, table.columns, table.records())
    if len(queues) == 1:
        return _estimates(_fit_of(one_queue(history, queue), settings))
    return _estimates_by_queue({name: _attempt(days, settings) for name, days in queues.items()})


@cell_function(*_OPTIONS)
def capstaff_mu(history: History, *, queue: str | None = None, **choices: Any) -> Spill:
    """What one agent can handle in a day, on average, allowing for the days on which the team slowed down."""
    return [[_firm_fit(history, queue, choices).mu]]


@cell_function(*_OPTIONS)
def capstaff_sigma(history: History, *, queue: str | None = None, **choices: Any) -> Spill:
    """How much one agent's day varies: the standard deviation that goes with CAPSTAFF_MU."""
    return [[_firm_fit(history, queue, choices).sigma]]


@cell_function(*_OPTIONS)
def capstaff_check(history: History, *, queue: str | None = None, **choices: Any) -> Spill:
    """Every warning about the history and its fit, in plain words, and which rows were used."""
    settings, queues = settings_for_fit(**choices), chosen_queues(history, queue)
    remarks = [
        (notice.code, about(name if len(queues) > 1 else None, notice.message))
        for name, days in queues.items()
        for notice in _findings(days, settings)
    ]
    return with_remarks([["Code", "Warning"]], remarks)


@remembered
def _fit_of(history: History, settings: Settings) -> Fit:
    return fit_model(history.latest(settings.window), settings.model, settings.contract, settings.options)


def _attempt(history: History, settings: Settings) -> Fit | NotIdentifiedError:
    try:
        return _fit_of(history, settings)
    except NotIdentifiedError as error:
        return error


def _firm_fit(history: History, queue: str | None, choices: dict[str, Any]) -> Fit:
    """A bare number, or a table under the user's headings, has nowhere to carry a warning."""
    fit = _fit_of(one_queue(history, queue), settings_for_fit(**choices))
    if fit.is_weak:
        raise NotIdentifiedError(
            f"The {fit.model} fit is weak: this history has too few busy days to pin capacity down. "
            'Give "robust" as the model, or use CAPSTAFF_PLAN, which turns to it by itself.'
        )
    return fit


@remembered
def _estimates(fit: Fit) -> Spill:
    remarks = [("warning", notice.message) for notice in fit.warnings]
    remarks += [("note", basis_sentence(fit))] * bool(fit.days.left_out)
    return with_remarks(spill(estimates_table(fit)), remarks)


def _estimates_by_queue(outcomes: dict[str | None, Fit | NotIdentifiedError]) -> Spill:
    """The queue comes last, so that every row still starts with its label."""
    fits = [outcome for outcome in outcomes.values() if isinstance(outcome, Fit)]
    if not fits:
        name, error = next(iter(outcomes.items()))
        raise NotIdentifiedError(f"No queue has an estimate. {about(name, str(error))}")
    headings = _estimates(fits[0])[0]
    rows: Spill = [[*headings, "Queue"]]
    for name, outcome in outcomes.items():
        if isinstance(outcome, Fit):
            table = _estimates(outcome)
        else:
            table = with_remarks([headings], [("no estimate", str(outcome))])
        rows += [[*row, name] for row in table[1:]]
    return rows


@remembered
def _findings(history: History, settings: Settings) -> list[Notice]:
    fit = _attempt(history, settings)
    if isinstance(fit, NotIdentifiedError):
        return [Notice("not_identified", str(fit)), *history.notices]
    shift = capacity_shift(history.latest(settings.window), settings.contract)
    warnings = [notice for notice in (*fit.warnings, shift) if notice] or [Notice("none", "No warnings.")]
    return [*warnings, Notice("days_used", basis_sentence(fit))]
