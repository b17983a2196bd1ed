"""The rules of ECMA-376 part 1 (sml.xsd, dml-chart.xsd) for the elements that we write or patch.

Excel "repairs" a file that breaks them, where LibreOffice opens it without a word.
"""

import re
import zipfile
from xml.etree import ElementTree

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

# Each element's children, in the order that the schema's sequence gives them.
SEQUENCES = {
    "workbook": "fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups "
    "externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes "
    "webPublishing fileRecoveryPr webPublishObjects extLst",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection "
    "protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter "
    "rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing "
    "legacyDrawingHF drawingHF picture oleObjects controls webPublishItems tableParts extLst",
    "cols": "col",
    "sheetData": "row",
    "row": "c extLst",
    "c": "f v is extLst",
    "is": "t r rPh phoneticPr",
    "numRef": "f numCache extLst",
    "strRef": "f strCache extLst",
    "numCache": "formatCode ptCount pt extLst",
    "strCache": "ptCount pt extLst",
    "pt": "v",
}
NUMBER = r"-?\d+(\.\d+)?([eE][-+]?\d+)?"
VALUES = {"n": NUMBER, "s": r"\d+", "b": "[01]", "e": "#.+", "str": "(?s).*"}


def faults_in(path):
    with zipfile.ZipFile(path) as package:
        names = package.namelist()
        assert len(names) == len(set(names))
        roots = {name: ElementTree.fromstring(package.read(name)) for name in names if name.endswith(".xml")}
    ours = {
        name: root for name, root in roots.items() if tag(root) in ("workbook", "worksheet", "chartSpace")
    }
    return [
        f"{name}: {fault}" for name, root in ours.items() for each in root.iter() for fault in check(each)
    ]


def tag(element):
    return element.tag.rpartition("}")[2]


def check(element):
    kind = tag(element)
    children = [tag(child) for child in element if tag(child) != "AlternateContent"]
    if kind in SEQUENCES:
        order = SEQUENCES[kind].split()
        if not set(children) <= set(order) or children != sorted(children, key=order.index):
            yield f"{kind} holds {children}"
    if kind == "worksheet":
        cells = [coordinate_to_tuple(cell.get("r")) for cell in element.iterfind("{*}sheetData/{*}row/{*}c")]
        *_, right, bottom = range_boundaries(element.find("{*}dimension").get("ref"))
        if not rising(cells) or any(row > bottom or column > right for row, column in cells):
            yield "cells out of order, or outside the dimension"
    if kind == "sheetData" and not rising([int(row.get("r")) for row in element]):
        yield "rows out of order"
    if kind == "row" and any(
        coordinate_to_tuple(cell.get("r"))[0] != int(element.get("r")) for cell in element
    ):
        yield "a cell in another's row"
    if kind == "cols" and not rising(
        [x for col in element for x in (int(col.get("min")), int(col.get("max")) + 0.5)]
    ):
        yield "columns overlap"
    if kind == "c":
        cell_type, value = element.get("t", "n"), element.findtext("{*}v")
        if (cell_type == "inlineStr") != ("is" in children) or (
            value and not re.fullmatch(VALUES[cell_type], value)
        ):
            yield f"{element.get('r')} is not of type {cell_type}"
    if kind == "numCache":
        points = element.findall("{*}pt")
        if not rising(
            [*(int(point.get("idx")) for point in points), int(element.find("{*}ptCount").get("val"))]
        ):
            yield "points beyond their count"
        if not all(re.fullmatch(NUMBER, point[0].text) for point in points):
            yield "a point that is no number"


def rising(values):
    return values == sorted(set(values))
