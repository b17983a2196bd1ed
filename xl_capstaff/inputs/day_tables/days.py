"""A listing's rows as dates, queues and amounts."""

import datetime as dt
import math
from dataclasses import dataclass

import numpy as np

from xl_capstaff.base.amounts import Bools, Dates, Floats, Ints
from xl_capstaff.base.rows import LeftOut
from xl_capstaff.base.wording import listed
from xl_capstaff.inputs.grid import Cell, Row
from xl_capstaff.inputs.layout.listing import Listing

AMOUNTS = ("agents", "resolved", "target")


@dataclass
class Days:
    """Rows in the order they were written, each with its index in the listing. A blank amount is NaN."""

    listing: Listing
    indices: Ints
    amounts: dict[str, Floats]
    dates: Dates | None
    queues: np.ndarray | None

    def __post_init__(self) -> None:
        self.rows: Ints = np.array([self.listing.rows[index] for index in self.indices.tolist()], np.int64)

    def calendar(self) -> list[dt.date | None]:
        return [None] * len(self.rows) if self.dates is None else list(self.dates.tolist())

    def labels(self) -> list[tuple[dt.date | None, str | None]]:
        """Each row's date and queue."""
        queues = [None] * len(self.rows) if self.queues is None else self.queues.tolist()
        return list(zip(self.calendar(), queues, strict=True))

    def queue_numbers(self) -> Ints:
        """A number from 0 for each row's queue."""
        known: dict[object, int] = {}
        names = [None] * len(self.rows) if self.queues is None else self.queues.tolist()
        return np.array([known.setdefault(name, len(known)) for name in names], np.int64)

    def cells(self, name: str) -> list[Cell]:
        """What these rows hold in one of the listing's columns."""
        column = self.listing.columns[name].cells
        return [column[index] for index in self.indices.tolist()]

    def whole_rows(self) -> list[Row]:
        rows = self.listing.whole_rows()
        return [rows[index] for index in self.indices.tolist()]

    def has_numbers(self) -> Bools:
        return np.asarray(~np.isnan(list(self.amounts.values())).all(axis=0))

    def take(self, which: Bools | Ints) -> "Days":
        return Days(
            self.listing,
            self.indices[which],
            {name: values[which] for name, values in self.amounts.items()},
            None if self.dates is None else self.dates[which],
            None if self.queues is None else self.queues[which],
        )

    def without(self, unwanted: Bools, reason: str, *, by_rule: bool = True) -> "Days":
        """The other days; these are recorded in the listing as left out."""
        if not unwanted.any():
            return self
        gone = self.take(unwanted)
        for index, (date, queue) in enumerate(gone.labels()):
            known = {name: float(v[index]) for name, v in gone.amounts.items() if not math.isnan(v[index])}
            self.listing.left_out.append(
                LeftOut(int(gone.rows[index]), reason, date, queue, by_rule=by_rule, **known)
            )
        return self.take(~unwanted)

    def queues_of(self, which: Bools) -> list[str | None]:
        """Whom a notice about some rows concerns."""
        return [] if self.queues is None else list(self.queues[which])

    def name(self, which: Bools | Ints) -> str:
        """Some rows, for a notice: '2026-03-04 (row 4) and 2026-03-09 (row 9)'."""
        some = self.take(which)
        pairs = zip(some.labels(), some.rows.tolist(), strict=True)
        return listed([f"{date} (row {row})" if date else f"row {row}" for (date, _), row in pairs])
