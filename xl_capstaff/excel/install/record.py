"""The per-user file that tells the macros where Python is, in the format of xlwings' settings."""

import csv
import io
import shlex
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.macros.xlwings_parts import xlwings_version

_WITHOUT_EXCEL = "Until then, capstaff refresh updates a workbook without the button."


def record_content(machine: Machine) -> bytes:
    settings = {
        _interpreter_key(machine): interpreter_for(machine),
        # Our code is an installed package, and a workbook on OneDrive has no folder to add.
        "ADD_WORKBOOK_TO_PYTHONPATH": "false",
        # Format-1 macros put this first on Python's path, where a blank would mean Excel's current folder.
        "PYTHONPATH": "/dev/null" if machine.system is System.MAC else "NUL",
        "XLWINGS_VERSION": xlwings_version(),
    }
    text = io.StringIO()
    line_end = "\n" if machine.system is System.MAC else "\r\n"
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator=line_end).writerows(settings.items())
    return text.getvalue().encode(machine.encoding)


def recorded_interpreter(machine: Machine) -> Path | None:
    try:
        lines = machine.record.read_text(encoding=machine.encoding, errors="replace").splitlines()
        settings = {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}
    except (OSError, csv.Error):
        return None
    path = settings.get(_interpreter_key(machine))
    return Path(path) if path else None


def interpreter_for(machine: Machine) -> Path:
    """This Python, spelt so that it survives the way from VBA to a command line."""
    if machine.system is System.MAC:
        if shlex.quote(str(machine.mac_launcher)) != str(machine.mac_launcher):
            raise InputError(
                f"Excel cannot start a program in {machine.home}, because of a space or symbol in that "
                f"path. Use an account whose home folder has a plain name. {_WITHOUT_EXCEL}"
            )
        return machine.mac_launcher
    if not machine.can_spell(machine.home):
        raise InputError(
            f"Excel's macros cannot spell {machine.home}. In Windows' Region settings, set the language for "
            f"non-Unicode programs to the language of that name, and run this again. {_WITHOUT_EXCEL}"
        )
    if machine.can_spell(machine.python):
        return machine.python
    short = machine.short_path(machine.python)
    if not machine.can_spell(short):
        raise InputError(
            f"Excel's macros cannot spell {machine.python}. Install xl_capstaff in a folder named with "
            f"plain letters, and run capstaff setup from there. {_WITHOUT_EXCEL}"
        )
    return short


def _interpreter_key(machine: Machine) -> str:
    return "INTERPRETER_MAC" if machine.system is System.MAC else "INTERPRETER_WIN"
