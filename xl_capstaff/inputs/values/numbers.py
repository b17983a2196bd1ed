"""Numbers, stored as numbers or written in any country's way. One decimal mark holds for a whole column."""

import datetime as dt
import functools
import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

import numpy as np

from xl_capstaff.base.amounts import Floats, as_amounts
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import quoted
from xl_capstaff.inputs.grid import Cell, locate
from xl_capstaff.inputs.values.column import Column

_SETTLE = "Make them real numbers in Excel."
_BY_OPTION = "Or give --decimal point or --decimal comma."


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of three, or India's groups of two before the last three.
    whole = rf"\d*|[1-9]\d{{0,2}}([{group} '’])(?:(?:\d{{3}}\1)*|(?:\d\d\1)+)\d{{3}}"
    return re.compile(rf"[+-]?(?=[{decimal}]?\d)(?:{whole})(?:[{decimal}]\d*)?(?:[eE][+-]?\d+)?", re.ASCII)


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")
_POINT_DIGITS = str.maketrans("", "", ", '’")
_COMMA_DIGITS = str.maketrans(",", ".", ". '’")
# What exports wrap round a number to make Excel keep it as text.
_WRAPPED = re.compile(r"""^(?:'|="(?=.*"$))|"$""")


class _Readings(NamedTuple):
    """A text's value under each decimal mark; None where it cannot be read that way."""

    point: float | None
    comma: float | None

    def under(self, mark: str) -> float | None:
        return self.point if mark == "." else self.comma


def is_number(cell: Cell) -> bool:
    """Whether the cell could be a number, under either decimal mark."""
    if isinstance(cell, str):
        return _readings(cell) != (None, None)
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def rough_number(cell: Cell) -> float:
    """For judging what a row is before its column's decimal mark is known: 1.234 is thousands. Else NaN."""
    values = _readings(cell) if isinstance(cell, str) else [_value(cell, ".")]
    return max((value for value in values if value is not None), default=math.nan)


def read_numbers(
    columns: Sequence[Column], decimal: str | None, separator: str | None
) -> tuple[dict[str, Floats], list[Notice]]:
    """Each column's amounts by its name, with NaN for a blank, and a notice of any reading that was assumed.

    A column that reads either way, like 1.234, follows the other columns, and then the file's separator.
    """
    marks = [decimal or _proven_mark(column) for column in columns]
    proven = set(marks) - {None, ""}
    amounts, notices = {}, []
    for column, mark in zip(columns, marks, strict=True):
        if mark is None and len(proven) == 1:
            (mark,) = proven
            _check_in_scale(column, mark or ".")
        elif mark is None:
            mark, notice = _assumed_mark(column, separator)
            notices += notice
        amounts[column.name] = _amounts(column, mark or ".")
        notices += _shrunk_by_excel(column, amounts[column.name])
    return amounts, notices[:1]


def _shrunk_by_excel(column: Column, amounts: Floats) -> list[Notice]:
    """Excel, given another country's CSV file, makes 1.207 of 1207 and leaves 943 as it is."""
    broken = amounts % 1 > 0
    small, whole = amounts[broken] * 1000, amounts[~broken & (amounts >= 100)]
    if not (small.size and whole.size) or not np.allclose(small, small.round(), rtol=0, atol=1e-6):
        return []
    if not 1 < np.median(small) / np.median(whole) < 10 or whole.max() >= 1000 or small.min() < 1000:
        return []
    first = int(broken.argmax())
    message = (
        f"{column.locate(column.rows[first])} is {amounts[first]:g}, among numbers such as {whole[0]:g}. "
        f"If it means {small[0]:.0f}, Excel took a thousands mark for a decimal point, so the plan is wrong. "
        "Use the original export, or import it again with Data > From Text/CSV and its own locale."
    )
    return [Notice("lost_thousands", message)]


