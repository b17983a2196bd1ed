"""What one cell can mean as a date, before its column settles the order of day and month."""

import datetime as dt
import functools
import re
from decimal import Decimal
from typing import NamedTuple

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.values.labels import plain_letters
from xl_capstaff.inputs.values.numbers import is_number

FIRST_YEAR, LAST_YEAR = 1970, 2199

# English, German, French, Spanish, Portuguese, Italian and Dutch; any start of three letters or more will do.
_MONTHS = (
    "january januar janner janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz mrz maerz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday weds "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag "
    "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado "
    "segunda terca quarta quinta sexta feira lunedi martedi mercoledi giovedi venerdi sabato domenica "
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
)
_SMALL_WORDS = frozenset({"st", "nd", "rd", "th", "er", "of", "the", "de", "del", "at", "um", "uhr"})
_TIME = re.compile(
    r"(?:(?<=\d)t|(?<![\d:]))\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[ap]\.?\s?m\b\.?)?"
    r"(?: ?(?:z|utc?|[a-z]{1,3}[sdme]t|ut)\b)?(?: ?[+-]\d\d?(?::?\d\d)?\b)?"
    r"|(?<=\d{8})t\d{4,6}z?",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?(?:[.,]\d+)?(?:\s?([ap])\.? ?m)?", re.IGNORECASE)
_SERIAL = re.compile(r"\d{5}([.,]\d+)?|\d{8}(\.0+)?", re.ASCII)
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
        return _from_text(without_time(plain_letters(cell))) if len(cell) < 80 else None
    if isinstance(cell, int | float | Decimal):
        return _from_number(cell, date1904)
    return None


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
    if isinstance(cell, float | Decimal) or (isinstance(cell, str) and _SERIAL.fullmatch(cell)):
        return float(str(cell).replace(",", ".")) % 1 * 86_400
    if not (isinstance(cell, str) and (clock := _CLOCK.search(cell))):
        return 0
    hour = int(clock[1]) % 12 + 12 * (clock[4] in "pP") if clock[4] else int(clock[1])
    return 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)


def _from_serial(serial: float, date1904: bool) -> dt.date:
    """Excel's count of days. Half a second is added, since midnight is often stored a hair short."""
    start = dt.date(1904, 1, 1) if date1904 else dt.date(1899, 12, 30)
    return start + dt.timedelta(days=int(serial + 0.5 / 86_400))


def _from_number(number: float | Decimal, date1904: bool) -> dt.date | None:
    if 20_000 < number < 120_000:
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
    words = [piece for piece in pieces if piece not in figures and piece not in _SMALL_WORDS]
    if len(figures) == 2 and words:
        # "mar" is a Tuesday in three languages, so the month is the last word that can be one.
        name = next((word for word in reversed(words) if _month(word)), words[0])
        words.remove(name)
        return _with_month(_month(name), *figures) if all(map(_is_weekday, words)) else None
    if not all(map(_is_weekday, words)):
        return None
    if len(figures) == 1 and len(figures[0]) == 8:
        return _from_number(int(figures[0]), False)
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
