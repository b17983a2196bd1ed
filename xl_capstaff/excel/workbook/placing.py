"""Putting a result table where its names point, without writing over anything of the user's."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.workbook.layout import ESSENTIAL, FORMAT_1_KEYS, Block
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, padded
from xl_capstaff.loading.planning_workbook import find, own_area


@dataclass(frozen=True)
class Placement:
    """A checked intention to write. `areas` has each column as it stands, heading included, by its index."""

    block: Block
    areas: Mapping[int, Area]
    rows: Rows
    shown: Sequence[bool]
    was_shown: Sequence[bool]
    users_cells: frozenset[Area]

    def carry_out(self, book: Book) -> None:
        height = _reach(self.areas, self.rows)
        rows = padded(self.rows, height, len(self.block.columns))
        # The names grow first and shrink last, so that they cover our cells wherever this is cut short.
        self._resize(book, height)
        for run in _side_by_side(self.areas):
            corner = self.areas[run[0]].cell(down=1)
            area = Area(corner.sheet, corner.top, corner.left, height, len(run))
            self._write_around_users_cells(book, area, [[row[index] for index in run] for row in rows])
        self._resize(book, max(len(self.rows), 1))
        for index, area in self.areas.items():
            if self.shown[index] != self.was_shown[index]:
                book.show_column(area.cell(), shown=self.shown[index], width=self.block.columns[index].width)

    @property
    def record(self) -> Rows:
        """For the next refresh: each column's name, whether it shows, and its values."""
        names = [self.block.name_of(column) for column in self.block.columns]
        # LibreOffice would turn TRUE into a formula.
        return [names, list(map(int, self.shown)), *padded(self.rows, 1, len(names))]

    def _resize(self, book: Book, height: int) -> None:
        for index, area in self.areas.items():
            book.define(self.block.name_of(self.block.columns[index]), area.with_height(height + 1))

    def _write_around_users_cells(self, book: Book, area: Area, rows: Rows) -> None:
        if not any(map(area.overlaps, self.users_cells)):
            book.write(area, rows)
            return
        for across in range(area.width):
            cells = [area.cell(down, across) for down in range(area.height)]
            for is_users, group in groupby(cells, self.users_cells.__contains__):
                if not is_users:
                    run = list(group)
                    book.write(run[0].with_height(len(run)), [[rows[c.top - area.top][across]] for c in run])


def place(
    book: Book, block: Block, rows: Rows, *, interrupted: bool, out_of_sight: Collection[str] = ()
) -> Placement:
    """Refuses, before anything is written, if a result would land on a cell of the user's.

    An `interrupted` refresh left no record of what it wrote, so all under the names is then taken as ours.
    """
    areas = _remaining_columns(book, block, rows)
    was_shown, before = last_results(book, block)
    users_cells: set[Area] = set()
    for run in _side_by_side(areas):
        first = areas[run[0]]
        whole = Area(first.sheet, first.top, first.left, _reach(areas, rows) + 1, len(run))
        book.check_clear(whole.body)
        columns, formulas = zip(*book.values(whole), strict=True), set(book.formulas(whole))
        for index, (heading, *values) in zip(run, columns, strict=True):
            body = areas[index].body
            recorded = [row[index] for row in before]
            _check_heading(block, index, areas[index].cell(), heading, recorded[0])
            written = values[: body.height] if interrupted else recorded
            for down in _users_rows(body, values, written, formulas):
                if down < len(rows) and rows[down][index] is not None:
                    raise InputError(
                        f"{body.cell(down)} holds something of yours, and {block.title} needs it to run down "
                        f"to row {first.top + len(rows)}. Move what is there further down or to the side, or "
                        "clear it, and refresh again."
                    )
                users_cells.add(body.cell(down))
    return Placement(block, areas, rows, _shown(block, rows, out_of_sight), was_shown, frozenset(users_cells))


def last_results(book: Book, block: Block) -> tuple[list[bool], Rows]:
    """Which columns showed, and the rows. The first release recorded only rows, but its columns are known."""
    record, names = book.values(find(book, block.copy_name)), [*map(block.name_of, block.columns)]
    is_named = len(record) > 2 and record[0][0] in names
    recorded = (
        record[0]
        if is_named
        else [f"{block.name}_{key}" for key in FORMAT_1_KEYS.get(block.name, "").split()]
    )
    by_name = (dict(zip(recorded, row, strict=False)) for row in record)
    rows = [[row.get(name) for name in names] for row in by_name]
    return (list(map(bool, rows[1])), rows[2:]) if is_named else (_shown(block, rows), rows)


def _shown(block: Block, rows: Rows, out_of_sight: Collection[str] = ()) -> list[bool]:
    return [
        column.key not in out_of_sight and (not column.optional or _is_used(rows, index))
        for index, column in enumerate(block.columns)
    ]


def _remaining_columns(book: Book, block: Block, rows: Rows) -> dict[int, Area]:
    """Users may delete the columns that they do not need, and an older workbook lacks the newer ones."""
    areas = {}
    for index, name in enumerate(map(block.name_of, block.columns)):
        if own_area(book, name) or (name in ESSENTIAL and _is_used(rows, index)):
            areas[index] = find(book, name)
    headings = {(area.sheet, area.top): area.cell() for area in areas.values()}
    if len(headings) > 1:
        first, other, *_ = headings.values()
        raise InputError(f"The headings of {block.title} must be in one row, but are in {first} and {other}.")
    return areas


def _check_heading(block: Block, index: int, cell: Area, heading: Stored, first_result: Stored) -> None:
    """Headings may be reworded. But a library such as openpyxl moves cells without their names."""
    own = block.columns[index].heading or None
    if heading == own:
        return
    if isinstance(heading, int | float) or (heading is not None and heading == first_result):
        raise InputError(
            f"The headings of {block.title} have been deleted. Type them again, over the old results "
            f"in {cell.sheet}, row {cell.top}."
        )
    if heading is None or heading in [column.heading for column in block.columns]:
        raise InputError(
            f"{cell} should {f'hold the heading {quoted(own)}' if own else 'be blank'}. If a script moved "
            f"{block.title}, undo that and insert or delete rows and columns in Excel or LibreOffice. "
            "Otherwise correct the cell."
        )


def _users_rows(
    body: Area, values: Sequence[Stored], written: Sequence[Stored], formulas: set[Area]
) -> Iterator[int]:
    """A cell is ours if the last refresh filled it, or if sorting or inserting moved a result there."""
    results = set(map(_roughly, written))
    unmoved = body.height == len(written)
    for down, value in enumerate(values):
        is_ours = down < body.height and (
            (unmoved and written[down] is not None) or _roughly(value) in results
        )
        if body.cell(down) in formulas or not (value is None or is_ours):
            yield down


def _roughly(value: Stored) -> Stored:
    """Excel and LibreOffice may not keep a number's last digits."""
    return round(value, 4) if isinstance(value, float) else value


def _reach(areas: Mapping[int, Area], rows: Rows) -> int:
    """The rows to write or to clear."""
    return max(1, len(rows), *(area.body.height for area in areas.values()))


def _is_used(rows: Rows, index: int) -> bool:
    return any(row[index] is not None for row in rows)


def _side_by_side(areas: Mapping[int, Area]) -> list[list[int]]:
    """The indices in each run of neighbours. Users may have put columns of their own between them."""
    runs = groupby(enumerate(areas), lambda entry: areas[entry[1]].left - entry[0])
    return [[index for _, index in run] for _, run in runs]
