"""OpenDocument spreadsheets, as LibreOffice saves them."""

import datetime as dt
import functools
import re
import zipfile
from collections.abc import Iterator
from typing import TypeAlias
from xml.etree.ElementTree import Element

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.formats.areas import Area, unquoted
from xl_capstaff.inputs.formats.sheets import (
    LockedError,
    OversizeError,
    Sheet,
    StoredRows,
    as_duration,
    names_on,
    place_cell,
)
from xl_capstaff.inputs.formats.xml_parts import attributes, elements, local, placed_elements
from xl_capstaff.inputs.grid import UNCALCULATED, BadCell, Cell

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MANIFEST = "META-INF/manifest.xml"
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_RANGE = re.compile(r"\$?('(?:[^']|'')+'|[^.']+)\.([$A-Z\d]+)(?::.*\.([$A-Z\d]+))?")
# A row takes about as much room as this many cells, even when it is empty.
_ROW_COST = 10

# Each row, after the number of times that it repeats.
_Runs: TypeAlias = list[tuple[int, list[Cell]]]


def is_ods(package: zipfile.ZipFile) -> bool:
    return _MANIFEST in package.namelist()


def ods_sheets(package: zipfile.ZipFile) -> list[Sheet]:
    """All the sheets share one part, so they are read together and held."""
    if any(True for _ in elements(package, _MANIFEST, "encryption-data")):
        raise LockedError
    hidden_styles: set[str | None] = set()
    tables: dict[Element, _Runs] = {}
    names: dict[str, Area | None] = {}
    held, wanted = 0, ("table-properties", "table-row", "named-range")
    for place, element in placed_elements(package, "content.xml", *wanted):
        if local(element.tag) == "table-row":
            table = [each for each in place if each.tag == f"{_TABLE}table"][-1]
            cells = _cells(element)
            tables.setdefault(table, []).append((int(element.get(f"{_TABLE}number-rows-repeated", 1)), cells))
            if (held := held + len(cells) + _ROW_COST) > limits.SHEET_CELLS:
                raise OversizeError(f"its rows span more than {limits.SHEET_CELLS:,} cells")
        elif local(element.tag) == "named-range":
            found = _RANGE.fullmatch(element.get(f"{_TABLE}cell-range-address", ""))
            if found and place[-2].tag != f"{_TABLE}table":
                address = ":".join(filter(None, found.groups()[1:]))
                names[element.attrib[f"{_TABLE}name"]] = Area.at(unquoted(found[1]), address)
        elif attributes(element).get("display") == "false":
            hidden_styles.add(attributes(place[-1]).get("name"))
    return [
        Sheet(
            table.attrib[f"{_TABLE}name"],
            functools.partial(_rows, runs),
            hidden=table.get(f"{_TABLE}style-name", "") in hidden_styles,
            names=names_on(table.attrib[f"{_TABLE}name"], names),
        )
        for table, runs in tables.items()
    ]


def _rows(runs: _Runs) -> StoredRows:
    done = 0
    for repeats, cells in runs:
        if cells:
            yield from ((done + step, cells) for step in range(1, repeats + 1))
        done += repeats


def _cells(row: Element) -> list[Cell]:
    cells: list[Cell] = []
    position = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if (value := _value(cell)) is not None:
            for step in range(repeats):
                place_cell(cells, position + step, value)
        position += repeats
    return cells


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    stored = cell.get(f"{_OFFICE}{kind}-value") or cell.get(f"{_OFFICE}value")
    lines = ["".join(_pieces(line)) for line in cell.findall(f"{_TEXT}p")]
    if cell.get(_CALC_TYPE) == "error":
        return BadCell("".join(lines) or "an error")
    if not stored:
        return UNCALCULATED if not lines and cell.get(f"{_TABLE}formula") else "\n".join(lines) or None
    match kind:
        case "float" | "percentage" | "currency":
            return float(stored)
        case "date":
            return dt.datetime.fromisoformat(stored).replace(tzinfo=None)
        case "boolean":
            return stored.lower() == "true"
        case "time" if found := _DURATION.fullmatch(stored):
            return as_duration((int(found[1]) + int(found[2]) / 60 + float(found[3]) / 3600) / 24)
    return stored


def _pieces(element: Element) -> Iterator[str]:
    yield " " if local(element.tag) in ("s", "tab", "line-break") else element.text or ""
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""
