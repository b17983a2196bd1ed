"""Excel's binary workbooks (MS-XLSB): the parts of an xlsx file, as numbered records rather than XML."""

import functools
import io
import struct
import zipfile
from collections.abc import Iterator

from xl_capstaff.inputs.formats.sheets import (
    Convert,
    OversizeError,
    Sheet,
    StoredRows,
    converter,
    place_cell,
    shared_texts,
)
from xl_capstaff.inputs.formats.xml_parts import links_of
from xl_capstaff.inputs.grid import Cell, error_cell

_ROW, _SHARED_TEXT, _FORMAT, _STYLE, _RICH_CELL, _END_OF_ROWS = 0, 19, 44, 47, 62, 146
_NAME, _BOOK_PROPERTIES, _SHEET, _CELL_STYLES = 39, 153, 156, 617
_PACKED, _ERROR, _BOOLEAN, _NUMBER, _TEXT, _TEXT_INDEX = range(2, 8)
# A formula's record starts like that of the value it gave.
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _BOOLEAN, 11: _ERROR}
# Each plain cell has a short form, 11 higher, that leaves out its column: it is the next one.
_SHORT_CELLS = range(12, 19)
_LARGEST_RECORD = 8_000_000


def xlsb_sheets(package: zipfile.ZipFile, part: str) -> list[Sheet]:
    links = links_of(package, part)
    records = [
        (kind, body) for kind, body in _records(package, part) if kind in (_NAME, _BOOK_PROPERTIES, _SHEET)
    ]
    date1904 = any(kind == _BOOK_PROPERTIES and body[0] & 1 for kind, body in records)
    book = _Book(package, dict(links.values()), date1904)
    # Where each points is a compiled formula, which we do not read.
    names = dict.fromkeys(_text(body, 9).lower() for kind, body in records if kind == _NAME)
    sheets = []
    for body in (body for kind, body in records if kind == _SHEET):
        link = _text(body, 8)
        kind, target = links.get(link, ("", ""))
        if kind == "worksheet":
            name = _text(body, 12 + 2 * len(link))
            sheets.append(Sheet(name, functools.partial(book.rows, target), body[0] != 0, date1904, names))
    return sheets


class _Book:
    def __init__(self, package: zipfile.ZipFile, parts: dict[str, str], date1904: bool) -> None:
        self.package = package
        self.parts = parts
        self.date1904 = date1904

    @functools.cached_property
    def texts(self) -> list[str]:
        return shared_texts(
            _text(body, 1) for kind, body in self._part("sharedStrings") if kind == _SHARED_TEXT
        )

    @functools.cached_property
    def converters(self) -> dict[int, Convert | None]:
        codes: dict[int, str] = {}
        styles: list[int] = []
        for kind, body in self._part("styles"):
            if kind == _FORMAT:
                codes[_whole(body[:2])] = _text(body, 2)
            elif kind == _CELL_STYLES:
                styles.clear()
            elif kind == _STYLE:
                styles.append(_whole(body[2:4]))
        return {style: converter(each, codes.get(each), self.date1904) for style, each in enumerate(styles)}

    def rows(self, part: str) -> StoredRows:
        number, position = 0, -1
        cells: list[Cell] = []
        for kind, body in _records(self.package, part):
            if kind in (_ROW, _END_OF_ROWS):
                if number:
                    yield number, cells
                if kind == _END_OF_ROWS:
                    return
                number, position, cells = _whole(body[:4]) + 1, -1, []
            elif kind in _SHORT_CELLS:
                position += 1
                place_cell(cells, position, self._value(kind - 11, body))
            elif kind < _SHORT_CELLS.start or kind == _RICH_CELL:
                position = _whole(body[:4])
                place_cell(cells, position, self._value(_FORMULAS.get(kind, kind), body[4:]))
        if number:
            raise ValueError("the sheet is cut short")

    def _value(self, kind: int, body: bytes) -> Cell:
        """`body` is four bytes of style, then the value."""
        if kind in (_PACKED, _NUMBER):
            number: float = _unpacked(body[4:8]) if kind == _PACKED else struct.unpack_from("<d", body, 4)[0]
            convert = self.converters.get(_whole(body[:3]))
            return convert(number) if convert else number
        if kind == _TEXT_INDEX:
            return self.texts[_whole(body[4:8])]
        if kind in (_TEXT, _RICH_CELL):
            return _text(body, 4 if kind == _TEXT else 5)
        if kind == _ERROR:
            return error_cell(body[4])
        return bool(body[4]) if kind == _BOOLEAN else None

    def _part(self, kind: str) -> Iterator[tuple[int, bytes]]:
        return _records(self.package, self.parts[kind]) if kind in self.parts else iter(())


def _records(package: zipfile.ZipFile, part: str) -> Iterator[tuple[int, bytes]]:
    with package.open(part) as packed, io.BufferedReader(packed) as stream:  # type: ignore[type-var]
        while stream.peek(1):
            kind, size = _seven_bits_a_byte(stream), _seven_bits_a_byte(stream)
            if size > _LARGEST_RECORD:
                raise OversizeError("one of its cells takes up more than 8 MB")
            yield kind, stream.read(size)


def _seven_bits_a_byte(stream: io.BufferedIOBase) -> int:
    number = 0
    for shift in (0, 7, 14, 21):
        (byte,) = stream.read(1)
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number


def _whole(field: bytes) -> int:
    return int.from_bytes(field, "little")


def _text(body: bytes, start: int) -> str:
    end = start + 4 + 2 * _whole(body[start : start + 4])
    return body[start + 4 : end].decode("utf-16-le", "replace")


def _unpacked(field: bytes) -> float:
    """RkNumber: 30 bits that are a whole number or the top of a double, and perhaps in hundredths."""
    (bits,) = struct.unpack("<i", field)
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return float(number / 100 if bits & 1 else number)
