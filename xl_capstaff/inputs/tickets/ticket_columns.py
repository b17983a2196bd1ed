"""Which of an export's columns to use. The heading "Resolved" may stand over dates, yes and no, or counts."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from xl_capstaff.inputs.grid import Cell, Grid, cell_at
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.header_refusals import missing_columns, which_column
from xl_capstaff.inputs.layout.headings import Match
from xl_capstaff.inputs.layout.reshaping import records
from xl_capstaff.inputs.layout.ticket_headings import event_in
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import lacks_year, odd_year, parse_date
from xl_capstaff.inputs.values.labels import says, says_no, says_nothing, says_total, says_yes, words_of
from xl_capstaff.inputs.values.numbers import is_number, rough_number
from xl_capstaff.inputs.values.statuses import is_done, says_not_yet
from xl_capstaff.inputs.vocabulary import words

CLOCK = re.compile(
    r"([01]?\d|2[0-3]):\d\d(:\d\d([.,]\d+)?)?(\s?[ap]\.?m\.?)?( ?(z|utc|[+-]\d\d:?\d\d))?", re.IGNORECASE
)

_ENOUGH = 40
_MOST_ROWS_SAMPLED = 5000


@dataclass
class _Choice:
    """What each column may be by its heading, its first cells, and the columns taken so far."""

    texts: Sequence[str]
    offers: dict[int, Mapping[str, Match]]
    samples: dict[int, list[Cell]]
    given: Collection[str]
    positions: dict[str, Sequence[int]]

    def best(
        self, name: str, fits: Callable[[Sequence[Cell]], bool], least: Match = Match.LOOSE
    ) -> list[int]:
        """The free columns with the best heading for `name`, of those whose cells fit."""
        free = [p for p in self.offers if [p] not in self.positions.values() and name not in self.given]
        merits = {
            p: (self.offers[p][name], _plainness(self.texts[p], name))
            for p in free
            if self.offers[p].get(name, 0) >= least and fits(self.samples[p])
        }
        return [p for p in merits if merits[p] == max(merits.values())]

    def take(self, name: str, positions: Sequence[int]) -> None:
        if positions:
            self.positions[name] = positions


def chosen_columns(grid: Grid, header: Header, options: ReadOptions) -> tuple[Header, list[int]]:
    """The header with one position for each name that will be used, and any unused column of counts."""
    chosen = {name: header.positions[name] for name, heading in options.headings.items() if heading}
    taken = {position for positions in chosen.values() for position in positions}
    offers = {p: header.form.recognise(text) for p, text in enumerate(header.texts) if p not in taken}
    samples = _samples(
        grid, header, [p for p in offers if offers[p] or says(header.texts[p], "event.any_time")]
    )
    choice = _Choice(header.texts, offers, samples, options.headings, dict(chosen))
    positions = choice.positions

    choice.take("date", _date(choice))
    choice.take("ticket", choice.best("ticket", bool))
    choice.take("agent", choice.best("agent", bool) or choice.best("agent", lambda _: True))
    choice.take("queue", choice.best("queue", bool))
    if missing := [name for name in header.form.required if name not in positions]:
        raise missing_columns(replace(header, missing=missing), options, grid.source)
    event = event_in(header.texts[positions["date"][0]])
    # A ticket that is resolved and not closed yet still counts.
    choice.take("resolved", choice.best("resolved", _are_marks, event or Match.LOOSE)[:1])
    statuses = choice.best("status", bool, Match.OTHER) or (
        [] if event else choice.best("status", _are_statuses)
    )
    choice.take("status", statuses[:1])
    counts = choice.best("count", _are_counts)
    if "ticket" not in positions:
        choice.take("count", counts)
    choice.take("time", _time(choice))
    choice.take("zone", choice.best("zone", bool)[:1])

    for name, rivals in positions.items():
        if len(rivals) > 1:
            raise which_column(header, name, rivals, grid.source)
    guessed = [name for name in ("date", "count") if name in positions.keys() - chosen.keys()]
    loose = [name for name in guessed if not event_in(header.texts[positions[name][0]])]
    # Salesforce's "Closed" is no count, whatever it holds.
    unused = [
        p for p in counts if header.texts[p].lower() != "closed" and max(map(rough_number, samples[p])) > 1
    ]
    return replace(header, positions=positions, loose=loose), [] if "count" in positions else unused


def _date(choice: _Choice) -> list[int]:
    if found := choice.best("date", _are_dates):
        # A day and its timestamp are one column twice, and the longer tells more.
        if len({tuple(map(parse_date, choice.samples[p])) for p in found}) == 1:
            return [max(found, key=lambda p: len(str(choice.samples[p][0])))]
        return found
    # A message about the cells of the likeliest column is more use than one about headings.
    found = choice.best("date", lambda cells: not (_are_marks(cells) or _are_counts(cells)))
    return [p for p in found if words("event.unrelated").isdisjoint(words_of(choice.texts[p]))]


def _time(choice: _Choice) -> list[int]:
    """A column of times of day that is headed like the date's, or stands next to it."""
    when = choice.positions["date"][0]
    event = event_in(choice.texts[when])
    clocks = [
        p
        for p, cells in choice.samples.items()
        if p != when and "time" not in choice.given and _are_clocks(cells)
    ]
    named = [p for p in clocks if event and event_in(choice.texts[p]) is event]
    return (named or [p for p in clocks if abs(p - when) == 1 and not event_in(choice.texts[p])])[-1:]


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
    others = [cell for cell in cells if cell not in dates and not says_not_yet(cell) and not says_total(cell)]
    serials = [number for cell in dates if (number := rough_number(str(cell).partition(".")[0])) < 1e5]
    return len(dates) > 2 * len(others) and (not serials or max(serials) - min(serials) < 4000)


def _are_marks(cells: Sequence[Cell]) -> bool:
    return 10 * sum(says_yes(cell) or says_no(cell) for cell in cells) > 9 * len(cells) and all(
        says_yes(cell) or says_no(cell) for cell in cells if is_number(cell)
    )


def _are_counts(cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(is_number, cells)) > len(cells)


def _are_statuses(cells: Sequence[Cell]) -> bool:
    return len(set(cells)) <= 10 and any(map(is_done, cells))


def _are_clocks(cells: Sequence[Cell]) -> bool:
    return bool(cells) and all(CLOCK.fullmatch(str(cell)) for cell in cells)
