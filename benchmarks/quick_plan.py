"""How long LibreOffice takes over an edit of a full Quick plan, and how far its agents are from the plan's.

The edit is of the service level, which changes every row. Its peer is opening the same file. Needs
LibreOffice on Linux, as the tests do.

Run from the project's folder: python -m benchmarks.quick_plan
"""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import xl_capstaff as cs
from tests.excel.workbook import quick
from tests.harness.libreoffice import office, opened
from tests.samples import history_of
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.excel.workbook.tabs.quick_tab import ROWS
from xl_capstaff.planning.plan import make_plan

LEVELS = (0.5, 0.8, 0.9, 0.95, 0.99, 0.999)
CENTRES = {
    "4 agents": (quick.simulated(4, 0.2), {}),
    "100 agents": (quick.simulated(100, 0.15), {}),
    "100 agents, weekday effects": (quick.simulated(100, 0.08, mondays=-0.2), {"effects": "weekday"}),
    "A weak month": (history_of("weak.csv"), {}),
    "2,500 agents": (quick.simulated(2500, 0.05), {}),
}


def measure(path: Path, history: cs.History, settings: cs.Settings) -> str:
    (queue,) = new_workbook(path, history, cs.Targets([1]), settings, overwrite=True).plan.queues
    dates, amounts = quick.coming_days(history, ROWS)
    targets, errors = cs.Targets(amounts, dates), []
    with opened(path) as book:
        quick.typed(book, list(zip(dates, amounts, strict=True)))
        editing = 0.0
        for level in LEVELS:
            start = office_time()
            quick.put(book, "service_level", level)
            agents = [row[0] for row in quick.results(book, ROWS)]
            editing += (office_time() - start) / len(LEVELS)
            changed = settings.changed(service_level=level)
            plan = make_plan(history, targets, changed, estimator=lambda *_: queue.estimate)
            errors += [*abs(agents - plan.queues[0].agents)]
    start = office_time()
    with opened(path):
        opening = office_time() - start
    same = np.mean(np.equal(errors, 0))
    return f"{same:.0%} | {max(errors):.0f} | {editing:.2f} s | {editing / opening:.2f}"


def office_time() -> float:
    """The processor time that LibreOffice has used, which a busy machine hardly changes."""
    child = subprocess.check_output(["pgrep", "-P", str(office().soffice.pid)], text=True).split()[0]
    user, system = Path("/proc", child, "stat").read_text(encoding="ascii").split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def main() -> None:
    print("| Centre | Same as the plan | Worst, in agents | An edit | Against opening the file |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (history, settings) in CENTRES.items():
            print(f"| {name} | {measure(Path(folder, 'plan.xlsx'), history, cs.Settings(**settings))} |")


if __name__ == "__main__":
    main()
