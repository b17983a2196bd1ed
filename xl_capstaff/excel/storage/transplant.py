"""Bringing cells, columns and charts from a workbook that we drew onto a tab of a user's."""

import copy
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from xl_capstaff.excel.storage.archive import Element, child_in_order, new_child
from xl_capstaff.excel.storage.graft import LINK_ID, Graft, links_from
from xl_capstaff.excel.storage.references import with_cells
from xl_capstaff.excel.storage.saved_book import SavedBook
from xl_capstaff.inputs.formats.areas import LAST_COLUMN, LAST_ROW, Area, column_number
from xl_capstaff.inputs.grid import column_letters

_ORDER = (
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges "
    "scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter "
    "rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags drawing"
)
# In a drawing's units, of which an inch has 914,400.
_USUAL_WIDTH, _USUAL_HEIGHT, _CHARACTER = 609_600, 190_500, 66_675


def taken_areas(book: SavedBook, tab: str) -> list[Area]:
    """All that is filled, merged, covered by a Table or a drawing, named, or read by a formula."""
    part = book.parts[tab]
    holders = [*book.archive.xml(part).iterfind("{*}mergeCells/*"), *book.tables(part)]
    areas = [*book.worksheet(tab).filled_cells(), *(Area.at(tab, each.attrib["ref"]) for each in holders)]
    areas += [covered(anchor, tab) for anchor in anchors(book, tab)]
    areas += [area for area in book.referred_to if area.sheet == tab]
    return [area for area in areas if area.right < LAST_COLUMN]


def copy_cells(graft: Graft, cells: Area, corner: Area, columns: Mapping[int, int] | None = None) -> None:
    """With their formats, validations and conditional formats.

    `columns` says where the source's other columns are in the target, for the rules that look at them.
    """
    down, across = corner.top - cells.top, corner.left - cells.left
    moved = {column: column + across for column in range(cells.left, cells.right + 1)} | dict(columns or {})
    for cell, element in graft.source.worksheet(cells.sheet).cells_in(cells):
        _put(graft, cell, element, Area(corner.sheet, cell.top + down, cell.left + across), moved)
    _copy_rules(graft, cells, down, moved)


def copy_contents(graft: Graft, cell: Area, to: Area) -> None:
    """A cell that is there keeps its format."""
    style = next((old.get("s", "0") for _, old in graft.target.worksheet(to.sheet).cells_in(to)), None)
    for _, element in graft.source.worksheet(cell.sheet).cells_in(cell):
        copied = _put(graft, cell, element, to, {})
        if style is not None:
            copied.set("s", style)


def renew_choices(graft: Graft, cell: Area, to: Area) -> None:
    """Give a drop-down the list that the source's has, if it holds a list and is that cell's alone."""
    lists = "{*}dataValidations/*[@type='list'][@sqref='%s']/{*}formula1"
    new = graft.source.archive.xml(graft.source.parts[cell.sheet]).findtext(lists % cell.address)
    for old in graft.target.archive.edit(graft.target.parts[to.sheet]).iterfind(lists % to.address):
        if new and (old.text or "").startswith('"'):
            old.text = new


def _put(graft: Graft, cell: Area, element: Element, to: Area, columns: Mapping[int, int]) -> Element:
    copied = graft.adopt(copy.deepcopy(element))
    for formula in copied.iterfind("{*}f"):
        formula.text = with_cells(formula.text or "", lambda n, _: columns.get(n, n), to.top - cell.top)
        if "ref" in formula.attrib:
            formula.set("ref", to.address)
    graft.target.worksheet(to.sheet).put(to, copied)
    return copied


def _copy_rules(graft: Graft, cells: Area, down: int, columns: Mapping[int, int]) -> None:
    """The validations and conditional formats of `cells`, a column at a time."""
    source = graft.source.archive.xml(graft.source.parts[cells.sheet])
    target = graft.target.archive.edit(graft.target.parts[graft.renamed[cells.sheet]])
    for rule in (*source.iterfind("{*}conditionalFormatting"), *source.iterfind("{*}dataValidations/*")):
        areas = [Area.at(cells.sheet, address) for address in rule.attrib["sqref"].split()]
        for area in filter(cells.overlaps, areas):
            top, bottom = max(area.top, cells.top), min(area.bottom, cells.bottom)
            for column in range(max(area.left, cells.left), min(area.right, cells.right) + 1):
                moved = graft.adopt(copy.deepcopy(rule))
                height = min(bottom - top, LAST_ROW - top - down) + 1
                moved.set("sqref", Area(cells.sheet, top + down, columns[column], height).address)
                _keep_ranges_within(moved, cells)
                _reanchor(moved, column - areas[0].left, top - areas[0].top + down, columns)
                _add_rule(target, moved)


def copy_column_look(graft: Graft, cell: Area, to: Area) -> None:
    """The width and the format of a whole column."""
    if (span := graft.source.worksheet(cell.sheet).column_span(cell.left)) is not None:
        look = graft.adopt(copy.deepcopy(span))
        graft.target.worksheet(to.sheet).describe_column(to.left, look)


