"""The table inside a grid: the columns we use, under our names, with the row numbers the user sees."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import LeftOut
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Cell, Grid, Row, cell_at, clean, is_filled, locate
from xl_capstaff.inputs.layout.header import Header, find_header, missing_columns, unnamed_column
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import lacks_year, parse_date
from xl_capstaff.inputs.values.labels import read_queues
from xl_capstaff.inputs.values.numbers import is_number

NumberedRows: TypeAlias = Sequence[tuple[int, Row]]
# Our names for a grid's columns when it has no headings, from its first rows and the columns they fill.
BareNames: TypeAlias = Callable[[NumberedRows, Sequence[int]], Sequence[str] | None]

# Each row's first filled cell, which is where a total or a footnote says what it is.
LEAD = "lead"


@dataclass
class Listing:
    """Rows still in play, and what has been set aside or noticed so far."""

    grid: Grid
    rows: list[int]
    columns: dict[str, Column]
    header: Header
    left_out: list[LeftOut] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    @property
    def headed(self) -> bool:
        return any(self.header.texts)

    def set_aside(self, reasons: dict[int, str]) -> None:
        """Move the rows at these indices to `left_out`, unread."""
        if not reasons:
            return
        self.left_out += [LeftOut(self.rows[index], reason) for index, reason in sorted(reasons.items())]
        self.keep([index for index in range(len(self.rows)) if index not in reasons])

    def keep(self, indices: Sequence[int]) -> None:
        self.rows = [self.rows[index] for index in indices]
        self.columns = {name: column.take(indices, self.rows) for name, column in self.columns.items()}

    def queues(self) -> list[str | None]:
        names, notices = read_queues(self.columns["queue"])
        self.notices += notices
        accented = [name for name in dict.fromkeys(names) if name and not name.isascii()]
        if accented and self.grid.code_page_assumed:
            self.notice(
                "assumed_encoding",
                f"The file is not all UTF-8, so names were read as Western Windows text: "
                f'{quoted(accented[0])}. If that looks wrong, save it from Excel as "CSV UTF-8".',
                "Or give its code page, like --encoding cp1251.",
            )
        return names

    def notice(self, code: str, message: str, option: str = "") -> None:
        located = f"{self.grid.source}: {message}" if self.grid.source else message
        self.notices.append(Notice(code, located, option))

    def notice_assumed(self, header: Header, name: str, position: int) -> None:
        self.notice(
            "assumed_column",
            f"{header.describe(position)} was taken as the {name} column. If that is wrong, head the right "
            f'one "{name}".',
            f'Or name it with {header.form.column_option} {name}="its heading".',
        )


def top_rows(rows: Iterable[tuple[int, Row]]) -> NumberedRows:
    return list(itertools.islice(rows, limits.HEADING_ROWS))


def open_table(
    grid: Grid, form: Form, options: ReadOptions, bare: BareNames | None = None
) -> tuple[Header, Iterator[tuple[int, Row]]]:
    """The headings, and the filled rows below them, which are read as they are asked for."""
    rows = grid.filled_rows()
    top = top_rows(rows)
    if not top:
        raise InputError(f"{grid.source or f'The {form.noun}'} is empty. {_needs(form)}")
    header = find_header(top, form, options) or _bare_header(top, bare, form, options)
    if header is None:
        number, row = top[0]
        texts = [str(cell) for cell in row if is_filled(cell)]
        found = listed([quoted(text) for text in texts], most=8)
        problem = f"{locate(grid.source, number)}: none of {found} is a heading that we know. {_needs(form)}"
        raise unnamed_column(problem, form.required[0], form, texts)
    if header.missing:
        raise missing_columns(header, options, grid.source)
    below = [(number, row) for number, row in top if number > header.number]
    if "date" not in header.positions and "date" not in options.headings and "date" in form.names:
        header = _with_unnamed_dates(header, below)
    return header, _checked(itertools.chain(below, rows), header, grid, form)


def read_listing(grid: Grid, form: Form, options: ReadOptions, bare: BareNames | None = None) -> Listing:
    header, body = open_table(grid, form, options, bare)
    cells: dict[int, list[Cell]] = {p: [] for positions in header.positions.values() for p in positions}
    rows: list[int] = []
    leads: list[Cell] = []
    short: list[int] = []
    last_used, width = max(cells), len(header.texts)
    for number, row in body:
        rows.append(number)
        if grid.separator and last_used < len(row) < width:
            short.append(number)
        for position, column in cells.items():
            column.append(cell_at(row, position))
        lead = cell_at(row, 0)
        leads.append(next(filter(is_filled, row)) if lead is None else lead)

    columns = {LEAD: Column(LEAD, "", leads, rows, grid.source)}
    listing = Listing(grid, rows, columns, header)
    if 0 < len(short) <= len(rows) / 10:
        listing.notice(
            "short_rows",
            f"There are fewer values than usual in {listed([f'row {row}' for row in short])}. "
            "Check that none is missing, which would put the others under the wrong headings.",
        )
    for name, positions in header.positions.items():
        rivals = {p: Column(name, header.texts[p], cells[p], rows, grid.source) for p in positions}
        filled = [p for p in positions if not rivals[p].is_empty()] or positions[:1]
        if any(cells[p] != cells[filled[0]] for p in filled):
            raise which_column(header, name, filled, grid.source)
        columns[name] = rivals[filled[0]]
        if name in header.loose:
            listing.notice_assumed(header, name, filled[0])
    return listing


def which_column(header: Header, name: str, positions: Sequence[int], source: str | None) -> InputError:
    return InputError(
        f"{locate(source, header.number)}: {listed([header.describe(p) for p in positions])} could each be "
        f"the {name} column.",
        "Rename the one you do not mean.",
        option=f"Or choose with {header.form.column_option} {name}=HEADING (or its column letter).",
    )


def holds_dates(rows: NumberedRows, position: int) -> bool:
    """Whether most of a column's cells are plainly dates. A bare number is not, though it could be one."""
    cells = [cell for _, row in rows if (cell := cell_at(row, position)) is not None]
    return 2 * sum(not is_number(cell) and parse_date(cell) is not None for cell in cells) > len(cells)


