"""On Linux, for .ci/windows: the first release, and the command lines that our macros give to Windows.

python -m tests.windows.handover FOLDER
"""

import json
import sys
import tempfile
from pathlib import Path

from tests.harness.excel import excel
from tests.released.release import release_archive, run_in, unpack_release
from tests.samples import ROOT

WORKBOOK = "Zoë's plan & more.xlsm"
_BUILD = """
import sys
from pathlib import Path
from tests.harness.bare import bare_workbook
Path(sys.argv[1]).write_bytes(bare_workbook(formulas={"A1:A1": "=CAPSTAFF_AGENTS(2000,57,83.7)"}))
"""


def command_lines(tree, folder):
    """Of a workbook that the package in `tree` builds, with <python> and <temp> for the two folders."""
    path = folder / WORKBOOK
    run_in(tree, "-c", f"import sys; sys.path.append({str(ROOT)!r})\n{_BUILD}", path)
    with excel(path) as book:
        book._on_run = lambda command: book.commands.append(command) or 0
        book.press("Data")
        python = str(book.machine.python).rpartition("\\")[0]
        lines = [
            line.replace(python, "<python>").replace(str(book.vba_home), "<temp>") for line in book.commands
        ]
    return {
        "cells": next(line for line in lines if " /K " in line),
        "button": next(line for line in lines if " /C " in line),
    }


def main(folder):
    folder.mkdir(exist_ok=True)
    (folder / "release.zip").write_bytes(release_archive())
    with tempfile.TemporaryDirectory() as scratch:
        trees = {"today": ROOT, "format 1": unpack_release(Path(scratch, "release"))}
        lines = {name: command_lines(tree, Path(scratch)) for name, tree in trees.items()}
    (folder / "commands.json").write_text(json.dumps(lines), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
