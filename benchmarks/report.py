"""How long `capstaff plan` and `capstaff report` take on many queues, beside importing their libraries.

Run: python benchmarks/report.py [QUEUES]
"""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import best_times, process

from xl_capstaff.simulation import draw_targets, simulate_history

PAST_DAYS, COMING_DAYS = 90, 14
BARE = "import numpy, scipy.special"
PRICES = ("--revenue", 0.3, "--penalty", 1, "--agent-cost", 11)


def write_queues(path: Path, queues: int) -> None:
    """One simulated history, in which each queue ends with the days to plan."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["queue", "date", "agents", "resolved", "target"])
        for seed in range(queues):
            name, random = f"Team {seed + 1}", np.random.default_rng(seed)
            past = simulate_history(PAST_DAYS, seed=random)
            assert past.dates is not None
            days = zip(past.dates, past.agents, past.resolved, past.target, strict=True)
            writer.writerows([name, *day] for day in days)
            coming = enumerate(draw_targets(COMING_DAYS, 4800, random), 1)
            writer.writerows([name, past.dates[-1] + ahead, None, None, target] for ahead, target in coming)


def main(queues: int = 50) -> None:
    with tempfile.TemporaryDirectory() as folder:
        history, report = Path(folder, "history.csv"), Path(folder, "report.xlsx")
        write_queues(history, queues)
        capstaff = (sys.executable, "-m", "xl_capstaff")
        rivals = {
            BARE: process([sys.executable, "-c", BARE]),
            "capstaff plan": process([*capstaff, "plan", history, *PRICES]),
            "capstaff report": process([*capstaff, "report", history, *PRICES, "-o", report, "--overwrite"]),
        }
        times = best_times(rivals, rounds=2)
        print(f"{queues} queues of {PAST_DAYS} days; the report is {report.stat().st_size / 1e6:.1f} MB")
    for name, seconds in times.items():
        print(f"{name:<28}{seconds:6.2f} s{seconds / times[BARE]:6.1f} x")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
