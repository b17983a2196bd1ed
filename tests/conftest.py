import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# Tests run in parallel processes, and small matrices gain nothing from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# No test may depend on the speed of the machine.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_progress(monkeypatch):
    """On a slow machine, it would mix with the messages that tests read."""
    monkeypatch.setattr("xl_capstaff.cli.progress._QUIET_SECONDS", float("inf"))


def pytest_collection_modifyitems(config, items):
    """A test of another system is left out, so that a skip always means that something is missing."""
    elsewhere = {"posix": sys.platform == "win32", "wine": "CAPSTAFF_HANDOVER" not in os.environ}
    left_out = {item for item in items if any(elsewhere.get(mark.name) for mark in item.iter_markers())}
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]
