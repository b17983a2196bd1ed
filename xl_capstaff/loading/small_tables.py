"""The two tables that a planner writes by hand: each queue's terms, and decisions on days.

Every column is used or refused, since a misspelt heading would otherwise change nothing, in silence.
"""

import contextlib
import functools
import itertools
import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.keywords import Keyword
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import BadCell, Grid, cell_at, column_letters, locate
from xl_capstaff.inputs.layout.headings import Form, Match
from xl_capstaff.inputs.layout.sources import open_grid
from xl_capstaff.inputs.read_options import ReadOptions, Source
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.dates import read_dates
from xl_capstaff.inputs.values.labels import as_name, words_of
from xl_capstaff.inputs.values.numbers import read_numbers
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.queue_terms import QueueTerms, check_queue
from xl_capstaff.planning.setting_rules import Stage, as_people
from xl_capstaff.planning.settings import DECLARED, Settings, settings_of

TermsSource: TypeAlias = "Source | Mapping[str, Mapping[str, object]]"

OWN_SETTINGS = settings_of(Stage.REPORT)
TABLES = {
    "queues": Keyword(
        "A table with a row for each queue that has terms of its own, headed Queue and the names of "
        "settings. A blank takes the general setting.",
        metavar="FILE",
    ),
    "decisions": Keyword(
        "A table of your own numbers and notes, headed Date, Queue, Agents and Note. Agents take the place "
        "of the plan's on that day.",
        metavar="FILE",
    ),
}


def _plain(heading: str) -> str:
    return " ".join(word for word in words_of(heading) if word != "%")


@dataclass(frozen=True)
class _Layout:
    """`headings` has every spelling of each column, with the usual one first. The first column is needed."""

    noun: str
    tab: str
    headings: Mapping[str, tuple[str, ...]]

    @functools.cached_property
    def keys(self) -> dict[str, str]:
        return {_plain(heading): key for key, spellings in self.headings.items() for heading in spellings}

    @property
    def form(self) -> Form:
        def recognise(heading: str) -> dict[str, Match]:
            return {key: Match.OWN} if (key := self.keys.get(_plain(heading))) else {}

        first, *_ = self.headings
        return Form(self.noun, self.tab, tuple(self.headings), (first,), recognise)


_QUEUE, _NOTE = ("Queue", "team", "skill"), ("Note", "notes", "comment", "comments", "reason")
_TERMS = _Layout(
    "list of queues",
    "Queues",
    {"queue": _QUEUE}
    | {each.key: (each.label, each.key, each.cell_name) for each in OWN_SETTINGS}
    | {"note": _NOTE},
)
_DECISIONS = _Layout(
    "list of decisions",
    "Decisions",
    {"date": ("Date", "day"), "queue": _QUEUE, "agents": ("Agents", "override"), "note": _NOTE},
)


def spellings_of(key: str) -> tuple[str, ...]:
    """The headings that a column of the Queues tab may have."""
    return _TERMS.headings[key]


def with_terms(
    settings: Settings, source: "TermsSource | Grid", queues: Collection[str | None], options: ReadOptions
) -> tuple[Settings, list[Notice]]:
    """`settings` with each queue's own, and a notice of any reading that was assumed."""
    with _grid(_as_grid(source) if isinstance(source, Mapping) else source, _TERMS, options) as grid:
        columns = _columns(grid, _TERMS)
    names, own = columns.pop("queue"), {key: column for key, column in columns.items() if key != "note"}
    money = [column for key, column in own.items() if DECLARED[key].is_amount]
    amounts, notices = read_numbers(money, options.decimal, grid.separator)
    terms: dict[str, dict[str, object]] = {}
    for index, (row, cell) in enumerate(zip(names.rows, names.cells, strict=True)):
        where = locate(grid.source, row)
        typed = {
            key: float(amounts[key][index]) if key in amounts else column.cells[index]
            for key, column in own.items()
            if column.cells[index] is not None
        }
        if cell is None and typed:
            raise InputError(f"{where} has terms but no queue.", "Type the queue's name, or clear the row.")
        if cell is None:
            continue
        check_queue(name := as_name(cell), queues, where)
        if queue_key(name) in map(queue_key, terms):
            raise InputError(f"{where}: {quoted(name)} has a row already.", "Keep one row for each queue.")
        try:
            checked = settings.changed(**typed).values  # type: ignore[arg-type]
        except InputError as error:
            raise error.reworded(before=f"{where}, queue {quoted(name)}:") from None
        terms[name] = {key: checked[key] for key in typed}
    return settings.changed(queues=QueueTerms.from_mapping(terms)), notices


