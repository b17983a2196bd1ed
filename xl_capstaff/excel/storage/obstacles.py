"""What on a sheet, other than its cells' contents, would spoil results that were written under it."""

from collections.abc import Sequence

from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.storage.archive import Element
from xl_capstaff.inputs.formats.areas import Area


def check_clear(area: Area, sheet: Element, tables: Sequence[Element]) -> None:
    """`sheet` and `tables` are the roots of the parts."""
    for element in sheet.iterfind("{*}mergeCells/{*}mergeCell"):
        merged = Area.at(area.sheet, element.attrib["ref"])
        if merged.overlaps(area):
            raise InputError(f"{merged} are merged, and the results need them. Unmerge them.")
    for owner in (sheet, *tables):
        for element in owner.iterfind("{*}autoFilter[@ref]"):
            _check_filter(area, element)
    for table in tables:
        _check_table(area, table)


def _check_filter(area: Area, element: Element) -> None:
    """The rows that it hid would stay hidden, whatever days they came to hold."""
    filtered = Area.at(area.sheet, element.attrib["ref"])
    # A column with no condition only hides its arrow.
    is_on = element.find("{*}filterColumn/*") is not None
    if is_on and filtered.top < area.bottom and area.top <= filtered.bottom:
        raise InputError(
            f"{filtered} are filtered, which would hide some of the new results. "
            "Clear the filter (Data, Clear), and refresh again."
        )


def _check_table(area: Area, table: Element) -> None:
    """Excel repairs a Table whose headings were written over, and its totals miss rows outside it."""
    whole = Area.at(area.sheet, table.attrib["ref"])
    first = whole.top + int(table.get("headerRowCount", 1))
    last = whole.bottom - int(table.get("totalsRowCount", 0))
    if whole.overlaps(area) and (first > area.top or last < area.bottom):
        raise InputError(
            f"{whole} are your Table {table.attrib['displayName']}, and the results need rows {area.top} to "
            f"{area.bottom} there. Move it, resize it to take them all in, or convert it to a range "
            "(Table Design), and refresh again."
        )
