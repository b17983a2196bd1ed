"""A headless LibreOffice for tests marked `libreoffice`: one for each test process, started on first use.

with opened(path) as book:
    book.write("Targets", "B2", 5000)
    book.recalculate()
    rows = book.read("Staffing", "A5:H19")
"""

import atexit
import contextlib
import datetime as dt
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.harness.remote import Line

SYSTEM_PYTHON = "/usr/bin/python3"
DAY_ZERO = dt.datetime(1899, 12, 30)
FILTERS = {
    ".ods": "calc8",
    ".xls": "MS Excel 97",
    ".xlsx": "Calc MS Excel 2007 XML",
    ".xlsm": "Calc MS Excel 2007 VBA XML",
    ".pdf": "calc_pdf_Export",
}
NEVER_RUN_MACROS, ALWAYS_RUN_MACROS = 0, 4

_running = []


class Office:
    """Its profile and pipe are its own, so several can run at once."""

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="capstaff-office-"))
        pipe = self.folder.name
        # LibreOffice embeds the system's Python, which must not see the tests' environment.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        environment |= {"PATH": os.defpath, "LC_ALL": "C.UTF-8"}
        options = ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
        self.soffice = subprocess.Popen(
            [shutil.which("soffice"), f"-env:UserInstallation={self.folder.as_uri()}", *options],
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.bridge = subprocess.Popen(
            [SYSTEM_PYTHON, "-I", Path(__file__).with_name("uno_bridge.py"), pipe],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        atexit.register(self.stop)
        self.line = Line(self.bridge)
        self.root = self.line.answer()
        self.desktop = self.root.context.ServiceManager.createInstance("com.sun.star.frame.Desktop")

    def struct(self, kind, **fields):
        made = self.root.struct(f"com.sun.star.{kind}")
        for name, value in fields.items():
            setattr(made, name, value)
        return made

    def properties(self, **values):
        return [self.struct("beans.PropertyValue", Name=name, Value=value) for name, value in values.items()]

    def stop(self):
        atexit.unregister(self.stop)
        # Asked first, so that it removes its sockets.
        with contextlib.suppress(Exception):
            if not self.line.broken:
                self.desktop.terminate()
                self.soffice.wait(10)
        self.bridge.kill()
        self.bridge.communicate()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.soffice.pid, signal.SIGKILL)
        self.soffice.wait()
        shutil.rmtree(self.folder, ignore_errors=True)


class Book:
    """An open workbook. `document` is its UNO object, for whatever these methods lack."""

    def __init__(self, office, document):
        self.office, self.document = office, document

    @property
    def sheet_names(self):
        return list(self.document.Sheets.ElementNames)

    def cells(self, sheet, address=None):
        """The UNO range at `address`, or from A1 to the last cell in use."""
        found = self.document.Sheets.getByName(sheet)
        if address is not None:
            return found.getCellRangeByName(address)
        cursor = found.createCursor()
        cursor.gotoEndOfUsedArea(True)
        last = cursor.RangeAddress
        return found.getCellRangeByPosition(0, 0, last.EndColumn, last.EndRow)

    def named(self, name):
        """The UNO range of a defined name or a Table."""
        names = self.document.NamedRanges
        return (
            (names if names.hasByName(name) else self.document.DatabaseRanges).getByName(name).ReferredCells
        )

    def read(self, sheet, address=None):
        """Rows of numbers (dates too) and text, with "" for a blank and None for an error."""
        return [list(row) for row in self.cells(sheet, address).DataArray]

    def value(self, sheet, address):
        return self.read(sheet, address)[0][0]

    def shown(self, sheet, address):
        """One cell's text, as its number format shows it."""
        return self.cells(sheet, address).String

    def write(self, sheet, address, value):
        """Type into one cell: a number, a date, text, a formula that starts with "=", or None to clear it."""
        cell = self.cells(sheet, address)
        if isinstance(value, dt.date):
            cell.Value = serial(value)
        elif isinstance(value, int | float):
            cell.Value = value
        elif value is None or value.startswith("="):
            cell.Formula = value or ""
        else:
            cell.String = value

    def recalculate(self):
        self.document.calculateAll()

    def save_as(self, path):
        """A copy in any format of `FILTERS`."""
        options = self.office.properties(FilterName=FILTERS[path.suffix])
        self.document.storeToURL(path.absolute().as_uri(), options)


def serial(moment):
    """A date as a spreadsheet holds it."""
    if not isinstance(moment, dt.datetime):
        moment = dt.datetime.combine(moment, dt.time())
    return (moment.replace(tzinfo=None) - DAY_ZERO) / dt.timedelta(days=1)


def office():
    if _running and _running[0].line.broken:
        _running.pop().stop()
    if not _running:
        _require_libreoffice()
        _running.append(Office())
    return _running[0]


@contextlib.contextmanager
def opened(path, *, macros=False):
    """The workbook, closed unsaved afterwards. For running its macros, see `tests.harness.excel`."""
    running = office()
    mode = ALWAYS_RUN_MACROS if macros else NEVER_RUN_MACROS
    options = running.properties(Hidden=True, MacroExecutionMode=mode)
    document = running.desktop.loadComponentFromURL(Path(path).absolute().as_uri(), "_blank", 0, options)
    assert document is not None, f"LibreOffice could not open {path}"
    try:
        yield Book(running, document)
    finally:
        if not running.line.broken:
            document.close(True)


def resave(source, destination):
    """Recalculate `source` and save it as LibreOffice writes it."""
    with opened(source) as book:
        book.recalculate()
        book.save_as(destination)


def _require_libreoffice():
    present = shutil.which("soffice") and Path(SYSTEM_PYTHON).exists()
    if present and subprocess.run([SYSTEM_PYTHON, "-Ic", "import uno"], capture_output=True).returncode == 0:
        return
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    stop("needs LibreOffice Calc and python3-uno")
