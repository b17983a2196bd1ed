"""What can stop the macros of one particular workbook."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.protections import downloaded_mark
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version

# Windows' zones for the internet and for restricted sites.
_FROM_OUTSIDE = re.compile(rb"ZoneId=[34]")
# The same characters as in `NameProblem` in Capstaff.bas.
_MAC_SHELL = '$`|\\"'


def examine_workbook(path: Path, machine: Machine) -> Iterator[Finding]:
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check its name and folder.")
    if path.suffix.lower() != ".xlsm":
        yield Finding(Verdict.NOTE, f"{path.name} cannot hold macros.", "Update it with capstaff refresh.")
        return
    yield _check_macros(path)

    unusable = {"="} & set(path.name)
    if machine.system is System.MAC:
        unusable |= set(_MAC_SHELL) & set(str(path.absolute()))
    if unusable:
        problem = f"Refresh cannot work with {' or '.join(sorted(unusable))} in {path}."
        yield Finding(Verdict.FAULT, problem, "Rename the workbook or its folder.")
    if _FROM_OUTSIDE.search(downloaded_mark(path) or b""):
        yield Finding(
            Verdict.FAULT,
            f"{path.name} came by e-mail or download, so Excel blocks its macros.",
            "If you trust the sender: right-click the file, choose Properties and tick Unblock.",
        )


def _check_macros(path: Path) -> Finding:
    try:
        with ExcelFile(path) as book:
            modules = book.vba_modules()
    except (PyOpenVBAError, zipfile.BadZipFile, OSError) as error:
        return Finding(Verdict.FAULT, f"{path.name} cannot be read: {error}", "Save it again from Excel.")
    made_with = re.search(r'XLWINGS_VERSION As String = "(.+?)"', modules.get("xlwings", ""))
    if made_with is None or "Capstaff" not in modules:
        return Finding(Verdict.FAULT, f"{path.name} does not have our macros.", "Make one with capstaff new.")
    if made_with[1] != xlwings_version():
        return Finding(
            Verdict.NOTE,
            f"{path.name} was made with xlwings {made_with[1]}, and this computer has {xlwings_version()}.",
            "Its button works, and its cell functions go through the add-in. capstaff upgrade rebuilds it.",
        )
    return Finding(Verdict.OK, f"The macros in {path.name} match this computer's xlwings.")