def copy_chart(graft: Graft, tab: str, anchor: Element, corner: Area) -> Area:
    """`anchor` is one of the source's `anchors` on `tab`. Returns the cells that it covers."""
    archive, sheet = graft.target.archive, graft.target.parts[corner.sheet]
    original = _drawing(graft.source, tab) or ""
    drawing = graft.drawings.get(sheet) or _drawing(graft.target, corner.sheet)
    if drawing is None:
        del archive.edit(drawing := graft.copy_part(original, alone=True))[:]
        entry = child_in_order(archive.edit(sheet), "drawing", _ORDER)
        entry.set(LINK_ID, graft.link(sheet, "drawing", drawing))
        graft.drawings[sheet] = drawing
    moved, root = copy.deepcopy(anchor), archive.edit(drawing)
    for axis, place in (("col", corner.left), ("row", corner.top)):
        moved.findall(f"{{*}}from/{{*}}{axis}")[0].text = str(place - 1)
    # The columns under it are others now, so a size takes the place of its far corner.
    moved.tag, size = str(moved.tag).replace("twoCell", "oneCell"), _size(graft.source, tab, anchor)
    moved.attrib.clear()
    moved.replace(moved[1], new_child(moved, "ext", cx=str(size[0]), cy=str(size[1])))
    for shape in moved.iter("{*}cNvPr"):
        number = 1 + max((int(each.attrib["id"]) for each in root.iter("{*}cNvPr")), default=1)
        shape.attrib.update({"id": str(number), "name": f"Capstaff chart {number}"})
    for chart in moved.iter("{*}chart"):
        part = graft.copy_part(links_from(graft.source.archive, original)[chart.attrib[LINK_ID]][1])
        graft.adopt(archive.edit(part))
        chart.set(LINK_ID, graft.link(drawing, "chart", part))
    root.append(moved)
    return covered(moved, corner.sheet)


def anchors(book: SavedBook, tab: str) -> Iterator[Element]:
    """Each chart, picture or shape that is tied to cells."""
    if drawing := _drawing(book, tab):
        yield from book.archive.xml(drawing).iterfind(".//{*}from/..")


def chart_ranges_of(book: SavedBook, tab: str, anchor: Element) -> list[Area]:
    links = links_from(book.archive, _drawing(book, tab) or "")
    parts = (book.archive.xml(links[chart.attrib[LINK_ID]][1]) for chart in anchor.iter("{*}chart"))
    return [area for part in parts for each in part.iter("{*}f") if (area := Area.named_by(each.text or ""))]


def covered(anchor: Element, tab: str) -> Area:
    """One that has a size in place of a far corner is taken to cover cells of the usual size."""

    def place(corner: str, axis: str) -> int:
        return int(anchor.findtext(f"{{*}}{corner}/{{*}}{axis}") or 0) + 1

    top, left = place("from", "row"), place("from", "col")
    for size in anchor.iterfind("{*}ext"):
        return Area(
            tab,
            top,
            left,
            int(size.attrib["cy"]) // _USUAL_HEIGHT + 2,
            int(size.attrib["cx"]) // _USUAL_WIDTH + 2,
        )
    return Area(tab, top, left, place("to", "row") - top + 1, place("to", "col") - left + 1)


def widen_table(graft: Graft, tab: str, table: Element, heading: str) -> None:
    """By one column, at its right."""
    for kind, part in links_from(graft.target.archive, graft.target.parts[tab]).values():
        if kind == "table":
            graft.target.archive.edit(part)
    for each in (table, *table.iterfind("{*}autoFilter")):
        area = Area.at(tab, each.attrib["ref"])
        each.set("ref", replace(area, width=area.width + 1).address)
    for columns in table.iterfind("{*}tableColumns"):
        number = 1 + max(int(each.attrib["id"]) for each in columns)
        new_child(columns, "tableColumn", id=str(number), name=heading)
        columns.set("count", str(len(columns)))


def _size(book: SavedBook, tab: str, anchor: Element) -> tuple[int, int]:
    """Of a chart that we drew, over rows of the usual height."""
    cells, sheet = covered(anchor, tab), book.worksheet(tab)
    spans = map(sheet.column_span, range(cells.left, cells.right))
    width = sum(_USUAL_WIDTH if span is None else float(span.attrib["width"]) * _CHARACTER for span in spans)
    past = [int(anchor.findtext(f"{{*}}{end}/{{*}}colOff") or 0) for end in ("from", "to")]
    return round(width) + past[1] - past[0], (cells.height - 1) * _USUAL_HEIGHT


def _drawing(book: SavedBook, tab: str) -> str | None:
    return dict(links_from(book.archive, book.parts[tab]).values()).get("drawing")


def _keep_ranges_within(rule: Element, cells: Area) -> None:
    """A range that runs into `cells` from their left would come to span whatever lies between."""

    def shortened(found: re.Match[str]) -> str:
        first, last = column_number(found[1]), column_number(found[3])
        return (
            f"${column_letters(cells.left - 1)}{found[2]}{found[3]}"
            if first < cells.left <= last
            else found[0]
        )

    for formula in rule.iter("{*}formula"):
        formula.text = re.sub(r"\$([A-Z]+)(\d+:\$)([A-Z]+)", shortened, formula.text or "")


def _reanchor(rule: Element, across: int, down: int, columns: Mapping[int, int]) -> None:
    """A rule's formulas are written for its first cell, and that is now another."""

    def column(number: int, is_fixed: bool) -> int:
        number += 0 if is_fixed else across
        return columns.get(number, number)

    for formula in rule.iter("{*}formula", "{*}formula1", "{*}formula2"):
        formula.text = with_cells(formula.text or "", column, down)


def _add_rule(sheet: Element, rule: Element) -> None:
    if rule.find("{*}cfRule") is None:
        checks = child_in_order(sheet, "dataValidations", _ORDER)
        checks.append(rule)
        checks.set("count", str(len(checks)))
        return
    last = max((int(each.get("priority", 0)) for each in sheet.iter("{*}cfRule")), default=0)
    for priority, each in enumerate(rule, last + 1):
        each.set("priority", str(priority))
    sheet.replace(child_in_order(sheet, "conditionalFormatting", _ORDER, another=True), rule)
