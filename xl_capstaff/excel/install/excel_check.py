"""`doctor --excel`: starting the user's Excel, giving up if it hangs, and leaving it as it was found."""

import contextlib
import getpass
import platform
import queue
import re
import sys
import tempfile
import threading
import time
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

from xl_capstaff.base.version import VERSION
from xl_capstaff.excel.install.excel_steps import Steps
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.record import recorded_interpreter
from xl_capstaff.excel.macros.xlwings_parts import spare_other_excels, xlwings_version

PATIENCE_SECONDS = 180.0
_WITHOUT_EXCEL = "Without it, use a workbook without macros (capstaff new plan.xlsx) and capstaff refresh."
_BY_HAND = Finding(
    Verdict.NOTE,
    "An Excel that a program has started does not load add-ins, so ours was not tried.",
    "Open Excel yourself, and type =CAPSTAFF_AGENTS(2000,57,83.7) in a new workbook. It should give 49.",
)


def versions() -> str:
    system = f"{platform.system()} {platform.release()} ({platform.machine()})"
    return f"xl_capstaff {VERSION}, xlwings {xlwings_version()}, Python {platform.python_version()}, {system}"


def check_in_excel(machine: Machine) -> Iterator[Finding]:
    """A call to a stuck Excel never returns, so the work is on a thread that we can walk away from."""
    if machine.system is System.OTHER:
        yield Finding(Verdict.FAULT, "There is no Excel for this system.", _WITHOUT_EXCEL)
        return
    if recorded_interpreter(machine) is None:
        yield Finding(Verdict.NOTE, "Excel was not started, since it has not been set up.")
        return
    # A Mac's Excel asks before it opens a file outside its own folder.
    parent = machine.record.parent if machine.system is System.MAC else None
    with tempfile.TemporaryDirectory(prefix="capstaff-", dir=parent, ignore_cleanup_errors=True) as folder:
        steps, given_up = Steps(machine, Path(folder)), threading.Event()
        findings: queue.SimpleQueue[Finding | None] = queue.SimpleQueue()

        def work() -> None:
            try:
                with contextlib.closing(_visit(machine, steps)) as visit:
                    for finding in visit:
                        if given_up.is_set():
                            break
                        findings.put(finding)
            except Exception as error:
                findings.put(_stopped(steps, error))
            finally:
                findings.put(None)

        threading.Thread(target=work, name="excel check", daemon=True).start()
        try:
            while finding := _next(findings):
                yield finding
        except TimeoutError:
            yield Finding(
                Verdict.FAULT,
                f"Excel did not answer for {PATIENCE_SECONDS:.0f} seconds while {steps.doing}.",
                'If it shows a message, add that to this report. Then close any workbook called "capstaff '
                'check" without saving. Excel is left running, in case it holds work of yours.',
            )
        finally:
            given_up.set()


def anonymous(text: str, machine: Machine) -> str:
    """Without the folders and names that say whose computer this is."""
    recorded = recorded_interpreter(machine)
    private = {
        str(machine.home): "<home>",
        str(machine.app_data): "<application data>",
        tempfile.gettempdir(): "<temporary folder>",
        sys.base_prefix: "<Python>",
        sys.prefix: "<environment>",
        str(machine.python): "<this Python>",
    }
    if recorded:
        private.setdefault(str(recorded), "<recorded Python>")
    # Also as a traceback spells them.
    private |= {path.replace("\\", "\\\\"): label for path, label in private.items()}
    for path in sorted((path for path in private if len(Path(path).parts) > 1), key=len, reverse=True):
        text = re.sub(re.escape(path), private[path], text, flags=re.IGNORECASE)
    names = {machine.home.name, platform.node()}
    with contextlib.suppress(Exception):  # It fails in several ways where there is no name to find.
        names.add(getpass.getuser())
    for name in filter(None, names):
        text = re.sub(rf"(?<=[\\/]){re.escape(name)}(?!\w)", "<name>", text, flags=re.IGNORECASE)
    return text


def _next(findings: queue.SimpleQueue[Finding | None]) -> Finding | None:
    """In short waits, because Windows does not deliver Ctrl+C during one."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(queue.Empty):
            return findings.get(timeout=0.2)
    raise TimeoutError


def _visit(machine: Machine, steps: Steps) -> Generator[Finding, None, None]:
    import xlwings as xw

    spare_other_excels(on_mac_too=True)
    on_mac = machine.system is System.MAC
    try:
        # Windows starts a second Excel for us. A Mac does not get on with two.
        users_own = xw.apps.active if on_mac else None
        excel = users_own or xw.App(visible=True, add_book=False)
        version = excel.version
    except Exception as error:
        yield Finding(
            Verdict.FAULT,
            f"Excel could not be started ({type(error).__name__}: {error}).",
            f"The button and the cell functions need the Excel app on this computer. {_WITHOUT_EXCEL}",
        )
        return
    try:
        yield Finding(Verdict.OK, f"Excel {version} answers.")
        for step in [steps.button] if on_mac else [steps.button, steps.cell_functions, steps.live_workbook]:
            try:
                yield from step(excel)
            except Exception as error:
                yield _stopped(steps, error)
        if not on_mac:
            yield _BY_HAND
    finally:
        steps.doing = "closing"
        if users_own is None:
            _quit(excel, on_mac=on_mac)


def _quit(excel: Any, *, on_mac: bool) -> None:
    """Not if the user has opened a workbook in it meanwhile."""
    if len(excel.books):
        return
    if on_mac:
        excel.quit()
    else:  # xlwings' quit would also kill every other Excel that shows no workbook.
        excel.api.Quit()


def _stopped(steps: Steps, error: Exception) -> Finding:
    return Finding(Verdict.FAULT, f"Excel failed while {steps.doing} ({type(error).__name__}: {error}).")