def read_decisions(
    source: "Source | Grid", queues: Collection[str | None], options: ReadOptions
) -> tuple[tuple[Decision, ...], list[Notice]]:
    with _grid(source, _DECISIONS, options) as grid:
        columns = _columns(grid, _DECISIONS)
    dates, notices = read_dates(columns["date"], options.date_order, grid.date1904)
    decisions = []
    for index, (row, date) in enumerate(zip(columns["date"].rows, dates.tolist(), strict=True)):
        where = locate(grid.source, row)
        queue, agents, note = (
            columns[key].cells[index] if key in columns else None for key in ("queue", "agents", "note")
        )
        if agents is None and note is None:
            continue
        if date is None:
            raise InputError(f"{where} has no date.", "Type the day that it is for, or clear the row.")
        if queue is not None:
            check_queue(as_name(queue), queues, where)
        elif agents is not None and len(queues) > 1:
            raise InputError(f"{where} has agents but no queue.", "Type the queue that they are for.")
        team = None if agents is None else as_people(agents, f"{where}: agents", most=math.inf)
        name, text = (None if cell is None else as_name(cell) for cell in (queue, note))
        decisions.append(Decision(date, name, team, text, where))
    return tuple(decisions), notices


def holds_terms(grid: Grid) -> bool:
    """Whether a tab that nobody pointed at looks like a list of queues, with rows."""
    top = list(itertools.islice(grid.filled_rows(), 10))
    headings = ({_TERMS.keys.get(_plain(str(cell))) for cell in row} for _, row in top[:-1])
    return any("queue" in keys and not keys.isdisjoint(DECLARED) for keys in headings)


def _as_grid(terms: Mapping[str, Mapping[str, object]]) -> Grid:
    if not all(isinstance(own, Mapping) for own in terms.values()):
        raise InputError('queues must give each queue its settings, like {"Mail": {"service_level": 0.9}}.')
    keys = list(dict.fromkeys(key for own in terms.values() for key in own))
    rows = [[name, *map(own.get, keys)] for name, own in terms.items()]
    return Grid([["queue", *keys], *rows], "queues", first_row=0)  # type: ignore[list-item]


@contextlib.contextmanager
def _grid(source: "Source | Grid", layout: _Layout, options: ReadOptions) -> Iterator[Grid]:
    if isinstance(source, Grid):
        yield source
    else:
        with open_grid(source, layout.form, ReadOptions(encoding=options.encoding)) as grid:
            yield grid


def _columns(grid: Grid, layout: _Layout) -> dict[str, Column]:
    """Those that hold anything, and the first. What stands above the headings is a title."""
    rows, (first, (label, *_)) = list(grid.filled_rows()), next(iter(layout.headings.items()))
    if not rows:
        return {first: Column(first, label, [], [], grid.source)}
    named = ([layout.keys.get(_plain(str(cell))) for cell in row] for _, row in rows)
    top = next((index for index, keys in enumerate(named) if first in keys), None)
    if top is None:
        usual = [spellings[0] for spellings in layout.headings.values()]
        raise InputError(
            f"{grid.source or f'The {layout.noun}'} has no column headed {label}.",
            f"Put headings above its rows, such as {listed(usual[:4])}.",
        )
    (number, headings), below = rows[top], rows[top + 1 :]
    where, columns = locate(grid.source, number), dict[str, Column]()
    for position in range(max(len(row) for _, row in rows[top:])):
        heading, cells = str(cell_at(headings, position) or ""), [cell_at(row, position) for _, row in below]
        key = layout.keys.get(_plain(heading))
        if key != first and cells.count(None) == len(cells):
            continue
        if key is None:
            raise _unknown_heading(heading, position, where, layout)
        if key in columns:
            raise InputError(f"{where}: two columns are for {layout.headings[key][0]}.", "Keep one of them.")
        columns[key] = Column(key, heading, cells, [row for row, _ in below], grid.source)
        if bad := next((cell for cell in cells if isinstance(cell, BadCell)), None):
            raise columns[key].refusal(bad, "")
    return columns


def _unknown_heading(heading: str, position: int, where: str, layout: _Layout) -> InputError:
    import difflib

    if not heading:
        return InputError(f"{where}: column {column_letters(position)} has no heading.", "Give it one.")
    nearest = [layout.keys[each] for each in difflib.get_close_matches(_plain(heading), layout.keys, 1)]
    choices = [layout.headings[key][0] for key in nearest or layout.headings]
    return InputError(
        f"{where}: a {layout.noun} has no column {quoted(heading)}.",
        f"Did you mean {choices[0]}?" if nearest else f"Use {listed(choices, 99, 'or')}.",
    )
