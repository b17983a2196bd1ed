"""What the Refresh button runs. Workbooks call `refresh` by this name, so it must stay here."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xl_capstaff.base.startup import as_if_absent, start_quickly

_STOPPED = 'Python stopped before it had finished. Run "capstaff doctor" in a terminal to find out why.'


def refresh() -> None:
    start_quickly()
    with as_if_absent("pandas", "matplotlib", "PIL", "polars"):
        import xlwings as xw

    from xl_capstaff.excel.macros.xlwings_parts import PROJECT_NAME, spare_other_excels

    spare_other_excels()
    # On Windows the macro waits for us. On a Mac it does not, so the button can be pressed again.
    lock = Path.home() / f".{PROJECT_NAME}"
    with only_one_refresh(lock) if sys.platform == "darwin" else contextlib.nullcontext():
        _refresh(xw.Book.caller())


@contextlib.contextmanager
def only_one_refresh(folder: Path) -> Iterator[None]:
    """Locks a folder. The system frees it however the process ends."""
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise SystemExit("A refresh is still running. Wait for it, then press Refresh again.") from None
        except OSError:
            pass  # Some network drives have no locks.
        yield
    finally:
        os.close(descriptor)


def _refresh(caller: Any) -> None:
    from xl_capstaff.base.errors import CapstaffError
    from xl_capstaff.excel.storage.open_book import OpenBook
    from xl_capstaff.excel.workbook import names
    from xl_capstaff.excel.workbook.refresh import refresh_book
    from xl_capstaff.loading.planning_workbook import find

    book = OpenBook(caller)
    # With calculation set to manual, the inputs' formulas and then the status line would be out of date.
    caller.app.calculate()
    try:
        refresh_book(book)
    except Exception as error:
        problem = error.in_sheet if isinstance(error, CapstaffError) else None
        # On a Mac no macro is waiting to record this. The cell itself may be what is wrong.
        with contextlib.suppress(Exception):
            book.write(find(book, names.FAILURE).cell(), [[problem or _STOPPED]])
        if problem:  # xlwings' message box shows it, with no traceback.
            raise SystemExit(problem) from None
        raise
    finally:
        caller.app.calculate()
