"""The VBA and AppleScript that the installed xlwings supplies.

They are read as files: importing xlwings is slow, and at exit it reaches into any Excel that is running.
"""

import atexit
import sys
from importlib.util import find_spec
from pathlib import Path

from xl_capstaff.base.errors import CapstaffError

# xlwings names its settings file after this, so ours and the user's own never meet.
PROJECT_NAME = "capstaff"
# Python must ignore another program's PYTHONHOME, and a stray numpy.py in Excel's current folder.
PYTHON_FLAGS = ("-E", "-P")
_REINSTALL = "Install xl_capstaff again, which brings a version of xlwings that fits."


def xlwings_version() -> str:
    from importlib.metadata import version

    return version("xlwings")


def spare_other_excels(*, on_mac_too: bool = False) -> None:
    """Call after importing xlwings, which at exit kills every Excel on Windows that shows no workbook.

    On a Mac it runs any macro called CleanUp, which is how the button's errors are shown.
    """
    for name in ("_xlwindows", "_xlmac") if on_mac_too else ("_xlwindows",):
        if cleanup := getattr(sys.modules.get(f"xlwings.{name}"), "cleanup", None):
            atexit.unregister(cleanup)


def launcher_module(*, private: bool) -> str:
    """xlwings' module for add-ins with their own settings. `private` keeps its names out of Excel's lists."""
    source = _vba("xlwings_custom_addin.bas")
    changes = {
        'PROJECT_NAME As String = "myaddin"': f'PROJECT_NAME As String = "{PROJECT_NAME}"',
        # As in xlwings' standalone module: the workbook in front has no say in how Python starts.
        "ActiveWorkbook": "ThisWorkbook",
        # Only the user's own record says which program to start, never a sheet or a file beside the workbook.
        'Optional source As String = ""': 'Optional source As String = "user"',
        " -B -c ": f" {' '.join(PYTHON_FLAGS)} -B -c ",
        # prepare_sys_path would put the current folder first on Python's path, and load numpy too early.
        r"""import xlwings.utils;xlwings.utils.prepare_sys_path(\""" & PYTHONPATH & "\""); """: "",
        r"""import xlwings.utils;xlwings.utils.prepare_sys_path(\""" & PYTHONPATH & "\"");""": "",
        # Without a version in its name, the script serves workbooks made with any xlwings.
        '"xlwings-" & XLWINGS_VERSION & ".applescript"': 'PROJECT_NAME & ".applescript"',
    }
    if private:
        changes['VB_Name = "xlwings"\n'] = 'VB_Name = "xlwings"\nOption Private Module\n'
    return _changed(source, changes)


def dictionary_module() -> str:
    """The class that the launcher needs on a Mac."""
    return _vba("addin/Dictionary.cls")


def mac_script() -> bytes:
    source = _file(f"xlwings-{xlwings_version()}.applescript").read_bytes().decode()
    prepare = """import xlwings.utils;xlwings.utils.prepare_sys_path('" & PYTHONPATH & "');"""
    return _changed(source, {prepare: ""}).encode()


def _changed(source: str, changes: dict[str, str]) -> str:
    for old, new in changes.items():
        if old not in source:
            raise CapstaffError(
                f"The macros of xlwings {xlwings_version()} are not ones we know. {_REINSTALL}"
            )
        source = source.replace(old, new)
    return source


def _vba(name: str) -> str:
    return _file(name).read_text(encoding="cp1252")


def _file(name: str) -> Path:
    package = find_spec("xlwings")
    path = Path(package.origin).parent / name if package and package.origin else None
    if path is None or not path.is_file():
        raise CapstaffError(f"The file {name} of xlwings is missing. {_REINSTALL}")
    return path
