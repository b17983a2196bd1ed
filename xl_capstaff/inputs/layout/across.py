"""A table whose dates run across the top, turned so that they run down."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Cell, Grid, NumberedRows, Row, cell_at, filled_cells
from xl_capstaff.inputs.layout.header import all_words
from xl_capstaff.inputs.layout.headings import Form, names_amount, recognise_daily, with_unit
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import holds_dates, is_date, is_word, lacks_year, parse_date
from xl_capstaff.inputs.values.labels import says_total
from xl_capstaff.inputs.values.numbers import is_number

_MOST_TITLES = 20
_STEP = "The dates run across, so each column was read as a row."


@dataclass
class _Block:
    """A row of dates, and the rows below it by their labels and then by their heading."""

    dates: Row
    groups: dict[tuple[Cell, ...], dict[tuple[str, int], Row]] = field(default_factory=dict)

    def add(self, labels: Sequence[Cell], heading: str, row: Row) -> None:
        """A heading that comes twice makes two columns, which the reader then asks about."""
        group = self.groups.setdefault(tuple(labels), {})
        group[heading, sum(known == heading for known, _ in group)] = row


def turned(grid: Grid, top: NumberedRows, form: Form, options: ReadOptions) -> Grid:
    """The grid as it is, unless it has labels down its left and dates along its top.

    The labels may be our headings, queues or agents, and the dates may start again further down.
    """
    highest = top[:_MOST_TITLES] if form.across else ()
    found = next(
        ((i, start) for i, (_, row) in enumerate(highest) if (start := _first_date(row, form))), None
    )
    if found is None:
        return grid
    index, start = found
    below = [row for _, row in top[index + 1 :]]
    parts = below[0] if below and _names_parts(below[0], start, form) else None
    if not _is_across(below[bool(parts) :], start, form):
        return grid
    rows = [row for _, row in itertools.islice(grid.filled_rows(), index, form.most_rows)]
    headings = [cell_at(rows[0], p) or cell_at(parts or (), p) for p in range(start)]
    titles = [str(cell) for _, row in top[: index + 1] for cell in filled_cells(row[:start])]
    which = None if parts else _column_of_headings(below, headings, form, options)
    if which is not None:
        rows = _with_units_joined(rows, start, which, form)
    blocks = _blocks(rows, start, which, _sole_heading(titles, form, options), form)
    source = f"{grid.source or form.tab} (read across)"
    if sum(len(block.dates) * len(block.groups) for block in blocks) > form.most_rows:
        raise limits.too_large(source, f"a {form.noun} can have {form.most_rows:,} rows")
    labels = [None, *(heading for position, heading in enumerate(headings) if position != which)]
    plain = _plain_rows(
        [*map(_with_parts_apart, blocks, itertools.repeat(start))] if parts else blocks, start, labels, form
    )
    return replace(grid.reshaped(plain, _STEP), source=source)


def _first_date(row: Row, form: Form) -> int | None:
    """Where the dates start, in a row that is mostly dates and has room for labels before them."""
    cells = [cell_at(row, position) for position in range(len(row))]
    says_date = any(isinstance(cell, str) and "date" in form.recognise(cell) for cell in cells[:3])
    dated = [
        p
        for p, cell in enumerate(cells)
        if is_date(cell) or lacks_year(cell) or (says_date and parse_date(cell))
    ]
    if len({cells[p] for p in dated}) < 2 or 2 * len(dated) <= len(filled_cells(cells[dated[0] :])):
        return None
    return None if any(is_number(cells[p]) for p in set(range(len(cells))) - set(dated)) else dated[0]


def _names_parts(row: Row, start: int, form: Form) -> bool:
    """Whether each date has several columns, headed agents, resolved and so on."""
    texts = [str(cell) for cell in filled_cells(row[start:])]
    return all_words(row) and 2 * len(set(texts)) <= len(texts) and any(map(form.recognise, texts))


def _is_across(below: Sequence[Row], start: int, form: Form) -> bool:
    """Two dates in a title, or a table with several columns of dates, are not."""
    for row in below[:5]:
        if all_words(row) and any(form.recognise(str(cell)) for cell in filled_cells(row[start:])):
            return False
    runs_down = any(holds_dates(cell_at(row, position) for row in below) for position in range(start + 1))
    return not runs_down and any(filled_cells(row[start:]) for row in below)


def _column_of_headings(below: Sequence[Row], corner: Row, form: Form, options: ReadOptions) -> int | None:
    """Which of the columns of labels says what each row's numbers are. `corner` has their own headings."""
    free = [
        p for p, heading in enumerate(corner) if not form.recognise(str(heading)).keys() & {"agent", "queue"}
    ]
    labels = {p: {cell_at(row, p) for row in below} for p in reversed(free)}
    counts = {p: sum(names_amount(cell, options) for cell in cells) for p, cells in labels.items()}
    best = max(counts, key=counts.__getitem__, default=None)
    # A history needs several headings, so unless its rows are said to be agents, they are those.
    must_have = "resolved" in form.required and len(free) == len(corner)
    return best if best is not None and (counts[best] or must_have) else None


