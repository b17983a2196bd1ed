"""One tab being drawn, in the workbook's one look."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, TypeAlias

from xl_capstaff.base import palette
from xl_capstaff.base.tables import Value
from xl_capstaff.inputs.formats.areas import Area, Stored

Style: TypeAlias = dict[str, object]

TITLE: Style = {"bold": True, "font_size": 16, "font_color": f"#{palette.HEADING}"}
HEADING: Style = {"bold": True, "font_color": "white", "bg_color": f"#{palette.HEADING}", "text_wrap": True}
SECTION: Style = {"bold": True, "font_color": f"#{palette.HEADING}", "bg_color": "#DDE6F3"}
NOTE: Style = {"font_color": f"#{palette.MUTED}"}
RULED: Style = {"bottom": 1, "bottom_color": f"#{palette.RULE}"}
# The one style of the cells to type in.
TYPED: Style = {"bg_color": "#FFF9E5", "border": 1, "border_color": f"#{palette.RULE}", "locked": False}
FAILED: Style = {"font_color": "#9C0006", "bg_color": "#FDE0DD"}
WATCHFUL: Style = {"bg_color": "#FDF0DF"}
OLD: Style = {"font_color": f"#{palette.GREY}", "italic": True}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
WRAPPED: Style = {"text_wrap": True}

_A4 = 9


class Page:
    """XlsxWriter counts rows and columns from 0; an `Area` counts them from 1, as users do."""

    def __init__(self, workbook: Any, name: str, title: str | None = None) -> None:
        """A tab without a title is hidden."""
        self.workbook, self.name = workbook, name
        self.sheet = workbook.add_worksheet(name)
        self.sheet.set_vba_name(f"Sheet{len(workbook.worksheets())}")
        self._formats: dict[str, Any] = {}
        if title is None:
            self.sheet.hide()
            return
        self.put(self.at("A1"), title, TITLE)
        self.sheet.set_row(0, 30)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_A4)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        self.sheet.set_footer("&L&F, &A&RPage &P of &N")

    def at(self, address: str) -> Area:
        return Area.at(self.name, address)

    def format(self, style: Style | None) -> Any:
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "vcenter"} | (style or {}))
        return self._formats[key]

    def put(self, cell: Area, value: Value | Stored, style: Style | None = None) -> None:
        """Text is never taken for a formula or a link. With no style, the column's own applies."""
        where, look = (cell.top - 1, cell.left - 1), None if style is None else self.format(style)
        if isinstance(value, str):
            self.sheet.write_string(*where, value, look)
        elif isinstance(value, dt.date):
            self.sheet.write_datetime(*where, value, look)
        else:
            self.sheet.write(*where, value, look)

    def put_row(self, first: Area, values: Sequence[Value | Stored], style: Style | None = None) -> None:
        for across, value in enumerate(values):
            self.put(first.cell(across=across), value, style)

    def formula(
        self, cell: Area, text: str, result: Stored = "", style: Style | None = None, *, array: bool = False
    ) -> None:
        corner, look = (cell.top - 1, cell.left - 1), self.format(style)
        if array:
            self.sheet.write_array_formula(*corner, *corner, f"{{{text}}}", look, result)
        else:
            self.sheet.write_formula(*corner, text, look, result)

    def column(self, cell: Area, width: float, style: Style | None = None, *, hidden: bool = False) -> None:
        self.sheet.set_column(cell.left - 1, cell.left - 1, width, self.format(style), {"hidden": hidden})

    def define(self, name: str, area: Area) -> None:
        self.workbook.define_name(name, f"={area.reference}")

    def when(self, area: Area, condition: str, style: Style) -> None:
        """Conditional formatting. `condition` is written for the area's first cell."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.workbook.add_format(style)}
        self.sheet.conditional_format(area.address, rule)

    def check(self, area: Area, **rule: object) -> None:
        self.sheet.data_validation(area.address, rule)
