"""Refreshing a planning workbook in its file, without Excel."""

from pathlib import Path

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.excel.storage.guarded_file import check_not_in_use, read_file, replace_file
from xl_capstaff.excel.storage.saved_book import saved_book
from xl_capstaff.excel.workbook.contents import Results
from xl_capstaff.excel.workbook.refresh import refresh_book
from xl_capstaff.loading.planning_workbook import INPUT_TABS
from xl_capstaff.planning.settings import SETTINGS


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
        read = (*INPUT_TABS.values(), *(setting.cell_name for setting in SETTINGS))
        book.outdate_formulas(keep=book.areas(read))
        return book.content(), refreshed
