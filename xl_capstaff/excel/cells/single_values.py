"""Arguments that take one value."""

import datetime as dt

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.spills import FAILURE_MARK
from xl_capstaff.inputs.grid import BadCell, Cell, clean
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.date_text import parse_date
from xl_capstaff.inputs.values.labels import as_name
from xl_capstaff.inputs.values.numbers import is_number, read_numbers


def one_value(cells: Cells, name: str) -> Cell:
    """As typed, for whatever checks that setting."""
    if not cells.is_single:
        raise InputError(f"{name} takes one value, not a range. Check the order of the arguments.")
    value = clean(cells.rows[0][0])
    if isinstance(value, BadCell):
        if value.text.startswith(FAILURE_MARK):
            # Another of our functions has already said what is wrong.
            raise InputError(value.text.removeprefix(FAILURE_MARK).strip())
        raise InputError(f"{name} shows {value}. Correct the cell that it comes from.")
    if isinstance(value, bool):
        # As the key of a cache, TRUE would pass for 1.
        return str(value).upper()
    return value


def one_number(cells: Cells, name: str) -> Cell:
    """A number stored as text is read too. Anything else is left for the calculation to refuse."""
    value = one_value(cells, name)
    if not isinstance(value, str) or not is_number(value):
        return value
    try:
        amounts, doubts = read_numbers([Column(name, "", [value], [1], None)], None, None)
        if not doubts:
            return float(amounts[name][0])
    except InputError:
        pass
    raise InputError(f"{name} is the text {quoted(value)}. Type it as a number that is not negative.")


def one_name(cells: Cells, name: str) -> str:
    """Excel hands over queue 7 as 7.0."""
    return as_name(one_value(cells, name))


def one_date(cells: Cells, name: str) -> dt.date:
    """DATE(2026,3,31) arrives as a serial number, and a cell that shows a date as a date."""
    value = one_value(cells, name)
    date = parse_date(value)
    if not isinstance(date, dt.date):
        raise InputError(f"{name} must be a date, not {quoted(value)}. Write it like DATE(2026,3,31).")
    return date
