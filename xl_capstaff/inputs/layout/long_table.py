"""A table with a row for each date and measure (Date, Metric, Value), spread to a column for each measure."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Cell, Grid, NumberedRows, Row, cell_at, filled_cells
from xl_capstaff.inputs.layout.header import all_words, as_header
from xl_capstaff.inputs.layout.headings import Form, Match, names_amount, with_unit
from xl_capstaff.inputs.layout.ticket_headings import recognise_ticket
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import holds_dates
from xl_capstaff.inputs.values.labels import says
from xl_capstaff.inputs.values.numbers import is_number

_STEP = "Each day's measures were read as one row, which has the number of the first."
_MOST_MEASURES = 200


def spread(grid: Grid, top: NumberedRows, form: Form, options: ReadOptions) -> Grid:
    """The grid as it is, unless one column holds our headings, and one other their numbers."""
    start = next((i for i, (_, row) in enumerate(top) if all_words(row) and len(filled_cells(row)) > 2), None)
    if start is None:
        return grid
    number, headings = top[start]
    header = as_header(number, headings, form, options)
    named = header.positions if header else {}
    columns = {p: [cell_at(row, p) for _, row in top[start + 1 :]] for p in range(len(headings))}
    keys = {p for name in ("date", "queue", "agent") for p in named.get(name, ())}
    keys |= {p for p, cells in columns.items() if holds_dates(cells)}
    free = {p: cells for p, cells in columns.items() if p not in keys}
    labels = [p for p, cells in free.items() if sum(names_amount(cell, options) for cell in cells) > 1]
    values = [p for p, cells in free.items() if 2 * sum(map(is_number, cells)) > len(cells)]
    values = [p for p in values if says(headings[p], "heading.value")] or values
    if not keys or len(labels) != 1 or len(values) != 1:
        return grid
    if _are_tickets(headings[labels[0]], headings[values[0]]):
        return grid
    rows = list(itertools.islice(grid.filled_rows(), start + 1, start + form.most_rows + 2))
    if len(rows) > form.most_rows:
        raise limits.too_large(grid.source, f"a {form.noun} can have {form.most_rows:,} rows")
    unit = next((p for p in free if says(headings[p], "heading.unit")), len(headings))
    measures = [with_unit(cell_at(row, labels[0]), cell_at(row, unit), form) for _, row in rows]
    if len(set(measures)) > _MOST_MEASURES:
        return grid
    others = [p for p in free if p not in (labels[0], values[0], unit)]
    return grid.reshaped(_wide_rows(top[start], rows, measures, sorted(keys), others, values[0]), _STEP)


def _are_tickets(label: Cell, value: Cell) -> bool:
    """A ticket's status, such as "Solved", is no measure, and its number no amount of it."""
    labels, values = (recognise_ticket(str(heading or "")) for heading in (label, value))
    if says(value, "heading.value") or "count" in values:
        return False
    return "status" in labels or values.get("ticket") is Match.OWN


def _wide_rows(
    head: tuple[int, Row],
    rows: NumberedRows,
    measures: Sequence[str],
    keys: Sequence[int],
    others: Sequence[int],
    value: int,
) -> Iterator[tuple[int, Row]]:
    """A measure that a day has twice starts a second row for it, which the reader then speaks of."""
    whose = zip(*(_filled_down([cell_at(row, p) for _, row in rows]) for p in keys), strict=True)
    seen = Counter[object]()
    days: dict[tuple[tuple[Cell, ...], int], tuple[int, dict[int | str, Cell]]] = {}
    for (number, row), key, measure in zip(rows, whose, measures, strict=True):
        seen[key, measure] += 1
        _, cells = days.setdefault((key, seen[key, measure]), (number, {}))
        cells[measure] = cell_at(row, value)
        cells |= {p: cell for p in others if (cell := cell_at(row, p)) is not None}
    names = list(dict.fromkeys(measures))
    # The columns that stay keep their letters, for messages and options.
    places = range(len(head[1]))
    yield head[0], [*(head[1][p] if p in (*keys, *others) else None for p in places), *names]
    for (key, _), (number, cells) in days.items():
        cells.update(zip(keys, key, strict=True))
        yield number, [*map(cells.get, places), *map(cells.get, names)]


def _filled_down(cells: list[Cell]) -> list[Cell]:
    """Only where each value is shown once for its group: a lone blank may be a slip."""
    if 3 * cells.count(None) < len(cells):
        return cells
    above: Cell = None
    return [above := above if cell is None else cell for cell in cells]
