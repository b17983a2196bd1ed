"""Time worked, however a time sheet writes it."""

import datetime as dt
import re

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.vocabulary import words

_AMOUNT = r"(\d{1,9}(?:[.,]\d{1,2})?)"
# 612:30, 612:30:15.5, and with days before them: 1.02:30:00, "1 day, 2:30:00".
_CLOCK = re.compile(
    r"(?:(\d{1,6})(?:[.:](?=\d+:\d\d:)| ?d(?:ays?)?,? ))?"
    r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?h)?"
)
# 7h30, 7.5 hrs, 1d 2h 30m 15s, 450 min, and ISO 8601's PT7H30M.
_SPELT = re.compile(
    rf"p?(?:{_AMOUNT} ?d(?:ays?)?[ ,]*)?t?"
    rf"(?:{_AMOUNT} ?(?:h(?:ours?|rs?|oras?|eures?)?|std|stunden)\.?[ ,]*)?"
    rf"(?:{_AMOUNT} ?(?:m(?:ins?|inut[a-z]+)?\.?[ ,]*|$))?(?:{_AMOUNT} ?s(?:ecs?|econds?)?)?"
)
_SHIFT = re.compile(r"(\d\d?):(\d\d) ?(?:[-–]|to) ?(\d\d?):(\d\d)")

# Only so placed: "Min hours" are the fewest, and "Agent(s)" are not seconds.
_SHORT_UNIT = re.compile(r"\s[(\[](?:in )?(min|m|sec|s)\.?[)\]]$|(?<=time) (min|sec)$", re.IGNORECASE)


def with_unit_spelt(heading: str) -> str:
    """'Staffed time (s)' as 'Staffed time seconds'."""
    return _SHORT_UNIT.sub(lambda found: " minutes" if "m" in found[0].lower() else " seconds", heading)


def units_an_hour(heading: str) -> int:
    """60 under a heading that says minutes, 3,600 under seconds, and otherwise 1."""
    said = set(words_of(with_unit_spelt(heading)))
    return 60 if said & words("duration.minutes") else 3600 if said & words("duration.seconds") else 1


def hours_in(cell: Cell, date1904: bool = False) -> float | None:
    """The hours of a cell that is written as a length of time. A plain number is not."""
    if isinstance(cell, dt.datetime) and cell.year < 1905:
        # Excel hands a time over as a moment in its calendar's first days.
        start = dt.datetime(1904, 1, 1) if date1904 else dt.datetime(1899, 12, 30)
        return (cell.replace(tzinfo=None) - start) / dt.timedelta(hours=1)
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    text = cell.lower()
    if shift := _SHIFT.fullmatch(text):
        start_hour, start_minute, end_hour, end_minute = map(int, shift.groups())
        return (end_hour - start_hour + (end_minute - start_minute) / 60) % 24
    found = _CLOCK.fullmatch(text) or (_SPELT.fullmatch(text) if set(text) & set("dhms") else None)
    if not found:
        return None
    days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups())
    return 24 * days + hours + minutes / 60 + seconds / 3600
