"""Making, editing and reading planning workbooks with other people's libraries."""

import contextlib
import datetime as dt
import functools
import tempfile
import zipfile
from pathlib import Path
from statistics import NormalDist

import numpy as np
import openpyxl

from tests.samples import EXPECTED, history_of
from xl_capstaff.base.history import History, Targets
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.planning.settings import Settings

MONTH = EXPECTED["month.csv"]["truncated"]["params"]
# The model of the reference estimates.
PAPER = Settings("truncated")
FIRST_DAY = dt.date(2026, 4, 2)
TARGETS = (4000, 5000, 0, 7000)
# The first row under the headings, on an input tab and on Staffing.
INPUT_ROW, PLAN_ROW = 5, 6


def chance_of(agents, floor, mu=MONTH["mu"], sigma=MONTH["sigma"]):
    return 1 - NormalDist(mu * agents, sigma * agents**0.5).cdf(floor)


def agents_for(target, level=0.95, lower=0.9, **estimates):
    """By counting, from the reference estimates."""
    if not target:
        return 0
    return next(n for n in range(1, 10_000) if chance_of(n, lower * target, **estimates) >= level)


def targets_of(amounts, **more):
    return Targets(amounts, [FIRST_DAY + dt.timedelta(day) for day in range(len(amounts))], **more)


def month_book(folder, name="plan.xlsx", *, live=False):
    path = folder / name
    path.write_bytes(_month_content(path.suffix, live))
    return path


@functools.cache
def _month_content(suffix, live):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"plan{suffix}")
        new_workbook(path, history_of("month.csv"), targets_of(TARGETS), PAPER, live=live)
        return path.read_bytes()


def three_queues():
    """The reference month, the same with twice the volumes, and a queue too short to fit; with `PAPER`."""
    month = history_of("month.csv")
    parts = {"Billing": (31, 1), "=Double": (31, 2), "Short": (3, 1)}
    columns = zip(
        *(
            (month.agents[:n], month.resolved[:n] * k, month.target[:n] * k, month.dates[:n])
            for n, k in parts.values()
        ),
        strict=True,
    )
    queues = [name for name, (days, _) in parts.items() for _ in range(days)]
    history = History(*map(np.concatenate, columns), queues=queues)
    return history, targets_of([4000, 8000, 4000], queues=list(parts)), PAPER


@contextlib.contextmanager
def edited(path):
    """In openpyxl, which drops every stored result when it saves."""
    book = openpyxl.load_workbook(path, keep_vba=path.suffix == ".xlsm")
    yield book
    book.save(path)
    if book.vba_archive:
        book.vba_archive.close()


def set_targets(path, amounts):
    with edited(path) as book:
        sheet = book["Targets"]
        sheet.delete_rows(INPUT_ROW, 1000)
        for day, amount in enumerate(amounts):
            sheet.cell(INPUT_ROW + day, 1, FIRST_DAY + dt.timedelta(day))
            sheet.cell(INPUT_ROW + day, 2, amount)


def stored(path):
    return openpyxl.load_workbook(path, data_only=True)


def named_cells(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    cells = book[sheet][address]
    return [cell for row in cells for cell in row] if isinstance(cells, tuple) else [cells]


def value(book, name):
    return named_cells(book, name)[0].value


def column(book, name):
    """Without its heading."""
    return [cell.value for cell in named_cells(book, name)[1:]]


def status(book, tab="Staffing"):
    return " ".join(book[tab][f"A{row}"].value or "" for row in (2, 3, 4)).strip()


def estimates(book):
    return dict(book["Estimation"].iter_rows(min_col=4, max_col=5, values_only=True))


def text_of(sheet, letter="A"):
    return " ".join(" ".join(str(cell.value) for cell in sheet[letter] if cell.value).split())


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def rewrite(path, changes):
    """Replace or add parts of the zip file."""
    content = parts(path) | changes
    with zipfile.ZipFile(path, "w") as package:
        for name, part in content.items():
            package.writestr(name, part)


def replace_in(path, part, old, new):
    content = parts(path)[part]
    assert old.encode() in content
    rewrite(path, {part: content.replace(old.encode(), new.encode())})
