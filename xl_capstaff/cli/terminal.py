"""Results on standard output; warnings and progress on standard error."""

import json
import math
import sys
import textwrap
import time
import unicodedata
from collections.abc import Iterable

from xl_capstaff.base.notices import Notice, Progress
from xl_capstaff.base.tables import Kind, Table
from xl_capstaff.planning.queues import about

_WIDTH = 100
_QUIET_SECONDS = 1.0


def say(*sentences: str | None) -> None:
    for sentence in filter(None, sentences):
        print(textwrap.fill(_printable(sentence), _WIDTH, break_on_hyphens=False, break_long_words=False))


def show(table: Table) -> None:
    """Columns with nothing in them are left out."""
    columns = []
    for column in table.columns:
        cells = [_printable(column.kind.show(value)) for value in table.column(column.key)]
        if any(cells):
            width = max(map(len, (column.heading, *cells)))
            align = str.ljust if column.kind in (Kind.TEXT, Kind.DATE) else str.rjust
            columns.append([align(text, width) for text in (column.heading, "-" * width, *cells)])
    if columns:
        print("", table.title, *("  ".join(row).rstrip() for row in zip(*columns, strict=True)), sep="\n")
        say(*table.notes)


def warn(notices: Iterable[Notice], queue: str | None = None) -> None:
    for notice in notices:
        tell(f"Warning: {about(queue, notice.message)}")


def tell(message: str) -> None:
    sys.stdout.flush()  # Keeps the two streams in order where they go to one file.
    print(_printable(message), file=sys.stderr)


def print_json(value: object) -> None:
    """Strict JSON: null in place of NaN and infinity, and ISO dates."""
    print(json.dumps(_finite(value), indent=2, allow_nan=False, default=str))


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def progress_line(what: str) -> Progress:
    """Silent for quick work; after that, one line a second, rewritten in place on a terminal."""
    last_shown, shown = time.monotonic(), False

    def report(done: int, total: int) -> None:
        nonlocal last_shown, shown
        if time.monotonic() - last_shown >= _QUIET_SECONDS or (shown and done == total):
            last_shown, shown = time.monotonic(), done < total
            end = "\r" if shown and sys.stderr.isatty() else "\n"
            print(f"{what}: {done:,} of {total:,}", end=end, file=sys.stderr, flush=True)

    return report


def _printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return (
        text if text.isprintable() else "".join(" " if unicodedata.category(c) == "Cc" else c for c in text)
    )