def _needs(form: Form) -> str:
    columns = "columns" if form.required[1:] else "a column"
    return f"A {form.noun} needs {columns} headed {listed(form.required)}."


def _bare_header(
    top: NumberedRows, bare: BareNames | None, form: Form, options: ReadOptions
) -> Header | None:
    # A first row of nothing but words holds headings that we do not know, and their order cannot be trusted.
    first = [cell_at(top[0][1], position) for position in range(len(top[0][1]))]
    if bare is None or options.headings or all(c is None or _is_word(c) for c in first):
        return None
    filled = sorted({position for _, row in top for position, cell in enumerate(row) if is_filled(cell)})
    names = bare(top, filled)
    if names is None:
        return None
    positions = {name: [position] for name, position in zip(names, filled, strict=True)}
    return Header(top[0][0] - 1, [""] * (filled[-1] + 1), positions, missing=(), form=form)


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and parse_date(cell) is None


def _with_unnamed_dates(header: Header, below: NumberedRows) -> Header:
    """Dates are known by sight, whatever their heading. Serial numbers count only under "Day"."""
    used = {position for positions in header.positions.values() for position in positions}
    dated = [
        position
        for position, text in enumerate(header.texts)
        if position not in used
        and (holds_dates(below, position) or (text.lower() == "day" and _starts_with_date(below, position)))
    ]
    # Passing these over would fit the whole history as undated. Taking them gets the user told what to mend.
    dated = dated or [p for p in range(len(header.texts)) if p not in used and _holds_yearless(below, p)]
    if not dated:
        return header
    days = [position for position in dated if header.texts[position].lower() == "day"] or dated
    return replace(header, positions={**header.positions, "date": days})


def _holds_yearless(rows: NumberedRows, position: int) -> bool:
    """Many different ones: a few may be months (Jan-26) or shifts (9-17)."""
    cells = {cell_at(row, position) for _, row in rows}
    return sum(map(lacks_year, cells)) > max(len(cells) / 2, 6)


def _starts_with_date(rows: NumberedRows, position: int) -> bool:
    return bool(rows) and parse_date(cell_at(rows[0][1], position)) is not None


def _checked(
    rows: Iterator[tuple[int, Row]], header: Header, grid: Grid, form: Form
) -> Iterator[tuple[int, Row]]:
    """The rows, up to the limit. In a text file, a row with too many values has slipped its columns."""
    width = len(header.texts)
    usual = None
    for count, (number, row) in enumerate(rows):
        if count == form.most_rows:
            raise limits.too_large(grid.source, f"a {form.noun} can have {form.most_rows:,} rows")
        usual = usual or len(row)
        too_long = len(row) > width and (len(row) > usual or any(map(is_filled, row[width:])))
        if too_long and grid.separator and any(is_number(clean(cell)) for cell in row):
            raise InputError(
                f"{locate(grid.source, number)} has {len(row)} values for {width} columns. If a number or "
                f"a name holds a {quoted(grid.separator)}, put it in double quotes; or add the heading."
            )
        yield number, row
