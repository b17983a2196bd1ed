"""Which of an export's columns to use. The heading "Resolved" may stand over dates, yes and no, or counts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from xl_capstaff.inputs.grid import Cell, Grid, cell_at
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.header_refusals import missing_columns, which_column
from xl_capstaff.inputs.layout.headings import Match
from xl_capstaff.inputs.layout.reshaping import records
from xl_capstaff.inputs.layout.ticket_headings import event_in
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import lacks_year, odd_year, parse_date
from xl_capstaff.inputs.values.labels import says, says_no, says_nothing, says_yes, words_of
from xl_capstaff.inputs.values.numbers import is_number, rough_number
from xl_capstaff.inputs.vocabulary import words

CLOCK = re.compile(
    r"([01]?\d|2[0-3]):\d\d(:\d\d([.,]\d+)?)?(\s?[ap]\.?m\.?)?( ?(z|utc|[+-]\d\d:?\d\d))?", re.IGNORECASE
)

_ENOUGH = 40
_MOST_ROWS_SAMPLED = 5000


def chosen_columns(grid: Grid, header: Header, options: ReadOptions) -> Header:
    """The header with one position for each name that will be used, judged by each column's first cells."""
    chosen = {name: header.positions[name] for name, heading in options.headings.items() if heading}
    taken = {position for positions in chosen.values() for position in positions}
    offers = {p: header.form.recognise(text) for p, text in enumerate(header.texts) if p not in taken}
    clocks = [p for p in offers if says(header.texts[p], "event.any_time") or "date" in offers[p]]
    samples = _samples(grid, header, [p for p in offers if offers[p] or p in clocks])
    positions: dict[str, Sequence[int]] = dict(chosen)

    def choose(name: str, fits: Callable[[Sequence[Cell]], bool], least: Match = Match.LOOSE) -> None:
        if name in options.headings:
            return
        free = [p for p in offers if offers[p].get(name, 0) >= least and [p] not in positions.values()]
        merits = {p: (offers[p][name], _plainness(header.texts[p], name)) for p in free if fits(samples[p])}
        if merits:
            best = [p for p in merits if merits[p] == max(merits.values())]
            positions[name] = best[:1] if name in ("status", "resolved") else best

    choose("date", _are_dates)
    # Failing that, the message about its cells is more use than one about headings.
    if "date" not in positions:
        choose("date", lambda cells: not _are_marks(cells) and not all(map(is_number, cells or [None])))
    for name in ("ticket", "agent", "queue", "status"):
        choose(name, bool)
    if "agent" not in positions:
        choose("agent", lambda _: True)
    if missing := [name for name in header.form.required if name not in positions]:
        raise missing_columns(replace(header, missing=missing), options, grid.source)
    when = positions["date"][0]
    event = event_in(header.texts[when])
    # A ticket that is resolved and not closed yet still counts.
    choose("resolved", _are_marks, event or Match.LOOSE)
    if "ticket" not in positions:
        choose("count", lambda cells: bool(cells) and 2 * sum(map(is_number, cells)) > len(cells))
    beside = [
        p
        for p in clocks
        if p != when and event_in(header.texts[p]) in (event, None) and _are_clocks(samples[p])
    ]
    if "time" not in options.headings and (
        beside := [p for p in beside if abs(p - when) == 1 or event_in(header.texts[p])]
    ):
        positions["time"] = beside[-1:]
    for name, rivals in positions.items():
        if len(rivals) > 1:
            raise which_column(header, name, rivals, grid.source)
    loose = [
        name
        for name in ("date", "count")
        if name not in chosen and name in positions and not event_in(header.texts[positions[name][0]])
    ]
    return replace(header, positions=positions, loose=loose)


def _plainness(heading: str, name: str) -> tuple[bool, bool, int]:
    """Of dates of one event, the last time that it happened, and then the heading with least else in it."""
    said = set(words_of(heading)) if name == "date" else set()
    return "first" not in said, "last" in said, -len(said - words("event.when", "event.subject"))


def _samples(grid: Grid, header: Header, positions: Sequence[int]) -> dict[int, list[Cell]]:
    """The first cells that say something. An export may start with thousands of open tickets."""
    samples: dict[int, list[Cell]] = {position: [] for position in positions}
    wanted = list(positions)
    for count, (_, row) in enumerate(records(grid, header)):
        for position in wanted:
            if not says_nothing(cell := cell_at(row, position)) and cell != header.texts[position]:
                samples[position].append(cell)
        if count % _ENOUGH == 0:
            wanted = [position for position in wanted if len(samples[position]) < _ENOUGH]
        if count == _MOST_ROWS_SAMPLED:
            wanted = [
                p
                for p in wanted
                if not samples[p] and header.form.recognise(header.texts[p]).get("date") is Match.BEST
            ]
        if not wanted:
            break
    return samples


def _are_dates(cells: Sequence[Cell]) -> bool:
    """Seconds to resolution can pass for Excel's dates one by one, but would then be decades apart."""
    dates = [cell for cell in cells if parse_date(cell) or odd_year(cell) or lacks_year(cell)]
    others = [
        cell
        for cell in cells
        if cell not in dates and any(map(str.isdigit, str(cell))) and cell not in (0, "0")
    ]
    serials = [number for cell in dates if (number := rough_number(str(cell).partition(".")[0])) < 1e5]
    return len(dates) > 2 * len(others) and (not serials or max(serials) - min(serials) < 4000)


def _are_marks(cells: Sequence[Cell]) -> bool:
    return 10 * sum(says_yes(cell) or says_no(cell) for cell in cells) > 9 * len(cells) and all(
        says_yes(cell) or says_no(cell) for cell in cells if is_number(cell)
    )


def _are_clocks(cells: Sequence[Cell]) -> bool:
    return bool(cells) and all(CLOCK.fullmatch(str(cell)) for cell in cells)
