"""The table inside a grid: the columns we use, under our names, with the row numbers the user sees."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.rows import LeftOut
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import Cell, Grid, Row, cell_at, is_filled
from xl_capstaff.inputs.layout.agent_column import with_agents_told_apart
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.header_refusals import which_column
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.reshaping import BareNames, plain_table, records
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.labels import read_queues
from xl_capstaff.inputs.values.numbers import is_number

# Each row's first filled cell, which is where a total or a footnote says what it is.
LEAD = "lead"
# The columns that say whose row it is.
KEYS = ("date", "queue", "agent")
# A table can have these and not use them, so rival columns for one are a question only when it is used.
_SELDOM_USED = ("hours", "available")


@dataclass
class Listing:
    """Rows still in play, and what has been set aside or noticed so far.

    `places` counts those rows among all below the headings: a reshaped sheet can repeat a row's number.
    """

    grid: Grid
    rows: list[int]
    columns: dict[str, Column]
    header: Header
    left_out: list[LeftOut] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    places: Sequence[int] = ()
    questions: dict[str, InputError] = field(default_factory=dict)

    @property
    def headed(self) -> bool:
        return any(self.header.texts)

    @property
    def reading(self) -> Reading:
        names = dict.fromkeys((*KEYS, *self.header.form.names))
        columns = [self.columns[name] for name in names if name in self.columns]
        used = tuple((each.name, each.heading) for each in columns if not (each.cells and each.is_empty()))
        return Reading(self.grid.source, self.grid.sheet, used, self.grid.steps)

    def column(self, name: str) -> Column | None:
        """One that is about to be used."""
        if name in self.questions:
            raise self.questions[name]
        return self.columns.get(name)

    def put(self, name: str, cells: Sequence[Cell], heading: str = "") -> None:
        """New cells for a column, or a new column."""
        known = self.columns.get(name) or Column(name, heading, cells, self.rows, self.grid.source)
        self.columns[name] = replace(known, cells=cells)

    def whole_rows(self) -> list[Row]:
        """The rows in play with all their cells, which are read again for this."""
        wanted = set(self.places)
        return [row for place, (_, row) in enumerate(records(self.grid, self.header)) if place in wanted]

    def spare_positions(self) -> list[int]:
        """The columns that have a heading and no use."""
        used = {position for positions in self.header.positions.values() for position in positions}
        return [position for position, text in enumerate(self.header.texts) if text and position not in used]

    def set_aside(self, reasons: Mapping[int, str]) -> None:
        """Move the rows at these indices to `left_out`, unread."""
        if not reasons:
            return
        self.left_out += [LeftOut(self.rows[index], reason) for index, reason in sorted(reasons.items())]
        self.keep([index for index in range(len(self.rows)) if index not in reasons])

    def keep(self, indices: Sequence[int]) -> None:
        self.rows = [self.rows[index] for index in indices]
        self.places = [self.places[index] for index in indices]
        self.columns = {name: column.take(indices, self.rows) for name, column in self.columns.items()}

    def queues(self, column: Column) -> list[str | None]:
        names, notices = read_queues(column)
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

    def did(self, step: str) -> None:
        """Record a step of reshaping, in a sentence for the user."""
        self.grid = self.grid.after(step)

    def notice(self, code: str, message: str, option: str = "", *, queues: Iterable[str | None] = ()) -> None:
        located = f"{self.grid.source}: {message}" if self.grid.source else message
        self.notices.append(Notice(code, located, option, queues=queues))

    def notice_assumed(self, name: str, position: int, wording: tuple[str, str] | None = None) -> None:
        """`wording` is what the column means and a heading that says so, where our name for it does not."""
        meaning, heading = wording or (f"the {name} column", name)
        self.notice(
            "assumed_column",
            f"{self.header.describe(position)} was taken as {meaning}. If that is wrong, head the right one "
            f'"{heading}".',
            f'Or name it with {self.header.form.column_option} {name}="its heading".',
        )


def read_listing(grid: Grid, form: Form, options: ReadOptions, bare: BareNames | None = None) -> Listing:
    grid, header = plain_table(grid, form, options, bare)
    cells: dict[int, list[Cell]] = {p: [] for p in _positions_to_read(header)}
    rows: list[int] = []
    leads: list[Cell] = []
    short: list[int] = []
    last_used, width = max(max(found) for found in header.positions.values()), len(header.texts)
    for number, row in records(grid, header):
        rows.append(number)
        if grid.separator and last_used < len(row) < width:
            short.append(number)
        for position, column in cells.items():
            column.append(cell_at(row, position))
        lead = cell_at(row, 0)
        leads.append(next(filter(is_filled, row)) if lead is None else lead)

    header = replace(header, positions=with_agents_told_apart(header, cells, options))
    lead_column = Column(LEAD, "", leads, rows, grid.source)
    listing = Listing(grid, rows, {LEAD: lead_column}, header, [], [*grid.notices], range(len(rows)))
    if 0 < len(short) <= len(rows) / 10:
        listing.notice(
            "short_rows",
            f"There are fewer values than usual in {listed([f'row {row}' for row in short])}. "
            "Check that none is missing, which would put the others under the wrong headings.",
        )
    for name in header.positions:
        _take_column(listing, name, cells)
    return listing


def _positions_to_read(header: Header) -> set[int]:
    """Those that were named, others that may hold agents, and any without a heading just after an amount."""
    named = {position for positions in header.positions.values() for position in positions}
    lesser = {p for p, text in enumerate(header.texts) if "agents" in header.form.recognise(text)}
    return named | lesser | {p for name in header.positions if (p := _unheaded_after(header, name))}


def _unheaded_after(header: Header, name: str) -> int | None:
    after = header.positions[name][-1] + 1
    is_gap = after < len(header.texts) and not header.texts[after] and any(header.texts[after:])
    return after if is_gap and name in ("agents", "resolved", "target") else None


def _take_column(listing: Listing, name: str, cells: Mapping[int, list[Cell]]) -> None:
    header, positions = listing.header, listing.header.positions[name]
    filled = [p for p in positions if cells[p].count(None) < len(cells[p])] or positions[:1]
    if any(cells[p] != cells[filled[0]] for p in filled):
        listing.questions[name] = which_column(header, name, filled, listing.grid.source)
        if name not in _SELDOM_USED:
            raise listing.questions[name]
    listing.put(name, cells[filled[0]], header.texts[filled[0]])
    if name in header.loose and name not in _SELDOM_USED:
        listing.notice_assumed(name, filled[0])
    beside = cells.get(_unheaded_after(header, name) or -1, [])
    if 2 * sum(map(is_number, beside[:100])) > len(beside[:100]):
        listing.notice(
            "unheaded_column",
            f"The numbers to the right of {header.describe(filled[0])} have no heading, and were not used. "
            "If that heading is merged across both columns, add them up in one.",
        )
