"""The native charts, each drawn from a block on the hidden Workings tab."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from xl_capstaff.base.palette import BLUE, GREEN, GREY, HEADING, MUTED, RULE, SKY, VERMILION
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import layout
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.tabs.canvas import Page
from xl_capstaff.inputs.formats.areas import Area

# Days without dates are numbered from 1.
_DAY_FORMAT = "[<10000]0;d mmm"
_SMALL = {"size": 9, "color": f"#{MUTED}", "bold": False}
_MOVE_WITH_CELLS, _GAP = 2, 8
_BOUNDS = {"floor": "dash", "cap": "round_dot"}


class Charts:
    """A row of charts that starts at `corner`. `data` holds where each block stands, heading included."""

    def __init__(self, page: Page, data: Mapping[Block, Area], corner: Area, height: int) -> None:
        self._page, self._data, self._corner, self._height = page, data, corner, height
        self._offset = 0

    def agents(self, width: int) -> None:
        block, chart = layout.AGENTS_CHART, self._new("column")
        chart.add_series(self._series(block, "agents", fill=_paint(BLUE), gap=50))
        self._place(chart, block, width, "Agents")

    def rota(self, width: int) -> None:
        block, chart, marks = layout.ROTA_CHART, self._new("column"), self._new("line")
        chart.add_series(self._series(block, "on_duty", fill=_paint(SKY), gap=50))
        marks.add_series(self._series(block, "rostered", **_points(HEADING, "diamond", 7)))
        chart.combine(marks)
        self._place(chart, block, width, "People")

    def rates(self, width: int) -> None:
        """The paper's Figure 4."""
        chart = self._new("scatter", subtype="straight_with_markers")
        chart.add_series(self._series(layout.RATES_CHART, "realised_rate", **_points(BLUE)))
        for key, dashes in _BOUNDS.items():
            chart.add_series(self._series(layout.LINES_CHART, key, **_line(GREY, 1.25, dashes)))
        chart.add_series(self._series(layout.LINES_CHART, "capacity", **_line(VERMILION, 2.25)))
        self._place(chart, layout.RATES_CHART, width, "Resolved per agent", by_day=False)

    def days(self, width: int) -> None:
        """The paper's Figure 2."""
        block, chart = layout.DAYS_CHART, self._new("line")
        for key, dashes in _BOUNDS.items():
            chart.add_series(self._series(block, key, **_line(GREY, 0.75, dashes)))
        chart.add_series(self._series(block, "target", **_line(GREEN, 1)))
        chart.add_series(self._series(block, "resolved", **_points(BLUE, size=4)))
        self._place(chart, block, width, "Work a day")

    def course(self, width: int) -> None:
        block, chart = layout.COURSE_CHART, self._new("line")
        chart.add_series(self._series(block, "high", **_line(GREY, 1, "dash")))
        chart.add_series(self._series(block, "capacity", **_line(VERMILION, 2.25)))
        chart.add_series(self._series(block, "low", **_line(GREY, 1, "round_dot")))
        self._place(chart, block, width, "Work an agent a day")

    def trend(self, width: int) -> None:
        block, chart = layout.TREND_CHART, self._new("line")
        for key, colour, shape, dashes in (
            ("mu", VERMILION, "circle", "solid"),
            ("plain_average", GREY, "square", "dash"),
        ):
            look = _line(colour, 1.5, dashes) | {"marker": _points(colour, shape)["marker"]}
            chart.add_series(self._series(block, key, **look))
        self._place(chart, block, width, "Work an agent a day")

    def _new(self, kind: str, **options: str) -> Any:
        return self._page.workbook.add_chart({"type": kind, **options})

    def _series(self, block: Block, key: str, **look: object) -> dict[str, object]:
        body = self._data[block].body
        position = [column.key for column in block.columns].index(key)
        return {
            "name": block.columns[position].heading,
            "categories": f"={replace(body, width=1).reference}",
            "values": f"={replace(body, left=body.left + position, width=1).reference}",
            **look,
        }

    def _place(self, chart: Any, block: Block, width: int, measure: str, *, by_day: bool = True) -> None:
        axis = {"name_font": _SMALL, "num_font": _SMALL, "line": _paint(GREY)}
        days = (
            {"date_axis": True, "num_format": _DAY_FORMAT, "major_tick_mark": "none"}
            if by_day
            else {"num_format": "General"}
        )
        chart.set_x_axis(axis | days | {"name": block.columns[0].heading})
        gridlines = {"visible": True, "line": _paint(RULE)}
        # Left to itself, Excel may start the axis above 0, and a small difference then looks large.
        scale = {"min": 0} if by_day else {}
        chart.set_y_axis(
            axis | scale | {"name": measure, "num_format": "General", "major_gridlines": gridlines}
        )
        chart.set_title(
            {"name": block.title, "name_font": {"size": 11, "color": f"#{HEADING}", "bold": True}}
        )
        chart.set_legend(
            {"position": "bottom", "font": _SMALL, "none": len(chart.series) == 1 and not chart.combined}
        )
        chart.set_chartarea({"border": _paint(RULE)})
        chart.set_size({"width": width, "height": self._height})
        placing = {"x_offset": self._offset, "object_position": _MOVE_WITH_CELLS}
        self._page.sheet.insert_chart(
            self._corner.address, chart, placing | {"description": texts()["charts"][block.name]}
        )
        self._offset += width + _GAP


def _paint(colour: str) -> dict[str, object]:
    return {"color": f"#{colour}"}


def _points(colour: str, shape: str = "circle", size: int = 5) -> dict[str, object]:
    marker = {"type": shape, "size": size, "fill": _paint(colour), "border": _paint(colour)}
    return {"marker": marker, "line": {"none": True}}


def _line(colour: str, width: float, dashes: str = "solid") -> dict[str, object]:
    return {"marker": {"type": "none"}, "line": _paint(colour) | {"width": width, "dash_type": dashes}}
