"""The day on which each ticket was resolved, in the time zone that days are counted in."""

import datetime as dt
from collections.abc import Mapping

import numpy as np

from xl_capstaff.base.amounts import Bools, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.tickets.coded import Export
from xl_capstaff.inputs.values.date_text import time_of_day
from xl_capstaff.inputs.values.dates import days_by_cell
from xl_capstaff.inputs.values.labels import as_name, says_nothing
from xl_capstaff.inputs.values.zones import in_zone, zone_notices


def ticket_days(export: Export, listing: Listing, kept: Bools, options: ReadOptions) -> Ints:
    """As ordinals, for the rows that are kept."""
    column, wanted = export.distinct("date", kept), options.time_zone
    days, notices = days_by_cell(column, options.date_order, export.grid.date1904, None)
    for notice in notices:
        if notice.code == "swapped_dates":
            raise InputError(notice.in_sheet, option=notice.option)
    listing.notices += notices
    zones = _rows_by_zone(export, kept) if any(map(time_of_day, column.cells)) else {}
    if wanted is None or not zones:
        _leave_zones_unused(listing, [*zones])
    if wanted is None:
        for notice in zone_notices(column, days):
            listing.notice(notice.code, notice.in_sheet, notice.option)
        return _ordinals(export, days)
    moved, unzoned = in_zone(column, days, wanted)
    ordinals = _ordinals(export, moved)
    for zone, rows in zones.items():
        own = export.distinct("date", rows)
        moved, _ = in_zone(own, {cell: days[cell] for cell in own.cells}, wanted, zone)
        ordinals[rows] = _ordinals(export, moved)[rows]
    if unzoned and not zones:
        listing.notices += unzoned
    else:
        listing.did(f"Days are counted in {wanted}.")
    return ordinals


def _ordinals(export: Export, days: Mapping[Cell, dt.date]) -> Ints:
    return export.columns["date"].mapped(lambda cell: days.get(cell, dt.date.min).toordinal(), np.int64)


def _rows_by_zone(export: Export, kept: Bools) -> dict[str, Bools]:
    """The rows of each zone that a column of zones names."""
    if "zone" not in export.columns:
        return {}
    coded = export.columns["zone"]
    names = coded.mapped(lambda cell: "" if says_nothing(cell) else as_name(cell), object)
    return {name: kept & (names == name) for name in dict.fromkeys(names[kept]) if name}


def _leave_zones_unused(listing: Listing, zones: list[str]) -> None:
    """A warning and not a question, since the column may as well say where each customer lives."""
    column = listing.columns.pop("zone", None)
    if column and len(zones) > 1:
        listing.notice(
            "unused_zones",
            f"Times were taken as written, though {quoted(column.heading)} holds "
            f"{listed([*map(quoted, zones)], 3)}. If each time is in its row's zone, the days do not end at "
            "the same moment: export in one time zone.",
            "Or name the zone in which your days are counted, like --time-zone Europe/London.",
        )
