"""What a user can tell the reader, where the data alone does not settle it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias, TypedDict

from xl_capstaff.base.amounts import as_amount
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.keywords import Keyword
from xl_capstaff.base.wording import quoted

if TYPE_CHECKING:
    import pandas as pd

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = {".": ".", "point": ".", ",": ",", "comma": ","}

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"
Headings: TypeAlias = Mapping[str, str | None] | Iterable[tuple[str, str | None]]


class FileKeywords(TypedDict, total=False):
    sheet: str | None
    columns: Headings | None
    date_order: str | None
    decimal: str | None
    encoding: str | None
    shift_hours: float | None
    time_zone: str | None


class ReadKeywords(FileKeywords, total=False):
    past_targets: "Source | None"


# The flags, and the keywords of every function that reads, come from here.
READING = {
    "sheet": Keyword("The workbook's tab to read.", metavar="NAME"),
    "columns": Keyword('Your heading for any of our columns, like {"agents": "On shift"}. None ignores one.'),
    "date_order": Keyword("What 01/02/26 means: dmy (day first), mdy or ymd.", metavar="ORDER"),
    "decimal": Keyword("The decimal mark in a number like 1.234: point or comma.", metavar="MARK"),
    "encoding": Keyword("A text file's code page, like cp1251.", metavar="NAME"),
    "shift_hours": Keyword("A shift's length, to turn agent-hours into agents.", metavar="HOURS"),
    "time_zone": Keyword(
        "The zone in which a day is counted, like Europe/London, for times that give their own.",
        metavar="NAME",
    ),
    "past_targets": Keyword("A file of the past days' targets, where the history has none.", metavar="FILE"),
    "targets_sheet": Keyword("The tab that holds the targets.", metavar="NAME"),
    "targets_columns": Keyword("As columns, for the targets."),
    "headcounts_sheet": Keyword("The tab that holds the headcounts.", metavar="NAME"),
    "headcounts_columns": Keyword("As columns, for the headcounts."),
}


@dataclass(frozen=True)
class ReadOptions:
    """`columns` pairs our name for a column with the user's heading, or with "" to do without that column.

    `hints` are such pairs that were given for another file. They count where this one has the same heading.
    """

    sheet: str | None = None
    columns: Headings | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    shift_hours: float | None = None
    time_zone: str | None = None
    past_targets: "Source | None" = None
    hints: tuple[tuple[str, str], ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", tuple(self.headings.items()))
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(f"The date order must be dmy, mdy or ymd, not {quoted(self.date_order)}.")
        if self.decimal is not None:
            if self.decimal not in DECIMAL_MARKS:
                raise InputError(f"The decimal mark must be point or comma, not {quoted(self.decimal)}.")
            object.__setattr__(self, "decimal", DECIMAL_MARKS[self.decimal])
        if self.shift_hours is not None and as_amount(self.shift_hours, "Shift hours", above_zero=True) > 24:
            raise InputError(f"A shift cannot last {self.shift_hours:g} hours. Give one agent's hours a day.")

    def for_other_file(self, sheet: str | None, columns: Headings | None) -> Self:
        """For a file that goes with this one, as targets go with a history."""
        own: dict[str, Any] = dict.fromkeys(("shift_hours", "time_zone", "past_targets"))
        return replace(self, sheet=sheet, columns=columns, hints=tuple(self.headings.items()), **own)

    @property
    def headings(self) -> dict[str, str]:
        """`columns` by our name."""
        try:
            pairs = dict(self.columns or ()).items()
        except (TypeError, ValueError):
            raise InputError('columns must pair names with headings, like {"agents": "On shift"}.') from None
        return {str(name).strip().lower(): "" if text is None else str(text).strip() for name, text in pairs}


AUTOMATIC = ReadOptions()
