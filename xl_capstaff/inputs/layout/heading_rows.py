"""Headings that take up several rows: merged ones above their parts, and units below.

A merged cell is seen only as a text with blanks to its right, which is all that a range or a CSV file shows.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from xl_capstaff.inputs.grid import Cell, Grid, NumberedRows, Row, cell_at, filled_cells
from xl_capstaff.inputs.layout.header import Header, all_words, as_header
from xl_capstaff.inputs.layout.headings import MEASURES, Form, Match, rescales
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.labels import says, says_total, words_of
from xl_capstaff.inputs.vocabulary import words

_MOST_BELOW = 2


def with_other_rows(
    grid: Grid, header: Header, top: NumberedRows, options: ReadOptions
) -> tuple[Grid, Header]:
    """The header joined to the rows of headings next to it."""
    form, numbers = header.form, [number for number, _ in top]
    first = last = numbers.index(header.number)
    while (
        last - first < _MOST_BELOW and last + 1 < len(top) and _continues(header, top[last + 1][1], options)
    ):
        last += 1
    band = [row for _, row in top[first : last + 1]]
    if len(band) > 1:
        header = _joined(numbers[last], band, form, options)
    above = dict(top).get(numbers[first] - 1, ())
    if above and all_words(above):
        taller = _joined(numbers[last], [above, *band], form, options)
        if _tells_more(taller, header):
            header, band, first = taller, [above, *band], first - 1
        elif len(filled_cells(above)) == 1:
            header = replace(header, title=str(filled_cells(above)[0]))
    if len(band) == 1 or header.missing or not header.all_words:
        return grid, header
    grid = grid.after(f"The headings take up rows {numbers[first]} to {numbers[last]}.")
    return _queues_side_by_side(grid, header, _parts(band), options)


def _continues(header: Header, row: Row, options: ReadOptions) -> bool:
    """Whether the next row below the headings is more of them."""
    if not all_words(row):
        return False
    if header.form.across is None:
        # An open ticket is all words too.
        return bool(header.missing) and not _joined(0, [header.texts, row], header.form, options).missing
    amounts = [p for name in MEASURES for p in header.positions.get(name, ())]
    below = [str(cell) for p in amounts if (cell := cell_at(row, p)) is not None and words_of(str(cell))]
    # A day with no date can be all words too.
    if below and all(says(text, "cell.closed", "cell.absent") for text in below) and len(set(below)) == 1:
        texts = {cell for cell in filled_cells(row) if header.form.recognise(str(cell)) or says_total(cell)}
        return bool(texts - set(below))
    if len(filled_cells(row)) > 1:
        return bool(below or header.missing)
    is_unit = any(text[0] in "([" or set(words_of(text)) <= words("heading.filler") for text in below)
    return is_unit or any(header.form.recognise(text) or rescales(text) for text in below)


def _tells_more(taller: Header, header: Header) -> bool:
    """A title or a note can stand above the headings too, so that row counts only if it settles a doubt."""

    def doubts(each: Header) -> tuple[int, bool, bool]:
        needed = [name for name in MEASURES if name != "hours" or "agents" not in each.positions]
        rivals = any(len(each.positions.get(name, ())) > 1 for name in needed)
        return len(each.missing), rivals, "hours" not in each.positions

    return doubts(taller) < doubts(header) or (doubts(taller) == doubts(header) and doubts(header)[1])


def _parts(band: Sequence[Row], ends_merge: Callable[[str], bool] = lambda _: False) -> list[list[str]]:
    """Each column's texts from the top down. A merged text reaches right, up to one that `ends_merge`."""
    width = max(map(len, band))
    rows = [[cell_at(row, position) for position in range(width)] for row in band]
    for upper, lower in reversed(list(itertools.pairwise(rows))):
        for position in range(1, width):
            is_under = lower[position] is not None and lower[position - 1] is not None
            if upper[position] is None and is_under and not ends_merge(str(lower[position])):
                upper[position] = upper[position - 1]
    return [
        list(dict.fromkeys(str(cell) for cell in column if cell is not None))
        for column in zip(*rows, strict=True)
    ]


def _joined(number: int, band: Sequence[Row], form: Form, options: ReadOptions) -> Header:
    """A merge has been taken too far if it swallows the only heading of a column that is needed."""
    header = _of_parts(number, _parts(band), form, options)
    if missing := set(header.missing):
        columns = _parts(band, lambda text: not missing.isdisjoint(form.recognise(text)))
        return max(header, _of_parts(number, columns, form, options), key=lambda each: -len(each.missing))
    return header


def _of_parts(number: int, columns: Sequence[Sequence[str]], form: Form, options: ReadOptions) -> Header:
    fallbacks = {
        position: part for position, parts in enumerate(columns) if (part := _main_part(parts, form))
    }
    texts = [" ".join(parts) for parts in columns]
    header = as_header(number, texts, form, options, fallbacks) or Header(
        number, texts, {}, form.required, form
    )
    positions = dict(header.positions)
    for name in {*MEASURES} & positions.keys() - options.headings.keys():
        if any(len(columns[position]) > 1 for position in positions[name]):
            # "Resolved" above "E-mail" reads like a whole heading, but is only one of the parts.
            parts = [
                p
                for p in fallbacks
                if name in (form.recognise(header.texts[p]) or form.recognise(fallbacks[p]))
            ]
            positions[name] = _total_or_actual(sorted({*positions[name], *parts}), header.texts)
    return replace(header, positions=positions)


def _total_or_actual(positions: list[int], texts: Sequence[str]) -> list[int]:
    for wanted in ("heading.actual", "cell.total", "heading.whole"):
        positions = [p for p in positions if words(wanted).intersection(words_of(texts[p]))] or positions
    return positions


def _main_part(parts: Sequence[str], form: Form) -> str | None:
    """The highest that names a column, unless another says that the numbers are shares or thousands."""
    known = [part for part in parts if form.recognise(part)]
    if not known or any(map(rescales, parts)):
        return None
    return next((part for part in known if max(form.recognise(part).values()) > Match.LOOSE), known[0])


def _queues_side_by_side(
    grid: Grid, header: Header, parts: Sequence[Sequence[str]], options: ReadOptions
) -> tuple[Grid, Header]:
    """Where each queue has its own agents, output and target under its name, put them below one another."""
    form = header.form
    blocks: dict[str, dict[str, int]] = {}
    names = [name for name in MEASURES if name in header.positions]
    for name in names:
        for position in header.positions[name]:
            queue = " ".join(part for part in parts[position] if part != _main_part(parts[position], form))
            blocks.setdefault(queue, {})[name] = position
    is_even = all(len(header.positions[name]) == len(blocks) for name in names)
    if len(blocks) < 2 or len(names) < 2 or not is_even or "" in blocks or "queue" in header.positions:
        return grid, header
    owned = {position for block in blocks.values() for position in block.values()}
    shared = [position for position in range(len(parts)) if position not in owned]
    first = next(iter(blocks.values()))
    headings: list[Cell] = [header.texts[position] for position in shared]
    headings += ["queue", *(_main_part(parts[first[name]], form) for name in names)]

    def stacked() -> Iterator[tuple[int, Row]]:
        yield header.number, headings
        for number, row in grid.filled_rows():
            for queue, block in blocks.items() if number > header.number else ():
                amounts = [cell_at(row, block[name]) for name in names]
                yield number, [*(cell_at(row, position) for position in shared), queue, *amounts]

    plain = as_header(header.number, headings, form, options)
    if plain is None:
        return grid, header
    return grid.reshaped(stacked(), "Each block of columns was read as a queue."), plain
