"""Excel's xlsx and xlsm workbooks (ECMA-376)."""

import datetime as dt
import functools
import re
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from xl_capstaff.inputs.formats.areas import LAST_COLUMN, Area
from xl_capstaff.inputs.formats.sheets import (
    Convert,
    Sheet,
    StoredRows,
    converter,
    names_on,
    place_cell,
    shared_texts,
)
from xl_capstaff.inputs.formats.xml_parts import attributes, elements, links_of, local, placed_elements
from xl_capstaff.inputs.grid import UNCALCULATED, BadCell, Cell

_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
# Libraries that write formulas but cannot calculate them sign a workbook with Excel 2007's number.
_UNCALCULATED_BOOK = {"calcId": "124519", "fullCalcOnLoad": "1"}


def main_part(package: zipfile.ZipFile) -> str | None:
    """The name of the workbook's own part, or None if this is some other zip file."""
    if "_rels/.rels" not in package.namelist():
        return None
    parts = (part for kind, part in links_of(package, "").values() if kind == "officeDocument")
    return next((part for part in parts if not part.startswith(("word/", "ppt/"))), None)


def xlsx_sheets(package: zipfile.ZipFile, part: str, *, as_stored: bool = False) -> list[Sheet]:
    """With `as_stored`, dates and times stay the numbers that the file holds."""
    links = links_of(package, part)
    found = [(local(e.tag), attributes(e)) for e in elements(package, part, "sheet", "workbookPr", "calcPr")]
    settings = {key: value for tag, values in found if tag != "sheet" for key, value in values.items()}
    book = _Book(package, dict(links.values()), settings)
    # Copying a tab copies its names for that tab alone, and those are not the workbook's.
    defined = (each for each in elements(package, part, "definedName") if each.get("localSheetId") is None)
    names = {each.attrib["name"]: Area.named_by(each.text or "") for each in defined}
    if as_stored:
        book.converters = {}
    return [
        Sheet(
            sheet["name"],
            functools.partial(book.rows, links[sheet["id"]][1]),
            hidden=sheet.get("state", "visible") != "visible",
            date1904=book.date1904,
            names=names_on(sheet["name"], names),
        )
        for tag, sheet in found
        if tag == "sheet" and links.get(sheet["id"], [""])[0] == "worksheet"
    ]


class _Book:
    def __init__(self, package: zipfile.ZipFile, parts: dict[str, str], settings: dict[str, str]) -> None:
        self.package = package
        self.parts = parts
        self.date1904 = settings.get("date1904") in ("1", "true")
        self.maybe_uncalculated = _UNCALCULATED_BOOK.items() <= settings.items()

    @functools.cached_property
    def texts(self) -> Sequence[str]:
        part = self.parts.get("sharedStrings")
        return shared_texts(map(_text, elements(self.package, part, "si"))) if part else []

    @functools.cached_property
    def converters(self) -> dict[str | None, Convert]:
        """By the number of each style that shows a date or a time."""
        if "styles" not in self.parts:
            return {}
        codes, styles = {}, []
        for place, element in placed_elements(self.package, self.parts["styles"], "numFmt", "xf"):
            format_id = int(element.get("numFmtId", 0))
            if local(place[-1].tag) == "numFmts":
                codes[format_id] = element.get("formatCode")
            elif local(place[-1].tag) == "cellXfs":
                styles.append(format_id)
        known = {each: converter(each, codes.get(each), self.date1904) for each in set(styles)}
        return {str(style): convert for style, each in enumerate(styles) if (convert := known[each])}

    def rows(self, part: str) -> StoredRows:
        zero_is_placeholder = functools.cache(
            lambda: self.maybe_uncalculated and self._formulas_all_zero(part)
        )
        number = 0
        for row in elements(self.package, part, "row"):
            number = int(row.get("r") or number + 1)
            if not len(row):
                yield number, ()
                continue
            space = row.tag.removesuffix("row")
            value_tag, formula_tag = f"{space}v", f"{space}f"
            cells: list[Cell] = []
            position = -1
            for cell in row:
                address = cell.get("r")
                position = _position(address.rstrip("0123456789")) if address else position + 1
                if not len(cell):
                    continue
                stored = cell.findtext(value_tag)
                if stored and (stored != "0" or cell.find(formula_tag) is None or not zero_is_placeholder()):
                    value = self._value(stored, cell)
                else:
                    value = _without_value(cell, stored, space)
                place_cell(cells, position, value)
            yield number, cells

    def _value(self, stored: str, cell: Element) -> Cell:
        match cell.get("t"):
            case None | "n":
                if convert := self.converters.get(cell.get("s")):
                    return convert(float(stored))
                return int(stored) if stored.isdigit() else float(stored)
            case "s":
                return self.texts[int(stored)]
            case "b":
                return stored in ("1", "true")
            case "e":
                return BadCell(stored)
            case "d" if stored[4:5] == "-":
                return dt.datetime.fromisoformat(stored).replace(tzinfo=None)
        return _unescaped(stored)

    def _formulas_all_zero(self, part: str) -> bool:
        """XlsxWriter stores 0 for a formula until a spreadsheet program has calculated it."""
        cells = elements(self.package, part, "c")
        return all(c.findtext("{*}v") in ("0", "", None) for c in cells if c.find("{*}f") is not None)


def _without_value(cell: Element, stored: str | None, space: str) -> Cell:
    if (inline := cell.find(f"{space}is")) is not None:
        return _text(inline)
    gave_empty_text = stored == "" and cell.get("t") == "str"
    return None if gave_empty_text or cell.find(f"{space}f") is None else UNCALCULATED


def _text(item: Element) -> str:
    """Plain or formatted text, without its guide to pronunciation."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return _unescaped(item[0].text or "")
    return _unescaped("".join(run.text or "" for run in (*item.findall("{*}t"), *item.findall("{*}r/{*}t"))))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


@functools.lru_cache(maxsize=LAST_COLUMN)
def _position(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"no column is called {letters}")
    return functools.reduce(lambda total, letter: total * 26 + ord(letter) - ord("A") + 1, letters, 0) - 1
