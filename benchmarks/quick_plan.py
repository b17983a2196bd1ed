"""How long LibreOffice takes over an edit of a full Quick plan, and how far its agents are from the plan's.

The edit is of the service level, which changes every row. Its peer is opening the same file. Needs
LibreOffice, as the tests do.

Run from the project's folder: python -m benchmarks.quick_plan
"""

import itertools
import tempfile
from pathlib import Path

import numpy as np

import xl_capstaff as cs
from benchmarks.timing import best_times
from tests.excel.workbook import quick
from tests.harness.libreoffice import opened
from tests.samples import history_of
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.excel.workbook.tabs.quick_tab import ROWS
from xl_capstaff.planning.plan import make_plan

ROUNDS = 3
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
        for level in LEVELS:
            quick.put(book, "service_level", level)
            plan = make_plan(
                history, targets, settings.changed(service_level=level), estimator=lambda *_: queue.estimate
            )
            errors += [*abs([row[0] for row in quick.results(book, ROWS)] - plan.queues[0].agents)]
        levels = itertools.cycle(LEVELS)

        def edit() -> None:
            quick.put(book, "service_level", next(levels))
            quick.results(book, ROWS)

        times = best_times({"edit": edit, "open": lambda: _open_and_close(path)}, ROUNDS)
    edit_time, ratio = times["edit"] * 1000, times["edit"] / times["open"]
    return f"{np.mean(np.equal(errors, 0)):.0%} | {max(errors):.0f} | {edit_time:.0f} ms | {ratio:.2f}"


def _open_and_close(path: Path) -> None:
    copy = path.with_stem("copy")
    copy.write_bytes(path.read_bytes())
    with opened(copy):
        pass


def main() -> None:
    print("| Centre | Same as the plan | Worst, in agents | An edit | Against opening the file |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, (history, settings) in CENTRES.items():
            print(f"| {name} | {measure(Path(folder, 'plan.xlsx'), history, cs.Settings(**settings))} |")


if __name__ == "__main__":
    main()
