"""A `Figure` as a native chart.

Current Excel reads what openpyxl leaves unsaid as hidden axes, titles over the plot, rounded corners and
smoothed lines, so each of those is set.
"""

import datetime as dt
from dataclasses import replace
from functools import partial

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.legend import Legend
from openpyxl.chart.shapes import GraphicalProperties

from xl_capstaff.base import palette
from xl_capstaff.base.tables import Kind, Table
from xl_capstaff.planning.figures import Figure, Form
from xl_capstaff.report import lettering
from xl_capstaff.report.axes import category_axis, date_axis, number_axis
from xl_capstaff.report.page import Page
from xl_capstaff.report.series import line, series_of
from xl_capstaff.report.table_cells import Source

# More rows than these cannot be told apart on a page.
_MOST_ROWS = {Form.LINES: 92, Form.COLUMNS: 400, Form.SCATTER: 2000}


def draw(page: Page, figure: Figure, data: Source, lines: Source | None = None) -> None:
    """`lines` is a second table with the same x, drawn behind the first. No numbers, no chart."""
    latest, table = _MOST_ROWS[figure.form], data.table
    keys = [key for key in figure.series if key in table.keys]
    keys = [key for key in keys if any(value is not None for value in table.column(key)[-latest:])]
    if not keys:
        return
    if len(table.rows) > latest:
        figure = replace(figure, title=f"{figure.title} (the last {latest:,} of {len(table.rows):,} rows)")
    plotted = [(lines, key) for key in lines.table.keys[1:]] if lines else []
    plotted += [(data, key) for key in keys]
    page.chart(partial(_chart, figure, plotted), figure.reading, f"{figure.title}. {figure.reading}")


def _chart(figure: Figure, plotted: list[tuple[Source, str]]) -> BarChart | LineChart | ScatterChart:
    latest = _MOST_ROWS[figure.form]
    (source, key), across = (
        plotted[-1],
        [x for each, _ in plotted for x in each.table.column(figure.x)[-latest:]],
    )
    up = [y for each, name in plotted for y in each.table.column(name)[-latest:]]
    rows = source.table.column(figure.x)[-latest:]
    dates = [value for value in rows if isinstance(value, dt.date)]

    chart: BarChart | LineChart | ScatterChart
    if figure.form is Form.SCATTER:
        chart = ScatterChart("lineMarker", varyColors=False)
        chart.x_axis = number_axis(figure.x_title, _kind(source.table, figure.x), across, up=False)
    elif figure.form is Form.LINES:
        chart = LineChart(varyColors=False, marker=True)
        chart.x_axis = date_axis(figure.x_title, dates) if dates else category_axis(figure.x_title, rows)
    else:
        chart = BarChart(varyColors=False, gapWidth=50)
        chart.x_axis = category_axis(figure.x_title, rows)
    from_zero = figure.form is Form.COLUMNS
    chart.y_axis = number_axis(figure.y_title, _kind(source.table, key), up, up=True, from_zero=from_zero)
    chart.y_axis.crossBetween = "midCat" if figure.form is Form.SCATTER else "between"

    chart.series.extend(series_of(each, figure.x, name, figure.form, latest) for each, name in plotted)
    chart.title = lettering.title(figure.title, main=True)
    chart.legend = Legend("b", overlay=False, txPr=lettering.labels()) if len(plotted) > 1 else None
    chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill=palette.WHITE, ln=line(palette.RULE))
    chart.plot_area.spPr = GraphicalProperties(noFill=True, ln=line(palette.RULE, dash=None))
    return chart


def _kind(table: Table, key: str) -> Kind:
    return table.columns[table.keys.index(key)].kind
