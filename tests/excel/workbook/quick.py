"""Histories for Quick plan, and typing into it in LibreOffice."""

import datetime as dt

import numpy as np

import xl_capstaff as cs
from tests.harness.libreoffice import serial

TAB, FIRST_ROW = "Quick plan", 7
LAST_DAY = dt.date(2026, 4, 1)


def simulated(team, variation, *, drop=0.0, mondays=0.0, days=91):
    """Capacity falls by `drop` for the last three weeks, and differs on Mondays."""
    random = np.random.default_rng(team)
    dates = [LAST_DAY - dt.timedelta(back) for back in reversed(range(days))]
    target = np.round(57 * team * random.uniform(0.6, 1.4, days))
    agents = np.maximum(np.round(target / 57 * random.uniform(0.8, 1.2, days)), 1)
    mu = 57 * (1 - drop * (np.arange(days) >= days - 21)) * [1 + mondays * (d.weekday() == 0) for d in dates]
    could = random.normal(mu * agents, 57 * variation * np.sqrt(team * agents))
    resolved = np.round(np.clip(could, 1, target * random.uniform(1, 1.1, days)))
    return cs.History(agents, resolved, target, dates)


def coming_days(history, count):
    """Dates from before the history's end to over a year after it, with targets from tiny to large."""
    some = [-9, -2, 0, 183, 400, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 20, 27, 33, 45, 62, 90, 130, 179]
    ahead = list(dict.fromkeys([*some, *range(9, 180, 2)]))[:count]
    shares = np.random.default_rng(0).uniform(0.4, 2, count)
    shares[[4, 9]] = 0.01, 3
    last = history.calendar()[-1]
    dates = [last + dt.timedelta(days) for days in ahead]
    return dates, np.ceil(shares * np.median(history.target)).tolist()


def typed(book, rows, tab=TAB):
    """Agents, chance, rostered, gap, their chance and note, for rows of date, target, queue and people."""
    cells = [[_entry(value) for value in (*row, None, None)[:4]] for row in rows]
    last = FIRST_ROW + len(rows) - 1
    book.cells(tab, f"A{FIRST_ROW}:D{last}").DataArray = cells
    return results(book, len(rows), tab)


def results(book, count, tab=TAB):
    return book.read(tab, f"E{FIRST_ROW}:J{FIRST_ROW + count - 1}")


def lines(book):
    return [text for (text,) in book.read(TAB, "A2:A4")]


def put(book, name, value):
    cell = book.named(name)
    book.write(cell.Spreadsheet.Name, cell.AbsoluteName.partition(".")[2], value)


def get(book, name):
    return book.named(name).DataArray[0][0]


def _entry(value):
    return serial(value) if isinstance(value, dt.date) else "" if value is None else value
