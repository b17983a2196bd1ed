"""Agent-hours in the place of agents."""

from dataclasses import replace

import numpy as np

from xl_capstaff.base.amounts import Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.values.durations import hours_in, units_an_hour


def use_hours(listing: Listing, shift_hours: float | None) -> float | None:
    """Where the hours stand for the agents, put them in that column, and return how many of them make one."""
    where = listing.grid.source or "The data"
    agents = listing.columns.get("agents")
    if "hours" not in listing.columns and shift_hours is not None:
        raise InputError(
            f"{where} has no column of agent-hours for --shift-hours to divide. "
            'Name it with --column hours="its heading", or leave --shift-hours out.'
        )
    hours = None if agents is not None and shift_hours is None else listing.column("hours")
    listing.columns.pop("hours", None)
    if hours is None or (shift_hours is None and "agent" in listing.columns and hours.is_empty()):
        return None
    if shift_hours is None and "agent" not in listing.columns:
        raise InputError(
            f"{where} has {quoted(hours.heading)} but no agents.",
            "Add a column headed agents (the hours divided by the length of a shift).",
            option="Or give that length, like --shift-hours 7.5.",
        )
    if "hours" in listing.header.loose:
        listing.notice_assumed("hours", listing.header.positions["hours"][0])
    units = units_an_hour(hours.heading)
    times = {cell: hours_in(cell, listing.grid.date1904) for cell in set(hours.cells)}
    cells = [cell if (time := times[cell]) is None else time * units for cell in hours.cells]
    listing.columns["agents"] = replace(hours, name="agents", cells=cells)
    return units * float(shift_hours or 1)


def as_agents(days: Days, per_agent: float, shift_hours: float | None) -> Floats:
    """With no length for a shift, the hours of one agent's row only show who worked."""
    listing, shifts = days.listing, days.amounts["agents"] / per_agent
    column, hours = listing.columns["agents"], shifts * (shift_hours or 1)
    worked = hours[hours > 0]
    by_agent = "agent" in listing.columns
    if shift_hours is None:
        if worked.size and worked.min() < 0.9 * worked.max():
            listing.notice(
                "hours_not_used",
                f"Everyone with hours under {quoted(column.heading)} was counted as one agent, so "
                "part-timers count in full. To count their share, add a column headed FTE.",
                "Or give the length of a full shift, like --shift-hours 7.5.",
            )
        return np.sign(shifts)
    if worked.size and (worked.max() < 1 if by_agent else _are_days(np.unique(worked), shift_hours)):
        first = int(np.argmax(hours > 0))
        raise InputError(
            f"{column.locate(int(days.rows[first]))} is {hours[first]:g}, and the hours look like fractions "
            f"of a day, as Excel stores a time: that would be {24 * hours[first]:g} hours.",
            "Format the column as [h]:mm, or multiply it by 24.",
        )
    listing.did(f"{shift_hours:g} hours count as one agent.")
    return shifts


def _are_days(hours: Floats, shift_hours: float) -> bool:
    """They are odd as hours, and round once they are multiplied by 24."""

    def share_whole(values: Floats, slack: float) -> float:
        return float(np.mean(abs(values - values.round()) < slack))

    if len(hours) < 5:
        return False
    whole_shifts = share_whole(24 * hours / shift_hours, 0.02) == 1 and share_whole(4 * hours, 0.02) < 0.7
    are_odd = max(share_whole(100 * hours, 1e-6), share_whole(60 * hours, 0.01)) < 0.7
    return whole_shifts or (are_odd and share_whole(24 * 60 * hours, 0.01) == 1)
