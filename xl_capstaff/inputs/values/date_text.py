"""What one cell can mean as a date, before its column settles the order of day and month."""

import datetime as dt
import functools
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.values.labels import phrase_of, plain_letters
from xl_capstaff.inputs.values.numbers import is_number
from xl_capstaff.inputs.vocabulary import phrases, words

FIRST_YEAR, LAST_YEAR = 1970, 2199

_MONTHS = phrases("calendar.months")
_WEEKDAYS = " ".join(words("calendar.weekdays"))
_SMALL_WORDS = words("calendar.small_words")
_TIME = re.compile(
    r"(?:(?:(?<=\d)t|(?<![\d:]))\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[ap]\.?\s?m\b\.?)?"
    r"|(?<=\d{8})t\d{4,6}|(?<=\d{4} )\d\d?[.h]\d\d(?:\.\d\d)?(?![\d./-]))"
    r"(?: ?\(?(?P<short>z|utc?|[a-z]{1,3}[sdme]t|sgt|hkt|pht|brt|mes?z)\b(?!/)\)?)?"
    r"(?: ?(?P<offset>[+-]\d\d?(?::?\d\d)?)\b)?"
    r"(?: ?[\[(]?(?P<place>[a-z]{2,}(?:/[a-z_-]{3,})+(?![/\d]))[\])]?"
    r"| \(?(?P<spelt>[a-z][a-z. ]+ time)\)?| \([a-z ]+\)| utc\b)?",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d\d?)[:.h]?(\d\d)(?:[:.]?(\d\d))?(?:[.,]\d+)?(?:\s?([ap])\.? ?m)?", re.IGNORECASE)
_SERIAL = re.compile(r"(\d{5}|\d{10})([.,]\d+)?|(\d{8}|\d{13,14})(\.0+)?", re.ASCII)
_YEAR = re.compile(r"(?<![\d.:])\d{4}(?!\d)|(?<=\d\.)\d{4}(?!\d)")
_PIECES = re.compile(r"[0-9]+|[a-z]+|[^-/.,'()年月日\s]")


class Figures(NamedTuple):
    """A date whose order is still open, such as 01/02/26. Each is None where that order gives no date."""

    dmy: dt.date | None
    mdy: dt.date | None
    ymd: dt.date | None


def parse_date(cell: Cell, date1904: bool = False) -> dt.date | Figures | None:
    """The day that a cell names, whatever time is attached; None if it names none."""
    if isinstance(cell, dt.date):
        return _day(cell.year, cell.month, cell.day)
    if isinstance(cell, str):
        if _SERIAL.fullmatch(cell):
            return _from_number(float(cell.replace(",", ".")), date1904)
        return _from_text(without_time(plain_letters(cell))) if len(cell) < 100 else None
    if isinstance(cell, int | float | Decimal):
        return _from_number(cell, date1904)
    return None


def is_date(cell: Cell) -> bool:
    """Whether it is plainly a date. A bare number is not, though it could be one."""
    return not is_number(cell) and parse_date(cell) is not None


def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and parse_date(cell) is None


def holds_dates(cells: Iterable[Cell]) -> bool:
    """Whether most of the cells that are filled are plainly dates."""
    filled = [cell for cell in cells if cell is not None]
    return 2 * sum(map(is_date, filled)) > len(filled)


def dated(cells: Sequence[Cell]) -> list[bool]:
    """Which cells of a column of dates name a day."""
    dates = {cell for cell in set(cells) if parse_date(cell) is not None}
    return [cell in dates for cell in cells]


def is_period(cell: Cell) -> bool:
    """A week, month, quarter or year, as a report labels its subtotals: "Week 39", "Mar", "Q1 2026"."""
    pieces = _PIECES.findall(phrase_of(str(cell)))
    rest = [piece for piece in pieces if not re.fullmatch(r"20\d\d", piece)]
    if len(rest) == 2:
        return rest[0] in words("cell.period") and rest[1].isdigit() and len(rest[1]) < 3
    return bool(_month(rest[0])) if len(rest) == 1 else len(pieces) == 1


def odd_year(cell: Cell) -> int | None:
    """The year of a cell that would be a date, were that year not too early or too late."""
    if isinstance(cell, dt.date):
        return None if parse_date(cell) else cell.year
    found = _YEAR.search(cell) if isinstance(cell, str) and not is_number(cell) else None
    if not found or FIRST_YEAR <= int(found[0]) <= LAST_YEAR:
        return None
    return int(found[0]) if parse_date(_YEAR.sub("2024", str(cell), count=1)) else None


def zone_written(cell: Cell) -> str | None:
    """The offset or the time zone that a cell gives, in its own words. Unix times count from UTC."""
    if isinstance(cell, dt.datetime):
        return cell.strftime("%z") or None
    if _unix_seconds(_as_number(cell)) is not None:
        return "UTC"
    found = _TIME.search(cell) if isinstance(cell, str) else None
    return found["offset"] or found["place"] or found["short"] or found["spelt"] if found else None


