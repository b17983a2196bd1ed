"""A chart's series: the cells it points at, a copy of their values, and how it is drawn."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal

from openpyxl.chart.data_source import (
    AxDataSource,
    NumDataSource,
    NumRef,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from xl_capstaff.base import palette
from xl_capstaff.base.tables import Kind
from xl_capstaff.planning.figures import Form
from xl_capstaff.report.chart_parts import CopiedNumbers, shared
from xl_capstaff.report.table_cells import Source
from xl_capstaff.report.text import escaped

_DAY_ZERO = dt.date(1899, 12, 30)
_POINT = 12_700


@dataclass(frozen=True)
class Look:
    """No two series of one chart share both dash and marker, so that they differ in grey print too."""

    colour: str
    dash: Literal["solid", "dash", "sysDash", "sysDot", "dashDot", "lgDash"] | None = "solid"
    marker: Literal["none", "circle", "square", "triangle", "diamond"] = "none"
    weight: float = 1.25


_OURS = Look(palette.BLUE, marker="circle", weight=2)
_PLAIN_AVERAGE = Look(palette.ORANGE, "lgDash", weight=1.5)
_LOOKS = {
    "cap": Look(palette.GREY, "sysDash"),
    "floor": Look(palette.VERMILION, "sysDot", weight=1.5),
    "high": Look(palette.SKY, "sysDash", weight=1.5),
    "low": Look(palette.INK, "sysDot"),
    "target": Look(palette.GREY, weight=0.75),
    "resolved": Look(palette.BLUE, None, "circle"),
    "realised_rate": Look(palette.BLUE, None, "circle"),
    "capacity": Look(palette.INK, weight=1.75),
    "plain_average": _PLAIN_AVERAGE,
    "rostered": Look(palette.ORANGE),
    "naive": _PLAIN_AVERAGE,
    "actual": Look(palette.INK, None, "diamond"),
    "censored": Look(palette.GREEN, "sysDot", weight=1.5),
    "truncated": Look(palette.BLUE),
    "robust": Look(palette.VERMILION, "sysDash"),
    "highest_penalty": Look(palette.VERMILION, "sysDash", "triangle"),
    "loss_x0.25": Look(palette.ORANGE, "lgDash", "square"),
    "loss_x0.5": Look(palette.VERMILION, "sysDash", "triangle"),
    "loss_x2": Look(palette.GREEN, "sysDot", "diamond"),
    "loss_x4": Look(palette.PURPLE, "dashDot", "circle"),
}


def series_of(source: Source, x: str, key: str, form: Form, latest: int) -> Series:
    """Of the table's `latest` rows. The copied values are what a mail or phone preview draws from."""
    heading = source.table.headings[source.table.keys.index(key)]
    series = Series(tx=SeriesLabel(_texts(source.heading_of(key), [heading])))
    across, up = _x_values(source, x, latest), NumDataSource(_numbers(source, key, latest))
    if form is Form.SCATTER:
        series.xVal, series.yVal = across, up
    else:
        series.cat, series.val = across, up
    look = _LOOKS.get(key, _OURS)
    if form is Form.COLUMNS:
        series.spPr, series.invertIfNegative = GraphicalProperties(solidFill=look.colour), False
    else:
        series.spPr, series.marker = stroke(look.colour, look.weight, look.dash), _marker(look)
        series.smooth = False
    return series


@shared
def _marker(look: Look) -> Marker:
    fill = GraphicalProperties(solidFill=look.colour, ln=line(look.colour))
    return Marker("none") if look.marker == "none" else Marker(look.marker, 5, fill)


@shared
def stroke(colour: str, weight: float = 0.75, dash: str | None = "solid") -> GraphicalProperties:
    return GraphicalProperties(ln=line(colour, weight, dash))


@shared
def line(colour: str, weight: float = 0.75, dash: str | None = "solid") -> LineProperties:
    if dash is None:
        return LineProperties(noFill=True)
    return LineProperties(w=round(weight * _POINT), solidFill=colour, prstDash=dash)  # type: ignore[arg-type]


def _x_values(source: Source, key: str, latest: int) -> AxDataSource:
    values = source.table.column(key)[-latest:]
    if isinstance(values[0], str):
        return AxDataSource(strRef=_texts(source.cells_of(key, latest), [str(value) for value in values]))
    return AxDataSource(numRef=_numbers(source, key, latest))


def _texts(cells: str, texts: list[str]) -> StrRef:
    points = [StrVal(index, escaped(text)) for index, text in enumerate(texts)]
    return StrRef(cells, StrData(len(points), points))


def _numbers(source: Source, key: str, latest: int) -> NumRef:
    values = source.table.column(key)[-latest:]
    numbers = [(value - _DAY_ZERO).days if isinstance(value, dt.date) else value for value in values]
    form = Kind.DATE.number_format if isinstance(values[0], dt.date) else "General"
    return NumRef(source.cells_of(key, latest), CopiedNumbers(form, numbers))
