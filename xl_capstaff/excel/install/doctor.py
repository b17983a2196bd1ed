"""The checks behind `capstaff doctor`: each known way in which Excel fails to reach Python."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.policies import check_policies
from xl_capstaff.excel.install.record import interpreter_for, recorded_interpreter
from xl_capstaff.excel.install.setup import holds, wanted_files
from xl_capstaff.excel.install.trial import try_python
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version

_RUN_SETUP = "Close Excel and run capstaff setup."
_ALLOW = "allow Microsoft Excel in System Settings > Privacy & Security > Automation."
_MOVE = "To install it in a lasting place, run this in the project's folder: python start.py install"
# Where uvx and pipx run keep the environments that they later delete.
_CACHES = {"archive-v0", ".cache", "caches"}
# Apple's errAEEventNotPermitted and errAEEventWouldRequireUserConsent.
_NOT_PERMITTED = ("-1743", "-1744")
_SYNCED = ("onedrive", "dropbox", "cloudstorage", "mobile documents")


def examine(machine: Machine) -> Iterator[Finding]:
    if machine.system is System.OTHER:
        remedy = "Update a workbook with capstaff refresh."
        yield Finding(
            Verdict.NOTE, "The button and the cell functions need Excel on Windows or a Mac.", remedy
        )
        yield try_python(machine.python)
        return

    python = recorded_interpreter(machine)
    yield from _check_setup(machine, python)
    yield from _check_location(machine.python)
    if machine.system is System.WINDOWS:
        yield _check_dll(machine.python)
        yield from check_policies(machine.read_registry)
    else:
        yield Finding(
            Verdict.NOTE,
            "macOS asks once whether Excel may control Excel, and the answer cannot be read from here.",
            f"If Refresh does not finish: {_ALLOW}",
        )
    yield try_python(python if python and os.access(python, os.X_OK) else machine.python)


def examine_last_refresh(machine: Machine) -> Iterator[Finding]:
    """On a Mac, a Python that cannot reach Excel cannot say so there either."""
    try:
        said = machine.mac_log.read_text(encoding="utf-8", errors="replace").strip()
    except OSError:
        return
    if any(sign in said for sign in _NOT_PERMITTED):
        problem = "The last refresh failed: macOS did not let Python control Excel."
        yield Finding(Verdict.FAULT, problem, f"To mend it, {_ALLOW} Then press Refresh again.")
    elif said:
        problem = f"The last refresh ended with: {said.splitlines()[-1].strip()}"
        yield Finding(
            Verdict.FAULT, problem, f"Press Refresh again. The whole message is in {machine.mac_log}."
        )


def _check_setup(machine: Machine, python: Path | None) -> Iterator[Finding]:
    try:
        wanted = interpreter_for(machine)
    except CapstaffError as error:
        yield Finding(Verdict.FAULT, str(error))
        return
    if python is None:
        yield Finding(Verdict.FAULT, "Excel has not been told where Python is.", _RUN_SETUP)
    elif not os.path.exists(python):  # noqa: PTH110 - Path.exists raises where a drive refuses us.
        yield Finding(Verdict.FAULT, f"Excel looks for Python at {python}, which is gone.", _RUN_SETUP)
    elif python != wanted:
        yield Finding(Verdict.FAULT, f"Excel uses another Python: {python}.", _RUN_SETUP)
    else:
        for path, make in wanted_files(machine).items():
            if holds(path, make()):
                yield Finding(Verdict.OK, f"{path} is up to date.")
            else:
                yield Finding(Verdict.FAULT, f"{path} is missing or from another installation.", _RUN_SETUP)


def _check_location(python: Path) -> Iterator[Finding]:
    folders = [part.casefold() for part in python.parts]
    if _CACHES.intersection(folders) or python.is_relative_to(tempfile.gettempdir()):
        yield Finding(Verdict.NOTE, f"Python is in a folder that gets emptied: {python}.", _MOVE)
    if any(folder.startswith(_SYNCED) for folder in folders):
        yield Finding(Verdict.NOTE, f"Python is in a synced folder, where files go offline: {python}.", _MOVE)


def _check_dll(python: Path) -> Finding:
    """Excel's width decides which of the two it loads, and `XLPyLoadDLL` looks in these two folders only."""
    for width in (64, 32):
        name = f"xlwings{width}-{xlwings_version()}.dll"
        if not any((folder / name).is_file() for folder in python.parents[:2]):
            return Finding(
                Verdict.FAULT,
                f"Cell functions need {name} beside {python}, and it is not there. The button works anyway.",
                f"An install with --user, or into the Microsoft Store's Python, puts it elsewhere. {_MOVE}",
            )
    return Finding(Verdict.OK, f"The DLL of xlwings {xlwings_version()} is beside Python.")
