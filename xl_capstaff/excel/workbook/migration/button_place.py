"""Format 1 put the Refresh button on Robust agents. `auto` hides that, and the button would shrink."""

from lxml import etree

from xl_capstaff.excel.storage.saved_book import SavedBook
from xl_capstaff.inputs.formats.xml_parts import links_of

_MACRO = "CapstaffRefresh"
# Onto Agents and Chance, where a new workbook has it.
_STEP = 2


def move_button(book: SavedBook) -> None:
    """Only if it still starts on that column."""
    column, archive = book.area("plan_robust_agents"), book.archive
    if column is None or column.left <= _STEP:
        return
    part = book.parts[column.sheet]
    if archive.xml(part).find("{*}legacyDrawing") is None:
        return
    start = column.left - 1
    for drawing in (target for kind, target in links_of(archive.zip, part).values() if kind == "vmlDrawing"):
        try:
            shapes = archive.xml(drawing).findall(".//{*}ClientData")
        except etree.XMLSyntaxError:  # Excel's VML need not be well-formed.
            return
        for shape in (each for each in shapes if each.findtext("{*}FmlaMacro", "").endswith(_MACRO)):
            for anchor in shape.iterfind("{*}Anchor"):
                left, dx, top, dy, right, *rest = map(int, (anchor.text or "").split(","))
                if left == start:
                    anchor.text = ", ".join(map(str, (left - _STEP, dx, top, dy, right - _STEP, *rest)))
                    archive.edit(drawing)
    # Once Excel has saved the workbook, the sheet holds the button's place too.
    for control in archive.xml(part).iterfind(".//{*}controlPr"):
        ends = control.findall("{*}anchor/*/{*}col")
        if control.get("macro", "").endswith(_MACRO) and ends and ends[0].text == str(start):
            for end in ends:
                end.text = str(int(end.text or 0) - _STEP)
            archive.edit(part)
