"""The one loader. It honours each option or refuses it."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice, Progress, silent
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.past_targets import joined_if_lacking
from xl_capstaff.inputs.day_tables.targets_table import NoTargetsError, targets_from_grid
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.layout.headings import HISTORY, TARGETS, Form
from xl_capstaff.inputs.layout.sheet_choice import chosen_grid, with_other_sheets
from xl_capstaff.inputs.layout.sources import workbook_in
from xl_capstaff.inputs.read import history_from_source, past_targets, targets_from_source
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadKeywords, ReadOptions, Source
from xl_capstaff.loading.planning_workbook import (
    FORMAT,
    OPTIONAL_TABS,
    NamedCells,
    ReadOnlyBook,
    check_format,
    input_tab,
    optional_tabs,
    read_settings,
)
from xl_capstaff.loading.small_tables import holds_terms, read_decisions, with_terms
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.estimate import Estimate, estimate
from xl_capstaff.planning.plan import Plan, make_plan
from xl_capstaff.planning.queue_terms import QueueTerms
from xl_capstaff.planning.queues import days_of
from xl_capstaff.planning.settings import Settings, unpacked

HistorySource: TypeAlias = "History | Source"
TargetsSource: TypeAlias = "Targets | Source | ArrayLike"

# For a caller who has only settings or targets to load.
NO_HISTORY = History([], [], [])
_USUAL = Settings()
_FOR_HISTORY_ALONE = ("sheet", "columns", "shift_hours", "time_zone", "past_targets")
# A tab that is called Queues, but is the user's own.
_STRAY, _BY_FLAG = "stray Queues", "Or name this file with --queues."


@dataclass(frozen=True, eq=False)
class Inputs:
    """`every_day` says that nobody chose a window: a fit then takes every day, though a plan does not."""

    history: History
    targets: Targets | None
    settings: Settings
    every_day: bool = False
    decisions: tuple[Decision, ...] = ()

    @property
    def fit_settings(self) -> Settings:
        return self.settings.without_window() if self.every_day else self.settings

    def plan(
        self, progress: Progress = silent, estimator: Callable[[History, Settings], Estimate] = estimate
    ) -> Plan:
        return make_plan(self.history, self.targets, self.settings, progress, estimator, self.decisions)


def load(
    history: HistorySource,
    targets: "TargetsSource | None" = None,
    /,
    *,
    takes_targets: bool = True,
    **options: Any,
) -> Inputs:
    """`options` are the keywords of `Settings` and the reader, `settings`, `queue` and the `TABLES`.

    Keywords win over `settings`, and that over a planning workbook's own. So do the tables over its tabs.
    A queue's own terms win over all the general settings.
    """
    reading = {
        key: value for key in ReadKeywords.__annotations__ if (value := options.pop(key, None)) is not None
    }
    past = ReadOptions(**reading)
    coming = past.for_other_file(options.pop("targets_sheet", None), options.pop("targets_columns", None))
    base, queue = options.pop("settings", None), options.pop("queue", None)
    if not isinstance(base, Settings | None):
        raise InputError("settings must be a Settings, like Settings(service_level=0.9).")
    given = {tab: table for tab in OPTIONAL_TABS if (table := options.pop(tab.lower(), None)) is not None}
    if base and base.queues:
        given.setdefault("Queues", base.queues)
    changes = (base.values if base else {}) | unpacked(options)

    if isinstance(history, History):
        _refuse_unused(reading, _FOR_HISTORY_ALONE if _is_table(targets) else tuple(reading))
        own = None if targets is None else _as_targets(targets, coming)
        inputs, tabs = _with_settings(history, own, changes), dict[str, Grid]()
    else:
        inputs, tabs = _from_source(history, targets, past, coming, changes, takes_targets)
    reads_targets = inputs.targets is not None if targets is None else _is_table(targets)
    if (coming.sheet is not None or coming.headings) and not reads_targets:
        flag = TARGETS.sheet_option if coming.sheet is not None else TARGETS.column_option
        raise InputError(
            f"No table of targets is read here, so {flag} has nothing to apply to.", "Leave it out."
        )
    if not takes_targets:
        tabs.pop("Decisions", None)
    inputs = _with_tables(inputs, tabs | given, past)
    return inputs if queue is None else _of_queue(inputs, str(queue), takes_targets)


def load_book(book: NamedCells) -> Inputs:
    """A planning workbook that is being refreshed.

    A tab is read whole, so rows count even where its Table has not grown to take them in.
    """
    history, targets = _input_grid(book, HISTORY), _input_grid(book, TARGETS)
    return load_tabs(history, targets, read_settings(book, {}), _small_tabs(book))


def load_tabs(history: Grid, targets: Grid, settings: Settings, others: Mapping[str, Grid]) -> Inputs:
    """`others` has any of the optional tabs, by the name that it starts with."""
    days = _days(
        lambda past: history_from_grid(history, headed=True, targets=past),
        lambda _: _targets_if_any(targets, AUTOMATIC),
    )
    return _with_tables(Inputs(*days, settings), others, AUTOMATIC)


def _days(
    history: Callable[[Targets | None], History],
    targets: Callable[[History | None], Targets | None],
    takes_targets: bool = True,
) -> tuple[History, Targets | None]:
    """A history with no targets of its own takes them from the others, whose later days are then planned."""
    days, is_joined = joined_if_lacking(history, lambda: targets(None))
    if not takes_targets:
        return days, None
    return days, days.upcoming if is_joined else targets(days)


def _input_grid(book: NamedCells, form: Form) -> Grid:
    """With a warning where the tab has been copied: these are the names that Excel and LibreOffice give."""
    tab = input_tab(book, form.tab)
    copies = [quoted(name) for name in (f"{tab} (2)", f"{tab} (3)", f"{tab}_2") if book.has_sheet(name)]
    return with_other_sheets(book.grid(tab), copies, form)


def _small_tabs(book: NamedCells) -> dict[str, Grid]:
    tabs = optional_tabs(book)
    if "Queues" not in tabs and book.has_sheet("Queues"):
        tabs[_STRAY] = "Queues"
    return {tab: book.grid(sheet) for tab, sheet in tabs.items()}


def _with_tables(inputs: Inputs, tables: Mapping[str, Any], options: ReadOptions) -> Inputs:
    if not tables:
        return inputs
    history, settings, decisions, notices = inputs.history, inputs.settings, inputs.decisions, list[Notice]()
    days = (history, history.upcoming if inputs.targets is None else inputs.targets)
    names = {queue_key(name): name for each in days if each is not None for name in each.by_queue() if name}
    if isinstance(terms := tables.get("Queues"), QueueTerms):
        settings = settings.changed(queues=terms)
    elif terms is not None:
        settings, notices = with_terms(settings, terms, names.values(), options)
    elif _STRAY in tables and holds_terms(tables[_STRAY]):
        message = "The terms on the tab Queues were not used, as it is not a planning workbook's own tab."
        notices = [
            Notice("queues_unused", f"{message} capstaff upgrade or capstaff new makes one.", _BY_FLAG)
        ]
    if "Decisions" in tables:
        decisions, more = read_decisions(tables["Decisions"], names.values(), options)
        notices += more
    history = history.noting(*notices) if notices else history
    return replace(inputs, history=history, settings=settings, decisions=decisions)


def _from_source(
    source: Source,
    given: "TargetsSource | None",
    past: ReadOptions,
    coming: ReadOptions,
    changes: Mapping[str, Any],
    takes_targets: bool,
) -> tuple[Inputs, dict[str, Grid]]:
    """With its optional tabs. `given` targets win over the source's own."""
    with workbook_in(source) as file:
        book = ReadOnlyBook(file) if file else None
        plan = book if book and book.is_planning_workbook else None
        if plan and plan.area(FORMAT):
            check_format(plan)

        def history(targets: Targets | None) -> History:
            if plan is None:
                return history_from_source(source, past, targets)
            grid = _tab(plan, HISTORY, past)
            return history_from_grid(grid, past, headed=True, targets=targets or past_targets(past))

        def targets(days: History | None) -> Targets | None:
            if given is not None:
                return _as_targets(given, coming)
            if plan:
                return _targets_if_any(_tab(plan, TARGETS, coming), coming)
            if coming.sheet is not None:
                return targets_from_source(source, coming)
            sheet = file.find(TARGETS.tab) if file else None
            if not (file and sheet) or (days is not None and (days.upcoming or _is_on(days, sheet.name))):
                return None
            return _targets_if_any(
                file.grid(sheet) if sheet.hidden else chosen_grid(file, TARGETS, coming), coming
            )

        days = _days(history, targets, takes_targets or given is not None)
        inputs = Inputs(*days, read_settings(plan, changes)) if plan else _with_settings(*days, changes)
        return inputs, _small_tabs(book) if book else {}


