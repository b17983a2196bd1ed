"""Settings for a short-lived process of our own. A library caller's process is never touched."""

import atexit
import contextlib
import gc
import os
import sys
from collections.abc import Iterator


def start_quickly() -> None:
    """Call before importing numpy. Most of a command's time goes on starting and stopping."""
    # Our matrices are too small to gain from a pool of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage, and at exit none of it needs collecting.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


@contextlib.contextmanager
def as_if_absent(*packages: str) -> Iterator[None]:
    """For importing a library that would otherwise load these, slowly, only because they are installed."""
    hidden = [name for name in packages if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]


def drop_current_folder() -> None:
    """The macros of a format-1 workbook undo Python's -P, so that a stray scipy.py in Excel's folder runs."""
    if sys.flags.safe_path and "xlwings.utils" in sys.modules:
        sys.path[:] = filter(None, sys.path)
