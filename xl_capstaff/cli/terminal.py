"""Results on standard output; warnings on standard error."""

import json
import math
import sys
import textwrap
from collections.abc import Iterable

from xl_capstaff.base.notices import Notice
from xl_capstaff.base.tables import Kind, Table
from xl_capstaff.cli.progress import hide_progress, printable
from xl_capstaff.planning.queues import about

_WIDTH = 100


def say(*sentences: str | None) -> None:
    hide_progress()
    for sentence in filter(None, sentences):
        print(textwrap.fill(printable(sentence), _WIDTH, break_on_hyphens=False, break_long_words=False))


def show(table: Table) -> None:
    """Columns with nothing in them are left out."""
    hide_progress()
    columns = []
    for column in table.columns:
        cells = [printable(column.kind.show(value)) for value in table.column(column.key)]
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
    hide_progress()
    sys.stdout.flush()  # Keeps the two streams in order where they go to one file.
    print(printable(message), file=sys.stderr)


def print_json(value: object) -> None:
    """Strict JSON: null in place of NaN and infinity, and ISO dates."""
    text = json.dumps(_finite(value), indent=2, allow_nan=False, default=str)
    hide_progress()
    print(text)


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