def _is_on(days: History, sheet: str) -> bool:
    return days.reading is not None and days.reading.sheet == sheet


def _tab(book: ReadOnlyBook, form: Form, options: ReadOptions) -> Grid:
    return (
        _input_grid(book, form) if options.sheet is None else book.grid(book.file.named(options.sheet).name)
    )


def _with_settings(history: History, targets: Targets | None, changes: Mapping[str, Any]) -> Inputs:
    return Inputs(history, targets, Settings(**changes) if changes else _USUAL, "window" not in changes)


def _targets_if_any(grid: Grid, options: ReadOptions) -> Targets | None:
    try:
        return targets_from_grid(grid, options)
    except NoTargetsError:
        if options.sheet is not None:
            raise
        return None


def _is_table(targets: object) -> bool:
    """A file, a DataFrame, or a Series whose index may hold the dates."""
    if hasattr(targets, "to_frame") and hasattr(targets, "index"):
        return targets.index.dtype.kind not in "iu"
    return isinstance(targets, str | os.PathLike) or hasattr(targets, "columns")


def _as_targets(targets: Any, options: ReadOptions) -> Targets:
    if _is_table(targets):
        return targets_from_source(
            targets.to_frame("target") if hasattr(targets, "to_frame") else targets, options
        )
    return (
        targets if isinstance(targets, Targets) else Targets([targets] if np.isscalar(targets) else targets)
    )


def _refuse_unused(reading: Mapping[str, object], keys: tuple[str, ...]) -> None:
    for key in keys:
        if key in reading:
            raise InputError(
                f"{key} is for reading a file or a DataFrame, and this history is not read from one.",
                "Leave it out.",
            )


def _of_queue(inputs: Inputs, queue: str, takes_targets: bool) -> Inputs:
    history = days_of(queue, inputs.history, "The history has")
    targets = inputs.history.upcoming if inputs.targets is None else inputs.targets
    if takes_targets and targets is not None and targets.queues is not None:
        targets = days_of(queue, targets, "The targets have")
    return replace(inputs, history=history, targets=targets)
