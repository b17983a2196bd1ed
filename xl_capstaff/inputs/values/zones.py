"""Time zones: which day a moment falls on depends on where you stand."""

import datetime as dt
import functools
import re
from collections.abc import Mapping

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import time_of_day, zone_written
from xl_capstaff.inputs.vocabulary import phrases

_OFFSET = re.compile(r"(?:utc?|gmt)? ?([+-])([01]?\d):?([0-5]\d)?", re.IGNORECASE)
_IN_HEADING = re.compile(r"[A-Z][a-z]+(?:/[A-Za-z_-]+)+|(?<![A-Za-z])(?i:UTC|GMT)(?: ?[+-][\d:]+)?(?![a-z])")
_ABBREVIATIONS = {name: int(hours) for name, hours in map(str.split, phrases("calendar.zones"))}
_HOUR = dt.timedelta(hours=1)
_GIVE_ZONE = "Or name the zone in which your days are counted, like --time-zone Europe/London."


def zone_called(name: str) -> dt.tzinfo:
    """The zone that a user asked for."""
    zone = _zone(str(name).strip())
    if zone is None:
        raise InputError(
            f"There is no time zone called {quoted(name)}.",
            "Write it like Europe/London, America/New_York, UTC or UTC+5:30.",
        )
    return zone


def in_zone(
    column: Column, days: Mapping[Cell, dt.date], name: str, usual: str | None = None
) -> tuple[dict[Cell, dt.date], list[Notice]]:
    """Each cell's day in that zone, from its day as written. `usual` is for cells that give no zone."""
    wanted, usual = zone_called(name), usual or _zone_of_heading(column.heading)
    moved: dict[Cell, dt.date] = {}
    for cell, day in days.items():
        if not (label := zone_written(cell) or usual):
            continue
        moment = _moment(cell, day)
        is_own = (wanted.tzname(moment) or "").lower() == label.lower()
        if (zone := wanted if is_own else _zone(label)) is None:
            raise column.refusal(
                cell, f"and {quoted(label)} does not tell us its time zone. Export with offsets, like +01:00."
            )
        moved[cell] = moment.replace(tzinfo=zone).astimezone(wanted).date()
    message = (
        f"The times under {quoted(column.heading)} name no zone, so they were taken to be in {name} already."
    )
    return {**days, **moved}, [] if moved else [Notice("no_zone", message)]


def zone_notices(column: Column, days: Mapping[Cell, dt.date]) -> list[Notice]:
    """What to know of days that were taken as written. Days of several zones are a question."""
    usual = _zone_of_heading(column.heading)
    labels = {cell: label for cell in days if (label := zone_written(cell) or usual)}
    # An abbreviation that we cannot place stands for itself.
    offsets = {
        cell: zone.utcoffset(_moment(cell, days[cell])) if (zone := _zone(label)) else label.upper()
        for cell, label in labels.items()
    }
    firsts = {offset: cell for cell, offset in reversed(offsets.items())}
    if list(firsts) == [dt.timedelta()] and not any("/" in label for label in labels.values()):
        message = (
            "The times are in UTC, so each day ends at midnight UTC. "
            "If your shifts run across that hour, export in your own time zone."
        )
        return [Notice("utc_times", message, _GIVE_ZONE)]
    if len(firsts) < 2 or _is_summer_time({(days[cell], offset) for cell, offset in offsets.items()}):
        return []
    names = listed([f"{labels[cell]} in row {column.row_of(cell)}" for cell in reversed(firsts.values())], 3)
    problem = f"{column.source or 'The data'}: the times have different UTC offsets ({names})"
    known = [offset for offset in firsts if isinstance(offset, dt.timedelta)]
    if len(known) == len(firsts) and all(
        (_moment(cell, days[cell]) - own + other).date() == days[cell]
        for cell, own in offsets.items()
        if isinstance(own, dt.timedelta)
        for other in (min(known), max(known))
    ):
        return [Notice("mixed_offsets", f"{problem}, though each falls on the same day in all.", _GIVE_ZONE)]
    raise InputError(
        f"{problem}, so their days do not end at the same moment.",
        "Export in one time zone.",
        option=_GIVE_ZONE,
    )


def _is_summer_time(seen: set[tuple[dt.date, dt.timedelta | str | None]]) -> bool:
    """Two offsets an hour apart, which take turns by the season."""
    offsets = {offset for _, offset in seen}
    known = [offset for offset in offsets if isinstance(offset, dt.timedelta)]
    if len(offsets) > 2 or (len(known) == 2 and max(known) - min(known) > _HOUR):
        return False
    days = {day for day, _ in seen}
    # The clocks change twice a year, and only such a day has both.
    return len(seen) - len(days) <= 1 + (max(days) - min(days)).days // 120


def _moment(cell: Cell, day: dt.date) -> dt.datetime:
    return dt.datetime(day.year, day.month, day.day) + dt.timedelta(seconds=min(time_of_day(cell), 86_399))


def _zone_of_heading(heading: str) -> str | None:
    """As in Intercom's "Conversation last closed at (Europe/London)"."""
    return next((label for label in _IN_HEADING.findall(heading) if _zone(label)), None)


@functools.lru_cache(maxsize=256)
def _zone(label: str) -> dt.tzinfo | None:
    if label.lower() in _ABBREVIATIONS:
        return dt.timezone(_ABBREVIATIONS[label.lower()] * _HOUR)
    if found := _OFFSET.fullmatch(label):
        offset = dt.timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return dt.timezone(-offset if found[1] == "-" else offset)
    import zoneinfo

    for spelling in (label, label.title().replace(" ", "_")):
        try:
            return zoneinfo.ZoneInfo(spelling)
        except (KeyError, ValueError, OSError):
            continue
    return None
