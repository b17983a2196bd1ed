"""How the report's cells look."""

from collections.abc import Sequence
from copy import copy
from enum import StrEnum
from functools import cache

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

from xl_capstaff.base import palette
from xl_capstaff.base.tables import Kind, Value
from xl_capstaff.base.wording import rounded

FONT = "Calibri"
_FONT_PARTS = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)
WRAPPED_PROSE = Alignment("left", "top", wrap_text=True)


class Style(StrEnum):
    TITLE = "Report title"
    SECTION = "Report section"
    HEADING = "Report heading"
    PROSE = "Report text"
    NOTE = "Report note"
    WARNING = "Report warning"
    LEFT_HEADER = "Report header, left"
    RIGHT_HEADER = "Report header, right"
    LABEL = "Report label"
    WRAPPED = "Report label, wrapped"
    SHORT = "Report label, short day"
    LINK = "Report link"
    NUMBER = "Report number"
    TOTAL_LABEL = "Report total, label"
    TOTAL = "Report total"


def add_styles(workbook: Workbook) -> None:
    top, right = Alignment("left", "top"), Alignment("right", "center")
    # The indent keeps text clear of a number that ends the column before.
    left, wrapped = (Alignment("left", "center", indent=1, wrap_text=wrap) for wrap in (None, True))
    ruled = Border(bottom=Side("thin", color=palette.RULE))
    white, dark = _font(palette.WHITE, bold=True), PatternFill("solid", palette.HEADING)
    pale = PatternFill("solid", "FDE0DD")
    for style in (
        NamedStyle(Style.TITLE, _font(palette.HEADING, 18, bold=True), alignment=top),
        NamedStyle(Style.SECTION, _font(palette.HEADING, 15, bold=True), alignment=top),
        NamedStyle(Style.HEADING, _font(palette.HEADING, 12, bold=True), alignment=top),
        NamedStyle(Style.PROSE, _font(), alignment=top),
        NamedStyle(Style.NOTE, _font(palette.MUTED), alignment=top),
        NamedStyle(Style.WARNING, _font(palette.ALERT), alignment=top),
        NamedStyle(Style.LEFT_HEADER, white, dark, alignment=wrapped),
        NamedStyle(
            Style.RIGHT_HEADER, white, dark, alignment=Alignment("right", "center", indent=1, wrap_text=True)
        ),
        NamedStyle(Style.LABEL, _font(), border=ruled, alignment=left),
        NamedStyle(Style.WRAPPED, _font(), border=ruled, alignment=wrapped),
        NamedStyle(Style.SHORT, _font(palette.ALERT, bold=True), pale, border=ruled, alignment=left),
        NamedStyle(Style.LINK, _font(palette.BLUE, link=True), border=ruled, alignment=wrapped),
        NamedStyle(Style.NUMBER, _font(), border=ruled, alignment=right),
        NamedStyle(Style.TOTAL_LABEL, _font(bold=True), border=ruled, alignment=left),
        NamedStyle(Style.TOTAL, _font(bold=True), border=ruled, alignment=right),
    ):
        workbook.add_named_style(style)


def order_fonts(workbook: Workbook) -> None:
    """Call before saving: openpyxl writes a font's parts in an order that Microsoft's validator refuses."""
    fonts = workbook._fonts  # type: ignore[attr-defined]
    # Copies, since every workbook in this process shares the default font.
    fonts[:] = map(copy, fonts)
    for font in fonts:
        font.__elements__ = _FONT_PARTS


def _font(colour: str = palette.INK, size: int = 11, *, bold: bool = False, link: bool = False) -> Font:
    return Font(FONT, size, b=bold, color=f"FF{colour}", u="single" if link else None, family=2)


def number_format(kind: Kind, values: Sequence[Value]) -> str:
    """One format for a column, so that its digits line up, with enough of them for a small unit of work."""
    numbers = [abs(value) for value in values if isinstance(value, int | float)]
    if kind not in (Kind.AMOUNT, Kind.ESTIMATE, Kind.MONEY):
        return kind.number_format
    decimals = len(rounded(max(numbers, default=0)).partition(".")[2])
    if kind is not Kind.AMOUNT:
        decimals = max(decimals, 2)
    elif not any(number % 1 for number in numbers):
        decimals = 0
    elif max(numbers) < 1000:
        decimals = max(decimals, 1)
    return f"#,##0.{'0' * min(decimals, 12)}".rstrip(".")


@cache
def padded(form: str) -> str:
    """With room on the right to match the heading's indent. LibreOffice drops an indent on some numbers."""
    return ";".join(f"{section}_)_)" for section in form.split(";"))
