"""Bringing a workbook to this release, with a backup."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import write_atomically
from xl_capstaff.base.version import VERSION
from xl_capstaff.excel.macros.project import replace_macros
from xl_capstaff.excel.storage.guarded_file import check_not_in_use, read_file, replace_file
from xl_capstaff.excel.storage.saved_book import saved_book
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.migration.migrate import Migrated, migrated
from xl_capstaff.loading.planning_workbook import FORMAT_VERSION, check_format, find, value_of


def upgrade_workbook(path: str | Path, tell: Callable[[str], object] = lambda _: None) -> Path:
    """Returns the backup. Once the file is replaced, `tell` is given each thing that the user should know."""
    file = Path(path)
    old = read_file(file)
    check_not_in_use(file)
    with saved_book(old, file.name) as book:
        is_current = check_format(book) == FORMAT_VERSION
        book.write(find(book, names.RELEASE).cell(), [[VERSION]])
        form = str(value_of(book, names.FORM))
        # Saving as .xlsx drops the macros on purpose.
        has_our_macros = form != names.PLAIN and file.suffix.lower() != ".xlsx"
        if has_our_macros and not book.has_macros:
            raise InputError(
                f"{file.name} has lost its macros, as happens when a script saves it without them. "
                "Make a new workbook with capstaff new, giving this file as its history."
            )
        new = book.content()
    if form != names.LIVE:
        form = names.BUTTON if has_our_macros else names.PLAIN
    result = Migrated(new, [], []) if is_current else migrated(new, file.name, form)
    new = replace_macros(result.content, result.code_names) if has_our_macros else result.content
    backups = (file.with_name(f"{file.stem} backup {number}{file.suffix}") for number in count(1))
    backup = next(name for name in backups if not name.exists())
    write_atomically(backup, old, like=file)
    try:
        replace_file(file, old, new)
    except InputError:
        backup.unlink()
        raise
    for remark in result.remarks:
        tell(remark)
    return backup
