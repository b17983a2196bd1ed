"""A line on standard error that says what a slow command is doing, and for how long it has run.

A thread keeps it going, since much of the work (a solver, reading or saving a file) cannot count its steps.
"""

import contextlib
import sys
import threading
import time
import unicodedata
from collections.abc import Iterator

from xl_capstaff.base.notices import Progress

WORKING = "Working"
# With the half second of starting up, work of over two seconds shows.
_QUIET_SECONDS = 1.5
_SECONDS_BETWEEN_LINES = 1.0
_SECONDS_BETWEEN_LOOKS = 0.1


class _Line:
    """Rewritten in place on a terminal. In a file or a pipe, each is a line of its own."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._text: str | None = None
        self._width = 0
        self.restart()

    def restart(self) -> None:
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS

    def change(self, text: str | None) -> None:
        with self._lock:
            self._text = text
            if text is None and self._width:
                self._write(f"{'':{self._width}}", end="\r")
                self._width = 0
        self.show_if_due()

    def show_if_due(self) -> None:
        with self._lock:
            now = time.monotonic()
            if self._text is None or now < self._due:
                return
            self._due = now + _SECONDS_BETWEEN_LINES
            line = f"{self._text} ({now - self._started:.0f} s)"
            if sys.stderr.isatty():
                self._width = max(self._width, len(line))
                self._write(line.ljust(self._width), end="\r")
            else:
                self._write(line, end="\n")

    def _write(self, text: str, end: str) -> None:
        with contextlib.suppress(OSError):  # The work goes on, though nobody is watching.
            print(text, end=end, file=sys.stderr, flush=True)


_line = _Line()


@contextlib.contextmanager
def showing_progress() -> Iterator[None]:
    """Around a whole command. Nothing shows until it says what it is `doing`."""
    finished = threading.Event()

    def keep_showing() -> None:
        while not finished.wait(_SECONDS_BETWEEN_LOOKS):
            _line.show_if_due()

    _line.restart()
    threading.Thread(target=keep_showing, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        hide_progress()


def doing(what: str) -> None:
    _line.change(printable(what))


def progress_line(what: str, then: str = WORKING) -> Progress:
    """For work that counts its steps. `then` is what follows the last of them."""
    return lambda done, total: doing(f"{what}: {done:,} of {total:,}" if done < total else then)


def hide_progress() -> None:
    """Call before printing anything else."""
    _line.change(None)


def printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return (
        text if text.isprintable() else "".join(" " if unicodedata.category(c) == "Cc" else c for c in text)
    )
