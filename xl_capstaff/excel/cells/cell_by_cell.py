"""Ranges of targets or agents, for the functions that answer cell by cell."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_capstaff.base.amounts import Bools, Floats
from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.inputs.grid import clean
from xl_capstaff.inputs.layout.headings import HISTORY
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.values.numbers import read_numbers


@dataclass(frozen=True)
class Amounts:
    """Numbers in the shape of their range. A blank or a heading is NaN."""

    values: Floats
    is_heading: Bools
    open_ended: bool

    def padded(self, height: int) -> "Amounts":
        """A whole column with some of its blank rows back."""
        if not self.open_ended:
            return self
        below = ((0, height - len(self.values)), (0, 0))
        values = np.pad(self.values, below, constant_values=np.nan)
        return replace(self, values=values, is_heading=np.pad(self.is_heading, below))


def read_amounts(cells: Cells, name: str) -> Amounts:
    """`name` is our word for the column, such as target. A heading that means it may stand above."""
    flat = [clean(cell) for row in cells.rows for cell in row]
    is_heading = np.zeros(len(flat), bool)
    for index, cell in enumerate([] if cells.is_single else flat):
        if isinstance(cell, str) and name in HISTORY.recognise(cell):
            flat[index], is_heading[index] = None, True
        elif cell is not None:
            break
    rows = [cells.first_row + index // cells.width for index in range(len(flat))]
    amounts, doubts = read_numbers([Column(name, "", flat, rows, cells.sheet)], None, None)
    if doubts:
        raise InputError(doubts[0].in_sheet, option=doubts[0].option)
    shape = (len(cells.rows), cells.width)
    return Amounts(amounts[name].reshape(shape), is_heading.reshape(shape), cells.open_ended)


def cell_by_cell(calculate: Callable[..., NDArray[Any]], heading: str, *ranges: Amounts) -> Spill:
    """`calculate` where every range has a number. Ranges spread against each other as they do in Excel."""
    height = max(len(each.values) for each in ranges)
    padded = [each.padded(height) for each in ranges]
    try:
        values = np.broadcast_arrays(*(each.values for each in padded))
    except ValueError:
        sizes = " and ".join("{} by {}".format(*each.values.shape) for each in ranges)
        raise InputError(
            f"The ranges differ in size ({sizes} cells). Give one value for each target."
        ) from None
    filled = ~np.isnan(values).any(axis=0)
    answers = np.full(filled.shape, None, dtype=object)
    for each in padded:
        answers[np.broadcast_to(each.is_heading, filled.shape)] = heading
    answers[filled] = calculate(*(each[filled] for each in values)).tolist()
    return list(answers.tolist())
