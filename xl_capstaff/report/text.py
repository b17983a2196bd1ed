"""Text as a workbook can hold it, and how much room it takes."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LONGEST_CELL = 32_000
_LONGEST_TAB_NAME = 31
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Excel reads _x0041_ as "A", unless its first underscore is itself written that way.
_ESCAPE_LOOKALIKE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
# Excel refuses most of these. The last three upset references: a comma empties charts in LibreOffice.
_NOT_IN_TAB_NAMES = re.compile(r"[\[\]:*?/\\'!,]")
_RESERVED_TAB_NAME = "History"
# Widths in Calibri, where a digit is 1: the unit of a column's width.
_WIDTHS = dict.fromkeys(" .,:;'|!ijlI", 0.5) | dict.fromkeys('()-"frt', 0.7) | dict.fromkeys("mwMW%@", 1.6)


def writable(text: str) -> str:
    """With a space for each control character, which XML cannot carry."""
    return _UNWRITABLE.sub(" ", text[:_LONGEST_CELL])


def escaped(text: str) -> str:
    """For a cell, or a chart's copy of one."""
    return _ESCAPE_LOOKALIKE.sub("_x005F_", writable(text))


@lru_cache(maxsize=4096)
def width_of(text: str) -> float:
    return sum(_WIDTHS.get(letter) or _letter_width(letter) for letter in text)


def _letter_width(letter: str) -> float:
    return 2.2 if unicodedata.east_asian_width(letter) in "WF" else 1.2 if letter.isupper() else 1.0


@lru_cache(maxsize=4096)
def lines_of(text: str, width: float) -> tuple[str, ...]:
    """`text` broken so that each line fits `width`."""
    if width_of(text) <= width:
        return (text,)
    letters = max(1, int(width * len(text) / width_of(text)))
    while True:
        lines = textwrap.wrap(text, letters, break_on_hyphens=False) or [""]
        if letters == 1 or max(map(width_of, lines)) <= width:
            return tuple(lines)
        letters -= 1


def natural_order(name: str) -> str:
    """A key that sorts "Team 2" before "team 10"."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name.casefold())


def tab_names(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    """A tab name for each of `names`, as near to it as Excel allows, and unlike any other."""
    used = {name.upper().casefold() for name in (*taken, _RESERVED_TAB_NAME)}
    chosen = []
    for name in names:
        legal = _ESCAPE_LOOKALIKE.sub(" ", _NOT_IN_TAB_NAMES.sub(" ", writable(name)))
        stem = " ".join(legal.split()) or "Queue"
        tab, copy = _shortened(stem, ""), 1
        while tab.upper().casefold() in used:
            copy += 1
            tab = _shortened(stem, f" ({copy})")
        used.add(tab.upper().casefold())
        chosen.append(tab)
    return chosen


def _shortened(stem: str, ending: str) -> str:
    """Excel counts UTF-16 units, so an emoji is two."""
    units = stem.encode("utf-16-le")[: 2 * (_LONGEST_TAB_NAME - len(ending))]
    return units.decode("utf-16-le", "ignore").rstrip() + ending