@functools.lru_cache(maxsize=16_384)
def _readings(text: str) -> _Readings:
    if text.isascii() and text.isdigit():
        return _Readings(float(text), float(text))
    if not text.isascii():
        # Narrow spaces and wide digits become plain ones; a footnote's raised digit must not.
        text = "".join(
            c if c.isdigit() and not c.isdecimal() else unicodedata.normalize("NFKC", c) for c in text
        )
    text = _WRAPPED.sub("", text).replace("−", "-")
    return _Readings(
        float(text.translate(_POINT_DIGITS)) if _WITH_POINT.fullmatch(text) else None,
        float(text.translate(_COMMA_DIGITS)) if _WITH_COMMA.fullmatch(text) else None,
    )


def _marked_texts(column: Column) -> dict[str, _Readings]:
    texts = dict.fromkeys(cell for cell in column.cells if isinstance(cell, str) and not cell.isdigit())
    return {text: readings for text in texts if (readings := _readings(text)).point != readings.comma}


def _proven_mark(column: Column) -> str | None:
    """The mark that the column's own values demand: "" if it has no marks, None if either would do."""
    texts = _marked_texts(column)
    point = next((text for text, readings in texts.items() if readings.comma is None), None)
    comma = next((text for text, readings in texts.items() if readings.point is None), None)
    if point and comma:
        first, second = sorted((point, comma), key=column.row_of)
        raise column.refusal(
            second,
            f"but row {column.row_of(first)} has {quoted(first)}. "
            "Use one decimal mark, a point or a comma, for the whole column.",
        )
    return "." if point else "," if comma else None if texts else ""


def _assumed_mark(column: Column, separator: str | None) -> tuple[str, list[Notice]]:
    """Excel separates with commas where decimals have a point, and with semicolons elsewhere."""
    mark = "," if separator == ";" else "."
    text, value, rival = _check_in_scale(column, mark)
    if separator == ",":
        return mark, []
    if mark in text:
        raise _either_way(column, text, value, rival)
    message = (
        f"{locate(column.source, column.row_of(text))}: {quoted(text)} was read as {value:.0f}, "
        f"and numbers like it likewise. Do you mean {rival:g}? {_SETTLE}"
    )
    return mark, [Notice("assumed_thousands", message, _BY_OPTION)]


def _check_in_scale(column: Column, mark: str) -> tuple[str, float, float]:
    """The first text that reads either way, its value, and its rival, which must suit the column less."""
    texts = _marked_texts(column)
    text, readings = next(iter(texts.items()))
    value, rival = readings if mark == "." else reversed(readings)
    assert value is not None
    assert rival is not None
    plain = [size for cell in column.cells if cell not in texts and (size := _value(cell, mark) or 0) > 0]
    # Among numbers grouped in thousands, a few small ones are outages or quiet days and prove nothing.
    telling = plain and (mark in text or 2 * len(plain) > len(column.cells) - column.cells.count(None))
    usual = math.log(np.median(plain) if telling else abs(value))
    if abs(math.log(abs(rival)) - usual) < abs(math.log(abs(value)) - usual):
        raise _either_way(column, text, value, rival)
    return text, value, rival


def _either_way(column: Column, text: str, *values: float) -> InputError:
    return column.refusal(text, f"which could be {min(values):g} or {max(values):.0f}. {_SETTLE}", _BY_OPTION)


def _value(cell: Cell, mark: str) -> float | None:
    if isinstance(cell, str):
        return _readings(cell).under(mark)
    if not is_number(cell):
        return None
    try:
        return float(cell)  # type: ignore[arg-type]
    except OverflowError:
        return math.inf


def _amounts(column: Column, mark: str) -> Floats:
    values = [0.0 if cell is None else _value(cell, mark) for cell in column.cells]
    if None in values:
        cell = column.cells[values.index(None)]
        if is_number(cell):
            problem = (
                f"which is not a number where the decimal mark is a {'point' if mark == '.' else 'comma'}."
            )
            raise column.refusal(cell, f"{problem} Correct it.", "Or change --decimal.")
        if isinstance(cell, dt.date):
            raise column.refusal(cell, "which is a date. Format the cell as a number, and check its value.")
        raise column.refusal(cell, "which is not a number. Type a number there, or clear the cell.")
    amounts = as_amounts(
        np.array(values, float), column.label, lambda i: locate(column.source, column.rows[i])
    )
    amounts[np.array([cell is None for cell in column.cells], bool)] = np.nan
    return amounts
