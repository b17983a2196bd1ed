"""Planning workbooks in files: telling one, reading its inputs, and refreshing it without Excel."""

import zipfile
from pathlib import Path

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.progress import Progress, silent
from xl_capstaff.excel.storage.guarded_file import check_not_in_use, read_file, replace_file
from xl_capstaff.excel.storage.saved_book import saved_book
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.contents import Results
from xl_capstaff.excel.workbook.inputs import Inputs, read_inputs
from xl_capstaff.excel.workbook.refresh import refresh_book
from xl_capstaff.excel.workbook.settings import SETTINGS


def is_planning_workbook(path: str | Path) -> bool:
    """Whether `capstaff new` made this file, in any form and any format."""
    if not Path(path).is_file() or not zipfile.is_zipfile(path):
        return False
    try:
        with saved_book(read_file(Path(path)), Path(path).name) as book:
            return bool(book.areas([names.FORMAT]))
    except InputError:
        return False


def read_workbook(path: str | Path) -> Inputs:
    """A planning workbook's history, targets and settings, as last saved."""
    with saved_book(read_file(Path(path)), Path(path).name) as book:
        names.check_format(book)
        return read_inputs(book)


def refresh_workbook(path: str | Path, progress: Progress = silent) -> Results:
    """Bring the results up to date. A failure is written in the status line, and then raised."""
    file = Path(path)
    old = read_file(file)
    check_not_in_use(file)
    new, refreshed = refreshed_content(old, file.name, progress)
    replace_file(file, old, new)
    if isinstance(refreshed, CapstaffError):
        raise refreshed
    return refreshed


def refreshed_content(
    content: bytes, name: str, progress: Progress = silent
) -> tuple[bytes, Results | CapstaffError]:
    with saved_book(content, name) as book:
        refreshed = refresh_book(book, progress)
        # The next refresh must be able to read the inputs again, and the plan rests on these very values.
        read = (*names.INPUT_TABS.values(), *(setting.name for setting in SETTINGS))
        book.outdate_formulas(keep=book.areas(read))
        return book.content(), refreshed
