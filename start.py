"""Run or install xl_capstaff from this folder, on a computer that has only Python.

    python start.py install  install it for this user, connect Excel, and make a planning workbook
    python start.py demo     any capstaff command can stand in place of demo
    python start.py test     the tests; further arguments go to pytest

The last two first install what they need into the folder .venv. Installing needs the internet.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)
ON_WINDOWS = sys.platform == "win32"
HAS_EXCEL = ON_WINDOWS or sys.platform == "darwin"


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if ON_WINDOWS else "bin/python")


def pip_install(environment: Path, *what: str) -> None:
    print(f"Installing into {environment}. This can take a few minutes.", file=sys.stderr, flush=True)
    python = python_in(environment)
    has_pip = python.exists() and not subprocess.call([python, "-c", "import pip"], stderr=subprocess.DEVNULL)
    # Only an environment is ever cleared: any other folder of that name may hold somebody's files.
    clear = ["--clear"] if (environment / "pyvenv.cfg").exists() else []
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", *clear, environment]):
        sys.exit("Python could not make the environment. On Debian or Ubuntu, install python3-venv first.")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *what], cwd=PROJECT, stdout=sys.stderr):
        sys.exit(
            "The install failed; the reason is above. Close Excel, check the internet connection, "
            "and try again."
        )


def prepare_here(extras: str) -> Path:
    """The Python of .venv. Installs nothing where this very project was installed with these extras."""
    environment = PROJECT / ".venv"
    python, receipt = python_in(environment), environment / f"installed{extras}.txt"
    wanted = hashlib.sha256(os.fsencode(PROJECT) + (PROJECT / "pyproject.toml").read_bytes()).hexdigest()
    if not (python.exists() and receipt.exists() and receipt.read_text(encoding="ascii") == wanted):
        pip_install(environment, "--editable", f".{extras}")
        receipt.write_text(wanted, encoding="ascii")
    return python


def lasting_environment() -> Path:
    """In a folder that is neither synced nor emptied, and that needs no administrator."""
    if ON_WINDOWS:
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local") / "capstaff"
    return Path.home() / ".capstaff" / "environment"


def documents_folder() -> Path:
    folder = Path.home() / "Documents"
    if ON_WINDOWS:  # OneDrive and IT departments move it.
        import ctypes

        found, my_documents = ctypes.create_unicode_buffer(1024), 5
        if ctypes.windll.shell32.SHGetFolderPathW(None, my_documents, None, 0, found) == 0:
            folder = Path(found.value)
    return folder if folder.is_dir() else Path.home()


def install() -> int:
    """Running it again updates the installation, and keeps the workbook."""
    if ON_WINDOWS and "windowsapps" in sys.base_prefix.casefold():
        sys.exit(
            "This Python came from the Microsoft Store, which hides what it installs from Excel. Install "
            "Python from python.org, which needs no administrator, and run: py start.py install"
        )
    environment = lasting_environment()
    pip_install(environment, ".")
    # Isolated, or Python would take the package from this folder, which the user may now delete.
    capstaff = [python_in(environment), "-I", "-m", "xl_capstaff"]
    status = subprocess.call([*capstaff, "setup", "--add-to-path"])

    workbook = documents_folder() / ("Staffing plan.xlsm" if HAS_EXCEL else "Staffing plan.xlsx")
    if workbook.exists():
        print(f'\nYour workbook is unchanged. To bring it to this version: capstaff upgrade "{workbook}"')
    elif subprocess.call([*capstaff, "new", workbook], stdout=subprocess.DEVNULL):
        return 1
    else:
        print(f"\nOpen {workbook}")
        print("On History and Targets, delete the simulated days and paste your own.")
    if status:
        print("Setting up is not finished: mend what is reported above, and run this again.")
    return status


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("xl_capstaff needs Python 3.11 or later. Install it from python.org, and try again.")
    sys.stdout.reconfigure(errors="backslashreplace")
    command, *arguments = sys.argv[1:] or ["--help"]
    if command == "install":
        return sys.exit(__doc__) if arguments else install()
    if command == "test":
        return subprocess.call([prepare_here("[test]"), "-m", "pytest", *arguments], cwd=PROJECT)
    return subprocess.call([prepare_here(""), "-m", "xl_capstaff", command, *arguments])


if __name__ == "__main__":
    sys.exit(main())
