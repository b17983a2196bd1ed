"""Starting Python as Excel would, and making it do a cell function's work."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from xl_capstaff.base.version import VERSION
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.macros.xlwings_parts import PYTHON_FLAGS

PATIENCE_SECONDS = 120

# It starts as the macros of a format-1 workbook do, which is the least safe way that there is.
# Excel starts Python with -B, so this run is also what leaves the libraries compiled for every later one.
# It ends abruptly because xlwings' exit handlers reach into any Excel that is running.
_SCRIPT = """
import os, sys, traceback
try:
    import xlwings.utils
    xlwings.utils.prepare_sys_path("false;;;;;;")
    import xl_capstaff.excel.button, xl_capstaff.udfs
    from xl_capstaff.base.version import VERSION
    if sys.platform == "win32":
        import xlwings.com_server
    elif sys.platform == "darwin":
        import xlwings._xlmac
    print(VERSION, xl_capstaff.udfs.CAPSTAFF_AGENTS(2000, 57, 83.7)[0][0])
except BaseException:
    traceback.print_exc()
sys.stdout.flush(); sys.stderr.flush(); os._exit(0)
"""
_AGENTS = "49"
_STRAY_FILE = 'raise ImportError("it runs stray files in the current folder")'
_REINSTALL = "Install xl_capstaff again in a new virtual environment, then run capstaff setup."


def try_python(python: Path) -> Finding:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder, "scipy.py").write_text(_STRAY_FILE, encoding="ascii")
        return _try_in(folder, python)


def _try_in(folder: str, python: Path) -> Finding:
    try:
        run = subprocess.run(
            [python, *PYTHON_FLAGS, "-c", _SCRIPT],
            cwd=folder,
            env=_environment_of_excel(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=PATIENCE_SECONDS,
        )
    except subprocess.TimeoutExpired:
        remedy = (
            "A virus scanner or a network drive can cause that. Install xl_capstaff on this computer's disk."
        )
        return Finding(Verdict.FAULT, f"Python did not start within {PATIENCE_SECONDS} seconds.", remedy)
    except OSError as error:
        return Finding(Verdict.FAULT, f"{python} does not start: {error.strerror}.", _REINSTALL)

    answer = run.stdout.split()[-2:]
    if answer == [VERSION, _AGENTS]:
        return Finding(Verdict.OK, f"Python starts, finds xl_capstaff {VERSION} and calculates.")
    if answer[1:] == [_AGENTS]:
        problem = f"Excel would use xl_capstaff {answer[0]}, and this is {VERSION}."
        return Finding(Verdict.FAULT, problem, "Run capstaff setup.")
    said = (run.stderr.strip() or run.stdout.strip() or "it gave no reason").splitlines()[-1]
    return Finding(Verdict.FAULT, f"Python cannot run xl_capstaff: {said}", _REINSTALL)


def _environment_of_excel() -> dict[str, str]:
    """Without what activating an environment in this terminal has added."""
    environment = dict(os.environ)
    folders = environment.get("PATH", "").split(os.pathsep)
    activated = environment.get("CONDA_PREFIX") or environment.get("VIRTUAL_ENV") or sys.prefix
    environment["PATH"] = os.pathsep.join(f for f in folders if not Path(f).is_relative_to(activated))
    return environment
