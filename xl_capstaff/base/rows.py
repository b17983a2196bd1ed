"""What histories and targets have in common: rows that remember their date, queue and source."""

import copy
import datetime as dt
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from xl_capstaff.base.amounts import Bools, Dates, Floats, Ints, as_amounts, as_dates
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.reading import Reading
from xl_capstaff.base.wording import counted, listed


@dataclass(frozen=True)
class LeftOut:
    """A row that was read but not used, and why: `reason` is a short phrase such as "closed day".

    `by_rule` says that its own values leave it out, so that it counts again once they are corrected.
    """

    row: int
    reason: str
    date: dt.date | None = None
    queue: str | None = None
    agents: float | None = None
    resolved: float | None = None
    target: float | None = None
    by_rule: bool = field(default=False, compare=False)


def queue_key(name: str | None) -> str | None:
    """Names that differ only in case, spaces, the width of letters or a last full stop are one queue."""
    if name is None:
        return None
    key = "".join(unicodedata.normalize("NFKC", name).split()).casefold()
    return key.rstrip(".。") or key


class DayRows:
    """Columns of equal length. `rows` holds each day's row number as the user sees it in `source`."""

    _COLUMNS: ClassVar[tuple[str, ...]] = ("target", "dates", "queues", "rows")
    # None unless the days were read from a file, a range or a DataFrame.
    reading: Reading | None = None

    def __init__(
        self,
        target: Any,
        dates: Any = None,
        *,
        queues: Iterable[str] | None = None,
        rows: Sequence[int] | Ints | None = None,
        source: str | None = None,
        left_out: Iterable[LeftOut] = (),
        notices: Iterable[Notice] = (),
    ) -> None:
        if not hasattr(target, "__len__") or isinstance(target, str):
            raise InputError("target must be a list of numbers, one for each day.")
        self.source = source
        self.rows: Ints = np.arange(1, len(target) + 1) if rows is None else np.array(rows, dtype=np.int64)
        self.target = self._amounts(target, "target")
        self.dates: Dates | None = None
        if dates is not None:
            self.dates = as_dates(self._one_a_day(dates, "dates"), self.locate)
        self.queues: NDArray[np.object_] | None = None
        if queues is not None:
            self.queues = np.array(self._one_a_day([str(name) for name in queues], "queues"), dtype=object)
        self.left_out = tuple(left_out)
        self.notices = tuple(notices)

    def __len__(self) -> int:
        return len(self.target)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {counted(len(self), 'day')}>"

    @property
    def queue(self) -> str | None:
        """The first day's queue, which is every day's once they are parted by queue."""
        return None if self.queues is None or not len(self) else str(self.queues[0])

    def locate(self, index: int) -> str:
        """Where a day is, to open an error: 'history.csv, row 7'."""
        row = self.rows[index]
        return f"{self.source}, row {row}" if self.source else f"Row {row}"

    def name_days(self, which: Bools | Ints) -> str:
        """Some days, for a warning: '2026-03-04 (row 4) and 2026-03-09 (row 9)'."""
        if self.dates is None:
            return listed([f"row {row}" for row in self.rows[which]])
        return listed([f"{d} (row {r})" for d, r in zip(self.dates[which], self.rows[which], strict=True)])

    def left_out_sentence(self) -> str:
        """To follow another sentence: ' 3 rows left out: closed day (3).', or nothing."""
        counts = Counter(row.reason for row in self.left_out)
        reasons = [f"{reason} ({count:,})" for reason, count in counts.items()]
        return f" {counted(len(self.left_out), 'row')} left out: {listed(reasons, 99)}." if reasons else ""

    def calendar(self) -> list[dt.date | None]:
        """Each day's date as a Python date, or None throughout where there are no dates."""
        return [None] * len(self) if self.dates is None else list(self.dates.tolist())

    def take(self, which: Bools | Ints) -> Self:
        """The chosen days. All else, such as the rows left out, stays as it is."""
        part = copy.copy(self)
        for name in self._COLUMNS:
            column = getattr(self, name)
            if column is not None:
                setattr(part, name, column[which])
        return part

    def noting(self, *notices: Notice) -> Self:
        """The same days with more notices."""
        noted = copy.copy(self)
        noted.notices += notices
        return noted

    def read_as(self, reading: Reading) -> Self:
        """The same days, with how they were read."""
        read = copy.copy(self)
        read.reading = reading
        return read

    def by_queue(self) -> dict[str | None, Self]:
        """Each queue's rows, in order of first appearance; under None where there are no queues."""
        if self.queues is None:
            return {None: self}
        names: dict[str | None, str] = {}
        days: dict[str | None, list[int]] = {}
        unused: dict[str | None, list[LeftOut]] = {}
        keys = {name: queue_key(name) for name in set(self.queues)}
        for index, name in enumerate(self.queues):
            names.setdefault(keys[name], name)
            days.setdefault(keys[name], []).append(index)
        for row in self.left_out:
            unused.setdefault(queue_key(row.queue), []).append(row)
            if row.queue is not None:
                names.setdefault(queue_key(row.queue), row.queue)
        whose = [(notice, set(map(queue_key, notice.queues))) for notice in self.notices]
        # No notice may be lost, so one that concerns rows of no known queue goes to all.
        whose = [(notice, own if own <= names.keys() else set()) for notice, own in whose]
        parts: dict[str | None, Self] = {}
        for key, name in names.items():
            parts[name] = self.take(np.array(days.get(key, []), dtype=np.int64))
            parts[name].left_out = (*unused.get(key, ()), *unused.get(None, ()))
            parts[name].notices = tuple(notice for notice, own in whose if not own or key in own)
        return parts or {None: self}

    def _amounts(self, values: Any, name: str) -> Floats:
        return as_amounts(self._one_a_day(values, name), name, self.locate)

    def _one_a_day(self, values: Any, name: str) -> Any:
        shape = values.shape if hasattr(values, "shape") else np.asarray(values, dtype=object).shape
        if shape != self.rows.shape:
            raise InputError(f"{name} must be a list with one value for each of the {len(self.rows)} days.")
        return values
