"""Excel 97-2003 workbooks, through xlrd."""

import functools
import io
from typing import Any

import xlrd

from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.inputs.formats.sheets import Convert, LockedError, Sheet, StoredRows, converter, names_on
from xl_capstaff.inputs.grid import Cell, error_cell

# Any newer workbook that has a password is wrapped in this older container, under this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def xls_sheets(content: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
        )
    except xlrd.XLRDError as error:
        if _ENCRYPTED in content or "encrypted" in str(error):
            raise LockedError from error
        raise
    date1904 = bool(book.datemode)
    codes = {key: each.format_str for key, each in book.format_map.items()}
    styles = [converter(xf.format_key, codes.get(xf.format_key), date1904) for xf in book.xf_list]
    names = {each.name: _area(book, each) for each in book.name_obj_list if each.scope == -1}
    return [
        Sheet(
            sheet.name,
            functools.partial(_rows, sheet, styles),
            bool(sheet.visibility),
            date1904,
            names_on(sheet.name, names),
        )
        for sheet in book.sheets()
    ]


def _area(book: Any, name: Any) -> Area | None:
    if not name.result or name.result.kind != xlrd.oREF or len(name.result.value or ()) != 1:
        return None
    sheet, _, top, bottom, left, right = name.result.value[0].coords
    if not 0 <= sheet < book.nsheets:  # Its tab was deleted.
        return None
    return Area(book.sheet_by_index(sheet).name, top + 1, left + 1, bottom - top, right - left)


def _rows(sheet: Any, styles: list[Convert | None]) -> StoredRows:
    for index in range(sheet.nrows):
        yield index + 1, [_value(cell, styles) for cell in sheet.row(index)]


def _value(cell: Any, styles: list[Convert | None]) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            convert = styles[cell.xf_index]
            return convert(cell.value) if convert else float(cell.value)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return error_cell(cell.value)
    return str(cell.value) or None
