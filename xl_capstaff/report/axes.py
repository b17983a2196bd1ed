"""A chart's axes: shown, titled, and scaled to what is plotted."""

import datetime as dt
import math
from collections.abc import Sequence

from openpyxl.chart.axis import ChartLines, DateAxis, NumericAxis, TextAxis
from openpyxl.chart.data_source import NumFmt

from xl_capstaff.base import palette
from xl_capstaff.base.tables import Kind, Value
from xl_capstaff.report import lettering
from xl_capstaff.report.series import stroke

ACROSS, UP = 10, 100
_MOST_LABELS = 14
_MOST_STEPS = 8


def category_axis(title: str, values: Sequence[Value]) -> TextAxis:
    """One place for each row, in the table's order."""
    axis = TextAxis(axId=ACROSS, crossAx=UP, auto=False, noMultiLvlLbl=True)
    if not isinstance(values[0], str):
        axis.tickLblSkip = axis.tickMarkSkip = math.ceil(len(values) / _MOST_LABELS)
    _show(axis, title, "d mmm" if isinstance(values[0], dt.date) else "General")
    return axis


def date_axis(title: str, dates: Sequence[dt.date]) -> DateAxis:
    """Labelled by whole weeks, so that each label is the same day of the week."""
    weeks = math.ceil(((max(dates) - min(dates)).days + 1) / 7 / _MOST_LABELS)
    units = {"baseTimeUnit": "days", "majorUnit": 7 * weeks, "majorTimeUnit": "days"}
    axis = DateAxis(axId=ACROSS, crossAx=UP, **units)  # type: ignore[arg-type]
    _show(axis, title, "d mmm" if dates[0].year == dates[-1].year else "d mmm yy")
    return axis


def number_axis(
    title: str, kind: Kind, values: Sequence[Value], *, up: bool, from_zero: bool = False
) -> NumericAxis:
    """Left to itself, Excel starts most axes at 0, which squeezes the points into a corner."""
    numbers = [value for value in values if isinstance(value, int | float)]
    low, high = min([*numbers, 0] if from_zero else numbers), max(numbers)
    step = _step(high - low or abs(high) or 1)
    step = max(step, 1) if kind is Kind.COUNT else step
    axis = NumericAxis(axId=UP if up else ACROSS, crossAx=ACROSS if up else UP, majorUnit=step)
    axis.scaling.min, axis.scaling.max = (round(n * step, 15) for n in (low // step, high // step + 1))
    axis.majorGridlines = ChartLines(stroke(palette.RULE)) if up else None
    decimals = max(0, -math.floor(math.log10(step * (100 if kind is Kind.SHARE else 1)) + 1e-9))
    _show(axis, title, f"#,##0.{'0' * decimals}".rstrip(".") + ("%" if kind is Kind.SHARE else ""), up=up)
    return axis


def _step(span: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(span / _MOST_STEPS))
    return next(times * power for times in (1, 2, 5, 10, 20) if span / (times * power) <= _MOST_STEPS)


def _show(axis: DateAxis | NumericAxis | TextAxis, title: str, form: str, *, up: bool = False) -> None:
    axis.delete, axis.axPos = False, "l" if up else "b"
    axis.title, axis.txPr = lettering.title(title, upwards=up), lettering.labels()
    axis.numFmt = NumFmt(form, sourceLinked=False)
    axis.majorTickMark, axis.tickLblPos, axis.crosses = "out", "low", "autoZero"
    axis.scaling.orientation = "minMax"
    axis.spPr = stroke(palette.GREY)
