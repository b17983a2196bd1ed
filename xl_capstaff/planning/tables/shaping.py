"""A table made ready for a page: fewer columns, another title, a row of totals."""

from xl_capstaff.base.tables import Column, Kind, Table, Value


def titled(table: Table, title: str) -> Table:
    return Table(title, table.columns, table.rows, table.notes)


def noted(table: Table, *notes: str) -> Table:
    return Table(table.title, table.columns, table.rows, (*table.notes, *notes))


def without(table: Table, *keys: str) -> Table:
    return table.select(key for key in table.keys if key not in keys)


def without_empty_columns(table: Table) -> Table:
    return table.select(key for key in table.keys if any(value is not None for value in table.column(key)))


def numbered(days: Table) -> Table:
    """With days 1, 2, 3 in the place of dates, where there are none."""
    if any(days.column("date")):
        return days
    rest = without(days, "date")
    rows = ([day, *row] for day, row in enumerate(rest.rows, 1))
    return Table(days.title, (Column("day", "Day", Kind.COUNT), *rest.columns), rows, days.notes)


def totals(staffing: Table) -> list[Value]:
    """A last row for a table of days or queues."""
    row: list[Value] = ["Total"]
    for column in staffing.columns[1:]:
        numbers = [value for value in staffing.column(column.key) if isinstance(value, int | float)]
        row.append(sum(numbers) if numbers and column.total else None)
    return row


def marked_days(staffing: Table, failed: str = "no plan") -> list[dict[str, Value]]:
    """A queue that failed says so in place of its agents, where a blank would look like a closed day."""
    return [day | {"agents": failed} if day["agents"] is None else day for day in staffing.records()]
