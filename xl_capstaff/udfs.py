"""The CAPSTAFF_ cell functions, as xlwings calls them from Excel for Windows.

They are written in `xl_capstaff.excel.cells`. This module adds only what needs xlwings.
"""

import contextlib
import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw
from xlwings.conversion import Accessor, Pipeline, ValueAccessor

from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.cells.function import CellFunction
from xl_capstaff.excel.cells.ranges import Cells, as_cells
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.excel.macros.xlwings_parts import spare_other_excels
from xl_capstaff.excel.storage.filled_cells import filled_part
from xl_capstaff.inputs.formats.areas import LAST_ROW, Area

# Without these, #N/A arrives as a blank and a row looks like a column.
_AS_THEY_ARE: dict[str, Any] = {"ndim": 2, "err_to_str": True, "chunksize": None}


class _WithPlace(Accessor):
    """Reads a range together with its place on the sheet, so that a message can name the row."""

    @classmethod
    def reader(cls, options: dict[str, Any]) -> Pipeline:
        usual = ValueAccessor.reader(options)  # type: ignore[no-untyped-call]
        return Pipeline([_measure, *usual, _add_place])


def _measure(context: Any) -> None:
    cells = context.range
    if cells is None:
        return
    areas = getattr(cells.api, "Areas", None)
    context.meta["is_scattered"] = areas is not None and areas.Count > 1
    context.meta["open_ended"] = cells.row + cells.shape[0] > LAST_ROW
    if context.meta["open_ended"]:
        # A whole column takes seconds to cross from Excel. Trimming it is for speed only, so it may fail.
        with contextlib.suppress(Exception):
            used = cells.sheet.used_range
            height, width = max(1, used.row + used.shape[0] - cells.row), cells.shape[1]
            rows = filled_part(cells.sheet, Area("", cells.row, cells.column, height, width))
            context.range = cells.sheet.range((rows.top, rows.left), (rows.bottom, rows.left + width - 1))


def _add_place(context: Any) -> None:
    cells = context.range
    if cells is None:
        context.value = as_cells(context.value)
    elif context.meta["is_scattered"]:
        context.value = Cells(context.value, is_scattered=True)
    else:
        make = Cells.to_last_filled if context.meta["open_ended"] else Cells
        sheet = cells.sheet.name
        context.value = make(context.value, cells.row, sheet if isinstance(sheet, str) else None)


def _for_xlwings(function: CellFunction) -> Callable[..., Spill]:
    def call(*given: object, **named: object) -> Spill:
        return function(*given, **named)

    # xlwings would take type hints for converters.
    call.__name__, call.__doc__, call.__annotations__ = function.name, function.summary, {}
    call.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(
                argument.name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=None if argument.optional else inspect.Parameter.empty,
            )
            for argument in function.arguments
        ]
    )
    bound: Callable[..., Spill] = call
    for argument in function.arguments:
        # Asking Excel where a cell is costs time, and a single value is named by its argument.
        convert = _WithPlace if argument.meaning.is_range else None
        bound = xw.arg(argument.name, convert, doc=argument.help, **_AS_THEY_ARE)(bound)
    # Last, because each xw.arg resets the category.
    return xw.func(category="Capstaff")(bound)


spare_other_excels()
globals().update({function.name: _for_xlwings(function) for function in FUNCTIONS})
