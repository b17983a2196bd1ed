"""A result table with its headings and number formats: what cells, sheets and the terminal all show."""

import datetime as dt
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from xl_capstaff.base.wording import counted, rounded, shown

if TYPE_CHECKING:
    import pandas as pd

Value: TypeAlias = str | int | float | dt.date | None


class Kind(Enum):
    """What a column holds. The value is its Excel number format."""

    TEXT = "@"
    DATE = "ddd d mmm yyyy"
    COUNT = "#,##0"
    AMOUNT = "[<100]General;#,##0"
    ESTIMATE = "#,##0.00"
    RATIO = "0.000"
    SHARE = "0.0%"
    MONEY = "#,##0.00;-#,##0.00"
    P_VALUE = '[<0.0001]"<0.0001";0.0000'

    @property
    def number_format(self) -> str:
        return self.value

    def show(self, value: Value) -> str:
        """The value as text, close to what the number format shows."""
        if value is None or isinstance(value, str):
            return value or ""
        if isinstance(value, dt.date):
            return f"{value:%a} {value.isoformat()}"
        match self:
            case Kind.AMOUNT:
                return shown(value, ",.0f") if value >= 100 or value % 1 == 0 else rounded(value)
            case Kind.ESTIMATE if isinstance(value, int):
                return f"{value:,}"
            case Kind.ESTIMATE:
                return shown(value, ",.2f") if abs(value) >= 1 else rounded(value)
            case Kind.P_VALUE:
                return "<0.0001" if value < 0.0001 else shown(value, ".4f")
        formats = {Kind.COUNT: ",.0f", Kind.RATIO: ".3f", Kind.SHARE: ".1%", Kind.MONEY: ",.2f"}
        return shown(value, formats[self]) if self in formats else f"{value:g}"


@dataclass(frozen=True)
class Column:
    """`key` names it in Python, JSON and CSV; `heading` names it for people, and `help` explains it.

    `total` is the heading of its sum, where adding it up makes sense. `width` is in characters, on a tab. An
    `optional` column is out of sight while it is empty.
    """

    key: str
    heading: str
    kind: Kind
    help: str = ""
    width: float = 11
    total: str | None = None
    optional: bool = False

    def summed(self) -> "Column":
        """The column of its totals."""
        heading = self.total or self.heading
        return replace(self, heading=heading, width=max(self.width, len(heading) + 1))


@dataclass(frozen=True, init=False, repr=False)
class Table:
    """Rows of finite built-in values, with None for a gap. `notes` explain it in sentences."""

    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]
    notes: tuple[str, ...]

    def __init__(
        self,
        title: str,
        columns: Iterable[Column],
        rows: Iterable[Sequence[object]],
        notes: Iterable[str] = (),
    ) -> None:
        object.__setattr__(self, "title", title)
        object.__setattr__(self, "columns", tuple(columns))
        object.__setattr__(self, "rows", tuple(tuple(map(plain, row)) for row in rows))
        object.__setattr__(self, "notes", tuple(notes))

    def __repr__(self) -> str:
        return f"<Table {self.title!r} of {counted(len(self.rows), 'row')}: {', '.join(self.keys)}>"

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.columns]

    def column(self, key: str) -> list[Value]:
        """The values under `key`, from the top down."""
        position = self.keys.index(key)
        return [row[position] for row in self.rows]

    def select(self, keys: Iterable[str]) -> "Table":
        """The same table with only the columns of these `keys`, in their order."""
        positions = [self.keys.index(key) for key in keys]
        rows = ([row[i] for i in positions] for row in self.rows)
        return Table(self.title, (self.columns[i] for i in positions), rows, self.notes)

    def records(self) -> list[dict[str, Value]]:
        """A dictionary for each row."""
        keys = self.keys
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def to_frame(self) -> "pd.DataFrame":
        """As a pandas DataFrame, headed by the keys."""
        import pandas as pd

        frame = pd.DataFrame(list(self.rows), columns=self.keys)
        for column in self.columns:
            if column.kind is Kind.DATE:
                frame[column.key] = pd.to_datetime(frame[column.key])
        return frame


def plain(value: object) -> Value:
    """A built-in value that Excel and strict JSON both accept: NaN and infinity become a gap."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int | dt.date) else str(value)