def _with_units_joined(rows: list[Row], start: int, which: int, form: Form) -> list[Row]:
    """A label that only ever changes with the heading is its unit or its section, and not a queue."""
    for position in set(range(start)) - {which}:
        labels = {(cell_at(row, which), cell_at(row, position)) for row in rows if not _first_date(row, form)}
        units = {heading: label for heading, label in labels if heading and label}
        is_unit = len(units) == sum(bool(heading and label) for heading, label in labels)
        if is_unit and len(units) > 1 and not _is_queue(cell_at(rows[0], position), form):
            rows = [_with_unit(row, which, position, form) for row in rows]
    return rows


def _with_unit(row: Row, which: int, position: int, form: Form) -> Row:
    cells = [*row, *[None] * (max(which, position) + 1 - len(row))]
    cells[which], cells[position] = with_unit(cell_at(row, which), cell_at(row, position), form), None
    return cells


def _sole_heading(titles: Sequence[str], form: Form, options: ReadOptions) -> str:
    """What the numbers are where no label says: a pivot table has that in its corner."""
    for title in reversed(titles):
        if (named := form.recognise(title).keys()) and named <= {"hours", "resolved", "target"} & {
            *form.names
        }:
            return title
    return "hours" if form.across == "agents" and options.shift_hours else str(form.across)


def _blocks(rows: Sequence[Row], start: int, which: int | None, sole: str, form: Form) -> list[_Block]:
    """A blank label repeats the one above, and a label alone in its row heads the rows below."""
    blocks: list[_Block] = []
    section: Cell = None
    above: list[Cell] = [None] * start
    for row in rows:
        if not blocks or _first_date(row, form) == start:
            blocks.append(_Block(row))
            continue
        labels = [cell_at(row, position) for position in range(start)]
        heading = sole if which is None else str(labels[which] or "")
        if not filled_cells(row[start:]) and not (which is not None and form.recognise(heading)):
            is_section = which is not None and len(filled_cells(labels)) == 1
            section = filled_cells(labels)[0] if is_section else section
            continue
        first = next((position for position, cell in enumerate(labels) if cell is not None), 0)
        labels[:first] = above[:first]
        above = labels
        if which is None and form.across == "resolved" and "target" in recognise_daily(str(labels[-1])):
            # A row of targets among the agents' rows is the whole day's.
            blocks[-1].add([section, *labels[:-1], "Total"], str(labels[-1]), row)
            continue
        keys = [section, *(cell for position, cell in enumerate(labels) if position != which)]
        is_total = which is None and says_total(labels[first]) and labels[first + 1 :].count(None) > 0
        if not is_total:
            blocks[-1].add(keys, heading, row)
    return blocks


def _with_parts_apart(block: _Block, start: int) -> _Block:
    """Its first row names each date's columns. Every value moves under its date, in a row for its name."""
    (_, first), *groups = block.groups.items()
    names, *more = first.values()
    if more:
        groups.insert(0, (next(iter(block.groups)), {("", 0): more[0]}))
    dates = [cell_at(block.dates, position) for position in range(len(names))]
    owners = list(range(len(dates)))
    for position in range(start + 1, len(dates)):
        if dates[position] in (None, dates[position - 1]):
            owners[position] = owners[position - 1]
    apart = _Block([date if owners[position] == position else None for position, date in enumerate(dates)])
    for labels, group in groups:
        for row in group.values():
            for name in dict.fromkeys(filled_cells(names[start:])):
                cells = {
                    owners[p]: cell_at(row, p) for p in range(start, len(names)) if cell_at(names, p) == name
                }
                apart.add(labels, str(name), [cells.get(position) for position in range(len(names))])
    return apart


def _plain_rows(
    blocks: Sequence[_Block], start: int, labels: Sequence[Cell], form: Form
) -> Iterator[tuple[int, Row]]:
    """Each is numbered as its column, counting on from one block of dates to the next."""
    groups = [(key, group) for block in blocks for key, group in block.groups.items()]
    measures = list(dict.fromkeys(heading for _, group in groups for heading in group))
    kept = [
        p for p in range(len(labels)) if len({key[p] for key, _ in groups}) > 1 or _is_queue(labels[p], form)
    ]
    yield (
        start,
        ["date", *(_label_heading(labels[p], form, measures) for p in kept), *(text for text, _ in measures)],
    )
    done = start
    for block in blocks:
        width = max(
            map(len, [block.dates, *(row for group in block.groups.values() for row in group.values())])
        )
        for position in range(start, width):
            done += 1
            for key, group in block.groups.items():
                values = [cell_at(group.get(heading, ()), position) for heading in measures]
                if (date := cell_at(block.dates, position)) is not None or filled_cells(values):
                    yield done, [date, *(key[p] for p in kept), *values]


def _is_queue(heading: Cell, form: Form) -> bool:
    return "queue" in form.recognise(str(heading))


def _label_heading(heading: Cell, form: Form, measures: Sequence[tuple[str, int]]) -> Cell:
    """Labels with no heading of their own are queues, or agents where nothing else gives their number."""
    if is_word(heading) and form.recognise(str(heading)).keys() & {"queue", "agent"}:
        return heading
    if "agent" in form.required:
        return "agent"
    counted = any("agents" in form.recognise(text) for text, _ in measures)
    return "name" if "agents" in form.required and not counted else "queue"
