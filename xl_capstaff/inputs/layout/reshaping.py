"""From a sheet as it is kept to one plain table: a row of headings, and records below it.

The steps: join a date's three columns (`date_parts`), turn dates that run across (`across`), give each
measure a column (`long_table`), find the headings (`header`), join those that take up several rows
(`heading_rows`), and know unnamed dates by sight. Once the columns are taken out (`listing`), `groups` gives
each row its own date and queue, and `clutter` sets aside the rows that are not days.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Grid, NumberedRows, Row, cell_at, clean, is_filled, locate
from xl_capstaff.inputs.layout.across import turned
from xl_capstaff.inputs.layout.date_parts import with_date_parts_joined
from xl_capstaff.inputs.layout.header import Header, all_words, find_header
from xl_capstaff.inputs.layout.header_refusals import no_table
from xl_capstaff.inputs.layout.heading_rows import with_other_rows
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.long_table import spread
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import holds_dates, is_date, is_word, lacks_year, parse_date
from xl_capstaff.inputs.values.labels import says, words_of
from xl_capstaff.inputs.values.numbers import is_number
from xl_capstaff.inputs.vocabulary import words

# Our names for a grid's columns when it has no headings, from its first rows and the columns they fill.
BareNames: TypeAlias = Callable[[NumberedRows, Sequence[int]], Sequence[str] | None]


def top_rows(grid: Grid) -> NumberedRows:
    return list(itertools.islice(grid.filled_rows(), limits.HEADING_ROWS))


def plain_table(
    grid: Grid, form: Form, options: ReadOptions, bare: BareNames | None = None
) -> tuple[Grid, Header]:
    """The grid, reshaped if need be, and its headings."""
    top = top_rows(grid)
    if "date" in form.names and options.headings.get("date") != "":
        grid, top = _with_top(with_date_parts_joined(grid, top), grid, top)
    grid, top = _with_top(turned(grid, top, form, options), grid, top)
    header = find_header(top, form, options)
    if form.across and (header is None or header.missing or not header.all_words):
        grid, top = _with_top(spread(grid, top, form, options), grid, top)
        header = find_header(top, form, options)
    if header:
        grid, header = with_other_rows(grid, header, top, options)
        top = top_rows(grid) if grid.numbers else top
    elif top:
        header = _bare_header(top, bare, form, options)
    if (
        header
        and "date" in form.names
        and "date" not in {*header.positions, *options.headings}
        and form.across
    ):
        header = _with_unnamed_dates(header, [row for number, row in top if number > header.number])
    if header is None or (header.missing and not _names_among_dates(header, top)):
        raise no_table(grid, top, header, form, options)
    return grid, header


def _with_top(grid: Grid, before: Grid, top: NumberedRows) -> tuple[Grid, NumberedRows]:
    """Its first rows are read again only if a step has changed it."""
    return grid, top if grid is before else top_rows(grid)


def records(grid: Grid, header: Header) -> Iterator[tuple[int, Row]]:
    """The filled rows below the headings, up to the limit."""
    below = (each for each in grid.filled_rows() if each[0] > header.number)
    usual = None
    for count, (number, row) in enumerate(below):
        if count == header.form.most_rows:
            raise too_many_rows(grid, header.form)
        usual = usual or len(row)
        if len(row) > len(header.texts):
            check_not_slipped(grid, header, number, row, usual)
        yield number, row


def too_many_rows(grid: Grid, form: Form) -> InputError:
    return limits.too_large(grid.source, f"a {form.noun} can have {form.most_rows:,} rows")


def check_not_slipped(grid: Grid, header: Header, number: int, row: Row, usual: int) -> None:
    """In a text file, a row with too many values has slipped its columns."""
    width = len(header.texts)
    too_long = len(row) > max(width, usual) or any(map(is_filled, row[width:]))
    if too_long and grid.separator and any(is_number(clean(cell)) for cell in row):
        raise InputError(
            f"{locate(grid.source, number)} has {len(row)} values for {width} columns. If a number or "
            f"a name holds a {quoted(grid.separator)}, put it in double quotes; or add the heading."
        )


def _bare_header(
    top: NumberedRows, bare: BareNames | None, form: Form, options: ReadOptions
) -> Header | None:
    # A first row of nothing but words holds headings that we do not know, and their order cannot be trusted.
    if bare is None or options.headings or all_words(top[0][1]):
        return None
    filled = sorted({position for _, row in top for position, cell in enumerate(row) if is_filled(cell)})
    names = bare(top, filled)
    if names is None:
        return None
    positions = {name: [position] for name, position in zip(names, filled, strict=True)}
    return Header(top[0][0] - 1, [""] * (filled[-1] + 1), positions, missing=(), form=form)


def _with_unnamed_dates(header: Header, below: Sequence[Row]) -> Header:
    """Dates are known by sight, whatever their heading. Serial numbers count only under "Day" or "Week"."""
    used = {position for positions in header.positions.values() for position in positions}
    spare = {p: [cell_at(row, p) for row in below] for p in range(len(header.texts)) if p not in used}
    said = {position: set(words_of(header.texts[position])) for position in spare}
    days = [position for position in spare if said[position] and said[position] <= words("heading.day")]
    stamps = [position for position in spare if says(header.texts[position], "event.any_date")]
    periods = [position for position in spare if said[position] & words("heading.week", "heading.month")]
    dated = [
        p
        for p, cells in spare.items()
        if holds_dates(cells) or (p in days + stamps and cells and parse_date(cells[0]))
    ]
    dated = dated or [
        p
        for p in periods
        if spare[p] and all(isinstance(c, float | int) and 40_000 < c < 60_000 for c in spare[p])
    ]
    # A pivot table's first column has the dates among its other labels.
    first = min(p for p in range(len(header.texts)) if p in used or any(c is not None for c in spare[p]))
    dated = dated or [p for p, cells in spare.items() if p == first and sum(map(is_date, cells)) > 1]
    # Passing these over would fit the whole history as undated. Taking them gets the user told what to mend.
    labels = {p: set(cells) for p, cells in spare.items() if p not in periods}
    dated = dated or [
        p for p, cells in labels.items() if sum(map(lacks_year, cells)) > max(len(cells) / 2, 6)
    ]
    if not dated:
        return header
    likeliest = [p for p in dated if p in days] or [p for p in dated if p not in periods] or dated
    return replace(header, positions={**header.positions, "date": likeliest})


def _names_among_dates(header: Header, top: NumberedRows) -> bool:
    """Whether only the agents are missing, and a pivot table may list them in the column of its dates."""
    if list(header.missing) != ["agents"] or "date" not in header.positions:
        return False
    cells = [cell_at(row, header.positions["date"][0]) for number, row in top if number > header.number]
    return sum(map(is_word, cells)) > 1
