"""A tab, filled from the top down with sentences, tables and charts."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from openpyxl.cell import Cell
from openpyxl.chart._chart import ChartBase
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from xl_capstaff.base.tables import Table, Value
from xl_capstaff.planning.tables.summary import KeyFigure
from xl_capstaff.report.printing import LINE, Layout
from xl_capstaff.report.styles import WRAPPED_PROSE, Style, number_format
from xl_capstaff.report.table_cells import (
    DATE_WIDTH,
    PADDING,
    Cells,
    Source,
    height_of,
    number_width,
    write_table,
)
from xl_capstaff.report.text import lines_of, writable

GRID = (DATE_WIDTH, *[12.0] * 9)
_CHART_ROWS = 19
_FIGURE_COLUMN = 6
_GAP = 4
# Three points: enough to keep a chart's border off the printed page before.
_INSET = 38_100


class Page:
    """`widths` are the least that the columns get. No cell is merged.

    A page whose first column is wide enough wraps its sentences there. On any other, a sentence runs across
    the columns, and goes on in the next row.
    """

    def __init__(self, sheet: Worksheet, widths: Sequence[float] = GRID, *, one_page: bool = False) -> None:
        self._sheet, self._cells, self._row = sheet, Cells(sheet), 1
        self._layout = Layout(list(widths), one_page=one_page)
        self._columns, self._width = len(widths), sum(widths)
        self._wraps = widths[0] > self._width / 2
        self._charts: list[tuple[DescribedAnchor, Callable[[], ChartBase]]] = []
        self._workings: list[Source] = []

    def title(self, text: str) -> None:
        for line in lines_of(text, self._width * 0.55):
            self._line(line, Style.TITLE, 27)

    def section(self, text: str) -> None:
        """A part of a long tab."""
        self._start_block(24)
        self._layout.sections.add(self._row)
        self._line(text, Style.SECTION, 24)

    def heading(self, text: str) -> None:
        self._start_block()
        self._line(text, Style.HEADING, 19)

    def say(self, *sentences: str | None, style: Style = Style.PROSE) -> None:
        for sentence in filter(None, sentences):
            if self._wraps:
                height = height_of(sentence, self._layout.widths[0]) + _GAP
                self._line(sentence, style, height).alignment = WRAPPED_PROSE
                continue
            *lines, last = lines_of(sentence, self._width - PADDING)
            for line in lines:
                self._line(line, style, LINE)
            self._line(last, style, LINE + _GAP)

    def figures(self, figures: Iterable[KeyFigure]) -> None:
        """Each label with its number to the right."""
        last = min(self._columns, _FIGURE_COLUMN)
        for label, value, kind in figures:
            for column in range(2, last):
                self._cells.put(self._row, column, None, Style.LABEL)
            self._cells.put(self._row, last, value, Style.TOTAL, number_format(kind, [value]))
            self._layout.widen(last, number_width(kind, [value]))
            self._line(label, Style.LABEL, LINE + _GAP)

    def table(self, table: Table, total: Sequence[Value] | None = None) -> Source:
        """Its title and notes, then its rows."""
        if table.title:
            self.heading(table.title)
        self.say(*table.notes, style=Style.NOTE)
        source = Source(table, self._sheet.title, self._row)
        self._row = write_table(self._cells, self._layout, self._row, table, total)
        return source

    def listing(self, table: Table) -> None:
        """A long table that ends the tab, with filters, and its headings on every printed page."""
        source = self.table(table)
        self._layout.listing = (source.top, self._row - 1, len(table.columns))
        self.keep_in_view(source)

    def keep_in_view(self, source: Source) -> None:
        """The headings of the tab's main table."""
        self._layout.main_headings = source.top

    def working(self, table: Table) -> Source:
        """A table behind a chart. It goes to the foot of the tab, and is not printed."""
        self._workings.append(Source(table))
        return self._workings[-1]

    def link(self, row: int, tab: str) -> None:
        """Make the first cell of `row` lead to another tab."""
        cell = self._sheet[f"A{row}"]
        quoted = cell.quotePrefix
        cell.style, cell.quotePrefix = Style.LINK, quoted
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{tab}'!A1")

    def chart(self, make: Callable[[], ChartBase], caption: str, description: str) -> None:
        """`make` is called by `finish`, when every table has its place."""
        self._start_block()
        self._charts.append((DescribedAnchor(self._row, _CHART_ROWS, self._columns, description), make))
        self._row += _CHART_ROWS
        self.say(caption, style=Style.NOTE)

    def write_workings(self) -> None:
        self._layout.last_printed = self._row - 1
        if self._workings:
            self.section("The numbers behind the charts (not printed)")
        for source in self._workings:
            written = self.table(source.table)
            source.tab, source.top = written.tab, written.top

    def finish(self) -> None:
        """After `write_workings` on every page, since a chart may point at another tab."""
        for anchor, make in self._charts:
            chart = make()
            self._sheet.add_chart(chart, anchor)  # type: ignore[arg-type]
        self._layout.apply(self._sheet)

    def _start_block(self, gap: float = 10) -> None:
        self._layout.heighten(self._row, gap)
        self._row += 1
        self._layout.blocks.append(self._row)

    def _line(self, text: str, style: Style, height: float) -> Cell:
        cell = self._cells.put(self._row, 1, text, style)
        self._layout.heighten(self._row, height)
        self._row += 1
        return cell


class DescribedAnchor(TwoCellAnchor):
    """Covers `rows` and `columns` from column A of row `top`."""

    __elements__ = TwoCellAnchor.__elements__
    __attrs__ = TwoCellAnchor.__attrs__

    def __init__(self, top: int, rows: int, columns: int, description: str) -> None:
        first = AnchorMarker(col=0, row=top - 1, rowOff=_INSET)
        super().__init__("twoCell", first, AnchorMarker(col=columns, row=top - 2 + rows, rowOff=4 * _INSET))
        self._description = description

    def to_tree(self, *args: Any, **kwargs: Any) -> Any:
        """openpyxl makes the chart's frame only as it saves, just before this."""
        frame: Any = self.graphicFrame
        frame.nvGraphicFramePr.cNvPr.descr = writable(self._description)
        return super().to_tree(*args, **kwargs)
