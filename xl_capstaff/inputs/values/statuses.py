"""What a helpdesk's cells say about whether a ticket is resolved."""

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.values.date_text import odd_year
from xl_capstaff.inputs.values.labels import phrase_of, says, says_nothing
from xl_capstaff.inputs.vocabulary import words


def is_done(status: Cell) -> bool | None:
    """None for a status that we do not know."""
    said = set(phrase_of(status).split()) if isinstance(status, str) else set()
    if said & words("status.done"):
        return said.isdisjoint(words("status.negation"))
    return False if said & words("status.open") else None


def is_null_date(cell: Cell) -> bool:
    """How databases write that there is no date yet."""
    return str(cell).startswith(tuple(words("cell.null_dates"))) or str(odd_year(cell)) in words(
        "cell.null_years"
    )


def says_not_yet(cell: Cell) -> bool:
    """Whatever may stand in place of the date on which a ticket was resolved, while it is open."""
    return (
        says_nothing(cell)
        or cell == 0
        or is_null_date(cell)
        or says(cell, "cell.not_yet")
        or is_done(cell) is False
    )
