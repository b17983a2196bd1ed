"""A report that names each group in a line above its rows, not in a column: "Case Owner: Ann (20)"."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xl_capstaff.inputs.grid import Cell, Grid, Row, filled_cells
from xl_capstaff.inputs.layout.groups import group_name
from xl_capstaff.inputs.layout.header import Header, find_header
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.reshaping import top_rows
from xl_capstaff.inputs.read_options import ReadOptions


def with_sections_as_columns(grid: Grid, form: Form, options: ReadOptions) -> Grid:
    top = top_rows(grid)
    header = find_header(top, form, options)
    if header is None:
        return grid
    labels = dict.fromkeys(_label(row) for number, row in top if number > header.number)
    lacking = {"agent", "queue"} - {*header.positions, *options.headings}
    wanted = [label for label in labels if label and lacking.intersection(form.recognise(label))]
    if not wanted:
        return grid
    step = "The line above each group of rows was read as a column."
    return replace(grid.after(step), rows=_Widened(grid, header, wanted))


def _label(row: Row) -> str | None:
    cells = filled_cells(row)
    label, colon, _ = str(cells[0]).partition(": ") if len(cells) == 1 else ("", "", "")
    return label if colon else None


@dataclass(frozen=True)
class _Widened:
    """The new columns come after the others, and a line that names a group becomes blank."""

    grid: Grid
    header: Header
    labels: Sequence[str]

    def __iter__(self) -> Iterator[Row]:
        width, names = len(self.header.texts), dict[str, Cell].fromkeys(self.labels)
        for number, row in enumerate(self.grid.rows, self.grid.first_row):
            if number <= self.header.number:
                yield [*row, *self.labels] if number == self.header.number else row
            elif (label := _label(row)) in names:
                names[str(label)] = group_name(filled_cells(row)[0])
                yield ()
            elif len(filled_cells(row)) > 1:
                yield [*row[:width], *[None] * (width - len(row)), *names.values(), *row[width:]]
            else:
                yield row
