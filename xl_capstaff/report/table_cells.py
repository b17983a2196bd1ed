"""Writing cells and tables, with the room that they need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from openpyxl.cell import Cell
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from xl_capstaff.base.csv_output import FORMULA_STARTS
from xl_capstaff.base.tables import Column, Kind, Table, Value
from xl_capstaff.planning.available import SHORT
from xl_capstaff.planning.columns import COVER
from xl_capstaff.report.printing import LINE, Layout
from xl_capstaff.report.styles import Style, number_format, padded
from xl_capstaff.report.text import escaped, lines_of, width_of

PADDING = 2.5
DATE_WIDTH = 18.0
_BOLD = 1.04
_WIDEST_LABEL = 30.0
_TALLEST_ROW = 400


@dataclass
class Source:
    """A table that a chart can point at, once it is written. `top` is the row of its headings."""

    table: Table
    tab: str = ""
    top: int = 0

    def heading_of(self, key: str) -> str:
        return f"'{self.tab}'!${self._letter(key)}${self.top}"

    def cells_of(self, key: str, latest: int) -> str:
        letter, bottom = self._letter(key), self.top + len(self.table.rows)
        return f"'{self.tab}'!${letter}${max(self.top, bottom - latest) + 1}:${letter}${bottom}"

    def _letter(self, key: str) -> str:
        return get_column_letter(self.table.keys.index(key) + 1)


class Cells:
    """Writes a tab's cells. openpyxl is slow to look a style up, so each is looked up once."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet = sheet
        self._looks: dict[tuple[Style, str | None], StyleArray] = {}

    def put(self, row: int, column: int, value: Value, style: Style, form: str = "General") -> Cell:
        key = style, None if value is None or isinstance(value, str) else form
        if key not in self._looks:
            self._looks[key] = self._look(*key)
        content = escaped(value) if isinstance(value, str) else value
        cell = Cell(self._sheet, row, column, content, self._looks[key])
        if isinstance(value, str):
            cell.data_type = "s"  # Or openpyxl would take =1+1 for a formula, and #N/A for an error.
            if value.startswith(FORMULA_STARTS):
                cell.quotePrefix = True  # It stays text even if the reader edits the cell.
        self._sheet._add_cell(cell)  # type: ignore[attr-defined]
        return cell

    def _look(self, style: Style, form: str | None) -> StyleArray:
        sample = Cell(self._sheet, 1, 1)
        sample.style = style
        if form:
            sample.number_format = padded(form) if style in (Style.NUMBER, Style.TOTAL) else form
        return sample._style  # type: ignore[attr-defined,no-any-return]


def write_table(cells: Cells, layout: Layout, top: int, table: Table, total: Sequence[Value] | None) -> int:
    """Returns the row after its last."""
    rows = [*table.rows, *filter(None, [total])]
    columns = list(zip(table.columns, zip(*rows, strict=True), strict=True))
    styles = [_fit_column(layout, at, *column, len(columns)) for at, column in enumerate(columns, 1)]
    for at, ((column, values), style) in enumerate(zip(columns, styles, strict=True), 1):
        width, form = layout.widths[at - 1], number_format(column.kind, values)
        on_right = style is Style.NUMBER
        cells.put(top, at, column.heading, Style.RIGHT_HEADER if on_right else Style.LEFT_HEADER)
        layout.heighten(top, height_of(column.heading, width / _BOLD) + 3)
        for row, value in enumerate(values, top + 1):
            cells.put(row, at, value, style, _own_format(column.kind, value) or form)
            if isinstance(value, str) and style is Style.WRAPPED:
                layout.heighten(row, height_of(value, width))
            if column is COVER and str(value).startswith(SHORT):
                cells.put(row, at, value, Style.SHORT)
        if total:
            cells.put(top + len(rows), at, values[-1], Style.TOTAL if on_right else Style.TOTAL_LABEL, form)
    if styles[-1] is Style.LABEL:
        _rule_on(cells, layout, range(top, top + len(rows) + 1), len(columns), _text_width(columns[-1][1]))
    return top + len(rows) + 1


def _own_format(kind: Kind, value: Value) -> str | None:
    """A column of estimates mixes counts, large numbers and numbers that two decimals would blur."""
    if kind is not Kind.ESTIMATE:
        return None
    if isinstance(value, int):
        return Kind.COUNT.number_format
    return number_format(kind, [value]) if isinstance(value, float) and abs(value) < 1 else None


def _fit_column(layout: Layout, at: int, column: Column, values: Sequence[Value], last: int) -> Style:
    """Widen the column for its heading and values. Returns their style."""
    is_text = column.kind is Kind.TEXT
    words = [column.heading] if is_text and at > 1 else column.heading.split()
    layout.widen(at, _text_width(words) * _BOLD + 0.01)
    if not is_text:
        layout.widen(at, DATE_WIDTH if column.kind is Kind.DATE else number_width(column.kind, values))
        return Style.WRAPPED if column.kind is Kind.DATE or at == 1 else Style.NUMBER
    needed = _text_width(values)
    room = sum(layout.widths[at - 1 :]) if at == last else 0
    if layout.widths[at - 1] < needed <= room:
        return Style.LABEL  # Unwrapped, it runs on over the empty columns to its right.
    layout.widen(at, min(needed, _WIDEST_LABEL))
    return Style.WRAPPED


def _rule_on(cells: Cells, layout: Layout, rows: range, last: int, needed: float) -> None:
    """Carry the headings' band and the rules as far as the text of the last column runs."""
    for at in range(last + 1, len(layout.widths) + 1):
        if sum(layout.widths[last - 1 : at - 1]) < needed:
            for row in rows:
                cells.put(row, at, None, Style.LEFT_HEADER if row == rows.start else Style.LABEL)


def height_of(text: str, width: float) -> float:
    """Excel does not fit a row to wrapped text in a preview, so each such row is given its height."""
    return min(LINE * len(lines_of(text, width - PADDING + 0.001)), _TALLEST_ROW)


def number_width(kind: Kind, values: Sequence[Value]) -> float:
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    decimals = number_format(kind, values).split(";")[-1].partition(".")[2].count("0")
    shown = f"{largest:.{decimals}%}" if kind is Kind.SHARE else f"{largest:,.{decimals}f}"
    return width_of(f"-{shown}") + PADDING


def _text_width(values: Iterable[Value]) -> float:
    return max((width_of(value) for value in values if isinstance(value, str)), default=0) + PADDING
