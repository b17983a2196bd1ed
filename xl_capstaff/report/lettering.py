"""The titles and labels of a chart."""

from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing import text as drawing

from xl_capstaff.base import palette
from xl_capstaff.report.chart_parts import shared
from xl_capstaff.report.styles import FONT
from xl_capstaff.report.text import writable

_UPWARDS = -90 * 60_000


@shared
def title(text: str, *, main: bool = False, upwards: bool = False) -> Title:
    letters = _letters(12 if main else 10, bold=main)
    run = drawing.RegularTextRun(letters, writable(text))
    paragraph = drawing.Paragraph(drawing.ParagraphProperties(defRPr=letters), r=[run])
    body = drawing.RichTextProperties(rot=_UPWARDS if upwards else None, vert="horz")
    return Title(Text(rich=RichText(body, p=[paragraph])), overlay=False)


@shared
def labels() -> RichText:
    letters = _letters(10, bold=False)
    paragraph = drawing.Paragraph(drawing.ParagraphProperties(defRPr=letters), endParaRPr=letters)
    paragraph.r = []  # openpyxl's default is one empty run, where Excel writes none.
    return RichText(p=[paragraph])


def _letters(size: int, *, bold: bool) -> drawing.CharacterProperties:
    return drawing.CharacterProperties(sz=size * 100, b=bold, solidFill=palette.INK, latin=drawing.Font(FONT))