def lacks_year(cell: Cell) -> bool:
    """Whether it is a day and a month alone, such as 19-Dec."""
    is_text = isinstance(cell, str) and not is_number(cell)
    return is_text and parse_date(cell) is None and parse_date(f"{cell} 2024") is not None


def without_time(text: str) -> str:
    return _TIME.sub(" ", text)


def time_of_day(cell: Cell) -> float:
    """The seconds since midnight of a cell that names a day; 0 if it has no time."""
    if isinstance(cell, dt.datetime):
        return 3600 * cell.hour + 60 * cell.minute + cell.second
    if number := _as_number(cell):
        return (_unix_seconds(number) or number % 1 * 86_400) % 86_400
    found = _TIME.search(cell) if isinstance(cell, str) else None
    if not (found and (clock := _CLOCK.search(found[0]))):
        return 0
    hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
    return 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)


def _as_number(cell: Cell) -> float:
    """0 unless it is a number that may be a date."""
    if isinstance(cell, str):
        return float(cell.replace(",", ".")) if _SERIAL.fullmatch(cell) else 0
    return float(cell) if isinstance(cell, int | float | Decimal) and 0 < cell < 1e15 else 0


def _unix_seconds(number: float) -> float | None:
    """From seconds or milliseconds since 1970, for 2001 to 2096."""
    return number if 1e9 <= number < 4e9 else number / 1000 if 1e12 <= number < 4e12 else None


def _from_serial(serial: float, date1904: bool) -> dt.date:
    """Excel's count of days. Half a second is added, since midnight is often stored a hair short."""
    start = dt.date(1904, 1, 1) if date1904 else dt.date(1899, 12, 30)
    return start + dt.timedelta(days=int(serial + 0.5 / 86_400))


def _from_number(number: float | Decimal, date1904: bool) -> dt.date | Figures | None:
    if seconds := _unix_seconds(_as_number(number)):
        return dt.date(1970, 1, 1) + dt.timedelta(seconds // 86_400)
    if 1e5 <= number < 1e6 and number == int(number):
        return _from_text(str(int(number)))
    if 1e13 < number < 1e14:
        number = int(number) // 1_000_000
    if 20_000 < number < 1e5:
        day = _from_serial(float(number), date1904)
        return _day(day.year, day.month, day.day)
    if 1e7 < number < 1e8 and number == int(number):
        digits = int(number)
        return _day(digits // 10_000, digits // 100 % 100, digits % 100)
    return None


@functools.lru_cache(maxsize=4096)
def _from_text(text: str) -> dt.date | Figures | None:
    pieces = _PIECES.findall(text)
    figures = [piece for piece in pieces if piece.isascii() and piece.isdigit()]
    names = [piece for piece in pieces if piece not in figures and piece not in _SMALL_WORDS]
    if len(figures) == 2 and names:
        # "mar" is a Tuesday in three languages, so the month is the last word that can be one.
        name = next((word for word in reversed(names) if _month(word)), names[0])
        names.remove(name)
        return _with_month(_month(name), *figures) if all(map(_is_weekday, names)) else None
    # In "2-8 Mar 2026" it is no Tuesday.
    if not all(map(_is_weekday, names)) or any(map(_month, pieces[1:])):
        return None
    if len(figures) == 1 and len(figures[0]) == 8:
        return _from_number(int(figures[0]), False)
    if len(figures) == 1 and len(figures[0]) == 6:
        figures = re.findall("..", figures[0])
    if len(figures) != 3:
        return None
    a, b, c = figures
    if len(a) == 4:
        return _day(int(a), int(b), int(c))
    readings = Figures(
        _day(_year(c), int(b), int(a)), _day(_year(c), int(a), int(b)), _day(_year(a), int(b), int(c))
    )
    return readings if any(readings) else None


def _with_month(month: int, first: str, second: str) -> dt.date | None:
    day, year = (second, first) if len(first) == 4 else (first, second)
    return _day(_year(year), month, int(day))


def _month(word: str) -> int:
    found = [n for n, names in enumerate(_MONTHS, 1) if len(word) > 2 and f" {word}" in f" {names}"]
    return found[0] if len(found) == 1 else 0


def _is_weekday(word: str) -> bool:
    return len(word) > 1 and f" {word}" in f" {_WEEKDAYS}"


def _year(figure: str) -> int:
    if len(figure) != 2:
        return int(figure)
    return int(figure) + (2000 if int(figure) < FIRST_YEAR % 100 else 1900)


def _day(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if FIRST_YEAR <= year <= LAST_YEAR else None
    except (ValueError, OverflowError):
        return None
