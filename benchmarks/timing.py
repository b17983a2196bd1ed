"""Timing rivals side by side, so that a busy machine slows them alike."""

import os
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial


def best_times(
    rivals: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Each rival's quickest run in seconds. They take turns, after one round that warms the caches."""
    times: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds + 1):
        for name, work in rivals.items():
            start = clock()
            work()
            times[name].append(clock() - start)
    return {name: min(runs[1:]) for name, runs in times.items()}


def process(command: Sequence[object]) -> Callable[[], object]:
    """Bytecode is cached, as in any installed copy. The peers' always is."""
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    return partial(subprocess.run, list(map(str, command)), check=True, capture_output=True, env=env)
