"""What `doctor --excel` does in the user's Excel, on simulated data, and what it expects to see."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xl_capstaff.base.history import Targets
from xl_capstaff.excel.install.doctor import examine_last_refresh
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.sample_formulas import formulas_workbook
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.excel.storage.open_book import OpenBook
from xl_capstaff.excel.workbook import layout, names
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.inputs.formats.areas import Area, Stored, as_stored
from xl_capstaff.loading.planning_workbook import value_of
from xl_capstaff.planning.plan import make_plan
from xl_capstaff.planning.settings import Settings
from xl_capstaff.simulation import sample_centre

MAC_REFRESH_SECONDS = 90
_NO_NUMBER = "lots"


class Steps:
    """`doing` finishes the sentence "Excel stopped while ...". `excel` is an xlwings App."""

    def __init__(self, machine: Machine, folder: Path) -> None:
        self.doing = "starting"
        self._machine, self._folder = machine, folder
        history, targets = sample_centre()
        self._first_target = float(targets.target[0])
        doubled = Targets([2 * self._first_target, *targets.target[1:]], targets.dates)
        self._agents = list(make_plan(history, doubled, Settings()).table.column("agents"))

    def button(self, excel: Any) -> Iterator[Finding]:
        path = self._folder / "capstaff check, button.xlsm"
        new_workbook(path)
        with self._opened(excel, path) as book:
            target = self._double_target(book)
            noticed = value_of(OpenBook(book), names.CHANGED) in (True, 1)
            yield _judged("The status line notices an edit", None if noticed else "it did not")

            fault = self._press(book, self._plan_fault)
            yield _judged("Refresh gives the agents that Python gives", fault)
            if fault:
                yield from examine_last_refresh(self._machine)
                return

            OpenBook(book).write(target, [[_NO_NUMBER]])
            yield _judged("Refresh names a target that is no number", self._press(book, _refusal_fault))
            OpenBook(book).write(target, [[2 * self._first_target]])
            self._press(book, self._plan_fault)
            self.doing = "saving the sample"
            book.save()
        refresh_workbook(path)
        with self._opened(excel, path) as book:
            yield _judged("It reopens after saving and capstaff refresh", self._plan_fault(book))

    def cell_functions(self, excel: Any) -> Iterator[Finding]:
        path = self._folder / "capstaff check, formulas.xlsm"
        content, formulas = formulas_workbook()
        path.write_bytes(content)
        with self._opened(excel, path) as book:
            self.doing = "calculating the cell functions"
            excel.calculate()
            cells = OpenBook(book)
            for formula in formulas:
                found = [value for row in cells.values(formula.area) for value in row]
                expected = [as_stored(value) for row in formula.expected for value in row]
                yield _judged(f"{formula.function} agrees with Python", _difference(found, expected))

    def live_workbook(self, excel: Any) -> Iterator[Finding]:
        path = self._folder / "capstaff check, live.xlsm"
        new_workbook(path, live=True)
        with self._opened(excel, path) as book:
            self._double_target(book)
            yield _judged(
                "The live workbook, with CAPSTAFF_WORKBOOK, follows an edit", self._plan_fault(book)
            )

    @contextlib.contextmanager
    def _opened(self, excel: Any, path: Path) -> Iterator[Any]:
        self.doing = f'opening "{path.name}"'
        book = excel.books.open(path)
        try:
            yield book
        finally:
            book.close()

    def _double_target(self, book: Any) -> Area:
        self.doing = "editing a target"
        cells = OpenBook(book)
        tab = cells.used("Targets")
        rows = enumerate(cells.values(tab))
        target = next(
            tab.cell(i, row.index(self._first_target)) for i, row in rows if self._first_target in row
        )
        cells.write(target, [[2 * self._first_target]])
        book.app.calculate()
        return target

    def _press(self, book: Any, fault_of: Callable[[Any], str | None]) -> str | None:
        self.doing = "running Refresh"
        book.macro("CapstaffRefresh")()
        # On a Mac the macro returns at once, and a tab that is being written may not be readable.
        deadline = time.monotonic() + (MAC_REFRESH_SECONDS if self._machine.system is System.MAC else 0)
        while time.monotonic() < deadline:
            with contextlib.suppress(Exception):
                if fault_of(book) is None:
                    time.sleep(2)  # For that Python to end, so that the next press may start one.
                    return None
            time.sleep(1)
        return fault_of(book)

    def _plan_fault(self, book: Any) -> str | None:
        cells = OpenBook(book)
        if failure := value_of(cells, names.FAILURE):
            return f"the status line says: {failure}"
        headings = {column.key: column.heading for column in layout.PLAN.columns}
        rows = cells.values(cells.used("Staffing"))
        top = next(i for i, row in enumerate(rows) if headings["date"] in row and headings["agents"] in row)
        column = rows[top].index(headings["agents"])
        found = [row[column] for row in rows[top + 1 :]][: len(self._agents)]
        return _difference(found, [as_stored(agents) for agents in self._agents])


def _refusal_fault(book: Any) -> str | None:
    failure = value_of(OpenBook(book), names.FAILURE)
    return None if _NO_NUMBER in str(failure) else f"the status line says: {failure or 'nothing of it'}"


def _difference(found: list[Stored], expected: list[Stored]) -> str | None:
    if len(found) != len(expected):
        return f"Excel has {len(found)} values, and Python {len(expected)}"
    for in_excel, in_python in zip(found, expected, strict=True):
        if isinstance(in_excel, int | float) and isinstance(in_python, int | float):
            same = math.isclose(in_excel, in_python, rel_tol=1e-6, abs_tol=1e-9)
        else:
            same = in_excel == (None if in_python == "" else in_python)
        if not same:
            return f"Excel has {_shown(in_excel)} where Python has {_shown(in_python)}"
    return None


def _shown(value: Stored) -> str:
    if isinstance(value, int | float):
        return f"{value:.8g}"
    return "a blank" if value is None else f'"{value}"'


def _judged(claim: str, fault: str | None) -> Finding:
    if fault is None:
        return Finding(Verdict.OK, f"{claim}.")
    return Finding(Verdict.FAULT, f"{claim}? No: {fault.rstrip('.')}.")
