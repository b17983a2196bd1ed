"""Giving each row its own date, queue and agent, where a report shows them once for a group of rows."""

import itertools
import re
from collections.abc import Sequence

from xl_capstaff.base.wording import listed
from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.layout.agent_column import is_one_each
from xl_capstaff.inputs.layout.listing import KEYS, LEAD, Listing
from xl_capstaff.inputs.values.date_text import dated, is_period, is_word, lacks_year
from xl_capstaff.inputs.values.labels import as_name, is_total_name, says
from xl_capstaff.inputs.values.numbers import is_number

_YEAR = re.compile(r"20\d\d")
# What a report puts round a group's name: "Queue: Billing (20 records)".
_AROUND_NAME = re.compile(r"^[^:\d]{1,25}:\s+(?=\S)|(?<=\S)\s+\(\d[\d,.]*(?: \w+)?\)$")


def group_name(cell: Cell) -> Cell:
    return _AROUND_NAME.sub("", cell) if isinstance(cell, str) else cell


def add_years(listing: Listing) -> None:
    """A pivot table that groups its dates shows "2-Mar" below a row for the year."""
    cells = listing.columns["date"].cells if "date" in listing.columns else ()
    if not (cells and _YEAR.fullmatch(as_name(cells[0]))):
        return
    years = _filled_down(
        [as_name(cell) if _YEAR.fullmatch(as_name(cell)) else None for cell in cells], "", ()
    )
    listing.put(
        "date",
        [f"{cell} {year}" if lacks_year(cell) else cell for cell, year in zip(cells, years, strict=True)],
    )


def unfold_outline(listing: Listing, amounts: Sequence[str]) -> None:
    """Give names a column of their own where they stand among the dates, as in a compact pivot table."""
    dates = listing.columns.get("date")
    if dates is None or "agent" in listing.columns:
        return
    is_day = dated(dates.cells)
    if all(is_day) or not any(is_day):
        return
    numbered = [any(is_number(listing.columns[n].cells[i]) for n in amounts) for i in range(len(is_day))]
    texts = (
        lead if cell is None and not has_numbers else cell
        for cell, lead, has_numbers in zip(dates.cells, listing.columns[LEAD].cells, numbered, strict=True)
    )
    names = {i: text for i, text in enumerate(texts) if _is_name(text) and text != dates.heading}
    below = [index for index in names if numbered[index]]
    if (
        len(below) >= sum(is_day)
        and below[0] > is_day.index(True)
        and 2 * len({names[i] for i in below}) <= len(below)
    ):
        _names_under_dates(listing, amounts, is_day, {index: names[index] for index in below})
    elif names:
        _dates_under_names(listing, is_day, names, None if below else listing.header.title)


def _is_name(cell: Cell) -> bool:
    return is_word(cell) and not (
        is_total_name(cell) or is_period(cell) or lacks_year(cell) or says(cell, "cell.closed")
    )


def _names_under_dates(
    listing: Listing, amounts: Sequence[str], is_day: Sequence[bool], names: dict[int, Cell]
) -> None:
    kind = _kind_of_name(listing, list(names))
    if kind is None:
        return
    has_gaps = any(all(listing.columns[name].cells[index] is None for index in names) for name in amounts)
    if kind == "queue" and has_gaps:
        listing.set_aside(dict.fromkeys(names, "part of the day above"))
        return
    cells, day = list(listing.columns["date"].cells), None
    for index, cell in enumerate(cells):
        day = cell if is_day[index] else day
        cells[index] = day if index in names else cell
    listing.put("date", cells)
    labels = [names.get(index, "Total" if is_day[index] else None) for index in range(len(cells))]
    listing.put(kind, labels, listing.columns["date"].heading)
    if kind == "queue":
        listing.set_aside({index: "total" for index, is_parent in enumerate(is_day) if is_parent})
    listing.did(f"The names under each date were read as {kind}s.")


def _dates_under_names(listing: Listing, is_day: Sequence[bool], names: dict[int, Cell], title: Cell) -> None:
    """Only where the groups share dates: otherwise the names are notes, or subtotals of one queue."""
    cells = listing.columns["date"].cells
    labels = _filled_down([names.get(index, None if index else title) for index in range(len(cells))], "", ())
    days = [index for index in range(len(cells)) if is_day[index]]
    pairs = {(cells[index], labels[index]) for index in days}
    kind = _kind_of_name(listing, days)
    if kind is None or labels[days[0]] is None or 4 * len({date for date, _ in pairs}) > 3 * len(pairs):
        return
    listing.put(
        kind,
        [group_name(label) if is_day[i] else None for i, label in enumerate(labels)],
        listing.columns["date"].heading,
    )
    listing.set_aside(dict.fromkeys(names, "heading of a group"))
    listing.did(f"The name above each group of dates was read as its {kind}.")


def _kind_of_name(listing: Listing, days: Sequence[int]) -> str | None:
    """Agents, where each row is the size of one. Else queues, unless those have a column already."""
    columns = listing.columns
    sizes = [(columns[name], unit) for name, unit in (("agents", 1), ("hours", 12)) if name in columns]
    if "agents" in listing.header.form.names and all(
        is_one_each([column.cells[index] for index in days], unit) for column, unit in sizes
    ):
        return "agent"
    return "queue" if "queue" not in columns or columns["queue"].is_empty() else None


def fill_groups(listing: Listing) -> None:
    """Repeat a merged or blank-filled cell down its group, unless the blanks may as well be slips."""
    keys = {name: column for name in KEYS if (column := listing.columns.get(name)) and not column.is_empty()}
    filled = {
        name: _filled_down(column.cells, column.heading, [c.cells for key, c in keys.items() if key != name])
        for name, column in keys.items()
        if None in column.cells and shows_groups(column.cells, column.heading)
    }
    changed = [name for name, cells in filled.items() if cells != keys[name].cells]
    if not changed:
        return
    rows = zip(*(filled.get(name, column.cells) for name, column in keys.items()), strict=True)
    headings = {column.heading for column in keys.values()}
    whole = [row for row in rows if not any(c is None or c in headings or is_total_name(c) for c in row)]
    # An agent can have several rows a day, but a queue's day has one.
    if "date" in keys and "agent" not in keys and len(set(whole)) < len(whole):
        return
    for name in changed:
        listing.put(name, filled[name])
    listing.did(f"A blank {listed(changed, joiner='or')} was read as the one above it.")


def shows_groups(cells: Sequence[Cell], heading: str) -> bool:
    """Whether it starts with a value, is often blank, and shows no value twice running."""
    rest = [cell for cell in cells if cell != heading and not is_total_name(cell)]
    values = [cell for cell in rest if cell is not None]
    blanks = len(rest) - len(values)
    if blanks < max(2, len(rest) / 5) or rest[0] is None:
        return False
    return all(above != cell for above, cell in itertools.pairwise(values))


def _filled_down(cells: Sequence[Cell], heading: str, others: Sequence[Sequence[Cell]]) -> list[Cell]:
    """A row that has no other key either is a subtotal or a note, and stays as it is."""
    filled, above = list(cells), None
    for index, cell in enumerate(cells):
        if cell is None and (not others or any(other[index] is not None for other in others)):
            filled[index] = above
        elif cell is not None and cell != heading and not is_total_name(cell):
            above = cell
    return filled
