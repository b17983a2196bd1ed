"""A workbook of any format as a grid for each sheet, within the limits."""

import contextlib
import itertools
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.formats.areas import LAST_ROW
from xl_capstaff.inputs.formats.ods import is_ods, ods_sheets
from xl_capstaff.inputs.formats.opening import OLD_WORKBOOK, size_of, starts_with
from xl_capstaff.inputs.formats.sheets import LockedError, OversizeError, Sheet
from xl_capstaff.inputs.formats.xlsb import xlsb_sheets
from xl_capstaff.inputs.formats.xlsx import main_part, xlsx_sheets
from xl_capstaff.inputs.grid import Grid, Row


@dataclass(frozen=True)
class Workbook:
    """Sheets that are read as they are needed, so only while the file is open."""

    name: str
    sheets: list[Sheet]

    def find(self, name: str) -> Sheet | None:
        wanted = name.strip().casefold()
        return next((sheet for sheet in self.sheets if sheet.name.strip().casefold() == wanted), None)

    def named(self, name: str) -> Sheet:
        sheet = self.find(name)
        if sheet is None:
            names = listed([quoted(sheet.name) for sheet in self.sheets], most=12)
            raise InputError(f"{self.name} has no sheet called {quoted(name)}. It has {names}.")
        return sheet

    def grid(self, sheet: Sheet) -> Grid:
        source = f"{self.name}, sheet {sheet.name}" if len(self.sheets) > 1 else self.name
        return Grid(_SheetRows(sheet, source), source, date1904=sheet.date1904, sheet=sheet.name)


@contextlib.contextmanager
def open_workbook(stream: BinaryIO, name: str) -> Iterator[Workbook]:
    limits.check_size(name, size_of(stream), limits.WORKBOOK_BYTES)
    with contextlib.ExitStack() as cleanup:
        with _explained(name):
            sheets = _sheets(stream, name, cleanup)
        if not sheets:
            raise InputError(f"{name} has no sheet with cells.")
        yield Workbook(name, sheets)


def _sheets(stream: BinaryIO, name: str, cleanup: contextlib.ExitStack) -> list[Sheet]:
    if starts_with(stream, OLD_WORKBOOK):
        from xl_capstaff.inputs.formats.xls import xls_sheets

        limits.check_size(name, size_of(stream), limits.XLS_BYTES)
        return xls_sheets(stream.read())
    package = cleanup.enter_context(zipfile.ZipFile(stream))
    # Some Windows programs write the names of the parts with backslashes.
    for part_info in package.infolist():
        part_info.filename = part_info.filename.replace("\\", "/")
        package.NameToInfo[part_info.filename] = part_info
    # zipfile never unpacks more than the size that a part declares.
    unpacked = sum(part.file_size for part in package.infolist())
    limits.check_size(name, unpacked, limits.UNPACKED_BYTES, "unpacks to")
    if unpacked > max(limits.SMALL_UNPACKED_BYTES, limits.UNPACKED_TIMES * size_of(stream)):
        raise OversizeError(f"it unpacks to more than {limits.UNPACKED_TIMES} times its size")
    if is_ods(package):
        return ods_sheets(package)
    part = main_part(package)
    if part is None:
        raise InputError(
            f"{name} is not a workbook. If it is a zipped folder, unpack it and give the file inside."
        )
    return xlsb_sheets(package, part) if part.endswith(".bin") else xlsx_sheets(package, part)


@dataclass(frozen=True)
class _SheetRows:
    sheet: Sheet
    source: str

    def __iter__(self) -> Iterator[Row]:
        last = cells = 0
        with _explained(self.source):
            for number, row in self.sheet.read():
                cells += len(row)
                if number > LAST_ROW:
                    raise OversizeError("it has more rows than a sheet can hold")
                if cells > limits.SHEET_CELLS:
                    raise OversizeError(f"its rows span more than {limits.SHEET_CELLS:,} cells")
                if number <= last:
                    raise ValueError("rows out of order")
                if number > last + 1:
                    yield from itertools.repeat((), number - last - 1)
                yield row
                last = number


@contextlib.contextmanager
def _explained(source: str) -> Iterator[None]:
    try:
        yield
    except (CapstaffError, MemoryError, ImportError):
        raise
    except LockedError:
        raise InputError(
            f"{source} is protected by a password or a sensitivity label. Open it in Excel, and save a copy "
            "without one (File > Info > Protect Workbook), or save the sheet as CSV."
        ) from None
    except OversizeError as error:
        raise limits.too_large(source, str(error)) from None
    # A damaged file can fail in any way, in zipfile, the XML parser or xlrd.
    except Exception as error:
        raise InputError(
            f"{source} is damaged, or is not a workbook. Download it again, or open it in Excel and save it "
            "as a new .xlsx file."
        ) from error
