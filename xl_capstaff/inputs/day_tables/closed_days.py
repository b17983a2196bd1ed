"""Days that say in words that the centre was closed."""

from collections.abc import Sequence
from dataclasses import replace

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.layout.listing import Listing

_WORDS = frozenset({"closed", "holiday", "bank holiday", "public holiday", "weekend", "geschlossen", "fermé"})
# What Excel's accounting formats show for 0. A lone dash may as well be a number that nobody knows yet.
_DASHES = frozenset("-–—")


def zero_closed_days(listing: Listing, amounts: Sequence[str]) -> None:
    """A row that has such a word or only dashes, and no number but 0, is a closed day."""
    if "target" not in amounts:
        return
    rows = zip(*(listing.columns[name].cells for name in amounts), strict=True)
    closed = {index for index, row in enumerate(rows) if _says_closed(row)}
    if closed:
        for name in amounts:
            column = listing.columns[name]
            cells = [0 if index in closed else cell for index, cell in enumerate(column.cells)]
            listing.columns[name] = replace(column, cells=cells)


def _says_closed(row: Sequence[Cell]) -> bool:
    if isinstance(row[0], str) and row[0][0] in "123456789":  # Settles most rows of a long file quickly.
        return False
    texts = {str(cell).lower() for cell in row if cell not in (None, 0, "0")}
    if texts & _WORDS:
        return texts <= _WORDS | _DASHES
    return len(row) > 1 and all(cell in _DASHES for cell in row)
