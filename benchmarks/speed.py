"""Fits and plans, timed against peers in one run: python benchmarks/speed.py"""

import contextlib
import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from peers import bfgs_mu, statsmodels_mu
from timing import best_times, process

import xl_capstaff as cs

# On a busy machine the clock on the wall flatters whichever rival is short enough to run undisturbed.
processor_times = partial(best_times, clock=time.process_time)


def histories(count: int, days: int) -> list[cs.History]:
    return [cs.simulate_history(days, seed=seed) for seed in range(count)]


def well_fitted(count: int) -> list[cs.History]:
    """Months with a clear peak. BFGS wanders on the others, which would flatter us."""
    months = histories(int(count * 1.2) + 10, 31)
    fits = cs.fit_many(months)
    return [h for h, fit in zip(months, fits, strict=True) if isinstance(fit, cs.Fit) and not fit.is_weak][
        :count
    ]


def row(work: str, ours: float, peer: str, theirs: float, *, as_speed: bool = False) -> None:
    ratio = f"{theirs / ours:.1f}x the speed" if as_speed else f"{ours / theirs:.2f}x the time"
    print(f"| {work} | {ours * 1e3:,.2f} | {peer} | {theirs * 1e3:,.2f} | {ratio} |", flush=True)


def single_fits() -> None:
    months = well_fitted(40)
    assert np.allclose([cs.fit(h).mu for h in months], list(map(bfgs_mu, months)), rtol=1e-3)
    works = {
        "truncated": lambda h: cs.fit(h).stderr,
        "robust": lambda h: cs.fit(h, "robust").staff([4800]),
        "BFGS": bfgs_mu,
        "statsmodels": statsmodels_mu,
    }
    times = processor_times(
        {name: lambda work=work: list(map(work, months)) for name, work in works.items()}, 5
    )
    each = {name: total / len(months) for name, total in times.items()}
    for peer in ("BFGS", "statsmodels"):
        row("One truncated fit of 31 days", each["truncated"], peer, each[peer], as_speed=True)
    row("One robust fit of 31 days, and its staffing", each["robust"], "BFGS", each["BFGS"])


def dated_plan() -> None:
    quarters = histories(20, 90)

    def plan(history: cs.History) -> object:
        coming = cs.Targets(np.linspace(3000, 7000, 14), history.dates[-1] + np.arange(1, 15))
        return cs.plan(history, coming).warnings

    times = processor_times(
        {work: lambda work=work: list(map(work, quarters)) for work in (plan, bfgs_mu)}, 5
    )
    row("A dated plan from 90 days, with its warnings", times[plan] / 20, "BFGS", times[bfgs_mu] / 20)


def many_fits() -> None:
    months = well_fitted(5000)
    assert np.allclose([fit.mu for fit in cs.fit_many(months)], [cs.fit(h).mu for h in months], rtol=1e-10)
    times = processor_times(
        {"ours": lambda: cs.fit_many(months), "BFGS": lambda: list(map(bfgs_mu, months))}, 2
    )
    row("`fit_many`, 5,000 such queues", times["ours"], "BFGS in a loop", times["BFGS"], as_speed=True)


def whole_plan() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, capstaff = Path(name), [sys.executable, "-m", "xl_capstaff"]
        process([*capstaff, "demo", folder])()
        plan = process([*capstaff, "plan", folder / "history.csv", folder / "targets.csv"])
        times = best_times(
            {"ours": plan, "import": process([sys.executable, "-c", "import numpy, scipy.special"])}, 20
        )
    row(
        "`capstaff plan`, 90 days and 14 targets",
        times["ours"],
        "`import numpy, scipy.special`",
        times["import"],
    )


def fit_and_staff(several: list[cs.History], model: str) -> None:
    for history in several:
        with contextlib.suppress(cs.NotIdentifiedError):
            cs.fit(history, model).staff([4800])


def scaling() -> None:
    # Both rivals fit as many days in all: on a busy machine a short run would find more quiet moments.
    for model, days in [*product(("truncated", "robust"), (31, 365)), ("all_or_nothing", 365)]:
        several = {"short": histories(20, days), "long": histories(2, 10 * days)}
        times = processor_times(
            {name: partial(fit_and_staff, each, model) for name, each in several.items()}, 1
        )
        row(f"One {model} fit of {10 * days:,} days", times["long"] / 2, f"{days} days", times["short"] / 20)


def many_years() -> None:
    years = histories(10_000, 365)
    times = processor_times(
        {count: lambda count=count: cs.fit_many(years[:count]) for count in (1000, 10_000)}, 2
    )
    row("`fit_many`, 10,000 queues of a year", times[10_000], "1,000 queues", times[1000])
    tracemalloc.start()
    cs.fit_many(histories(10_000, 365))
    print(
        f"\nThose 10,000 histories and their fits peak at {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB."
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # The peers warn of lost precision.
    print("| Work | ms | Beside | ms | Ratio |\n|---|--:|---|--:|---|")
    for part in (single_fits, dated_plan, many_fits, whole_plan, scaling, many_years):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
