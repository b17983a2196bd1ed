"""Any way of writing a history reads back the same, and nothing at all gives an error that is not ours."""

import contextlib
import datetime as dt
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs.tables import BOOKS, DAYS, HEAD, days_of
from tests.inputs.writers import write_book, write_text, write_zip
from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.grid import BadCell, Grid
from xl_capstaff.inputs.layout.ticket_headings import TICKETS
from xl_capstaff.inputs.read import read_history, read_targets
from xl_capstaff.inputs.read_options import AUTOMATIC
from xl_capstaff.inputs.tickets.daily import daily_history
from xl_capstaff.inputs.tickets.export import read_tickets
from xl_capstaff.inputs.tickets.joining import join

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
TICKET_HEAD = ["Ticket ID", "Agent", "Group", "Resolved time"]
DATE_FORMS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y %H:%M", "%d-%b-%y", "%A, %B %d, %Y", "%Y%m%d"]
HEADINGS = [
    ("date", "Work Date"),
    ("agents", "STAFF", "Headcount"),
    ("resolved", "Handled"),
    ("target", "Goal"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@st.composite
def histories(draw):
    """Two weeks or more, so that some day is past the 12th; and a half agent, to show the decimal mark."""
    start = draw(st.dates(dt.date(2001, 1, 1), dt.date(2060, 1, 1)))
    random = draw(st.randoms(use_true_random=True))
    size = draw(st.sampled_from([900, 9_000, 3_000_000]))
    return [
        [
            start + dt.timedelta(day),
            random.randint(1, 300) + 0.5,
            random.randint(1, size),
            random.randint(1, size),
        ]
        for day in range(draw(st.integers(14, 20)))
    ]


@st.composite
def laid_out(draw, days):
    order = draw(st.permutations(range(6)))
    body = [[*day, None, "late; see, notes"] for day in draw(st.permutations(days))]
    body.insert(draw(st.integers(0, len(body))), [None] * 6)
    if draw(st.booleans()):
        body.append(["Total", *days[0][1:], None, None])
    rows = [[*(draw(st.sampled_from(each)) for each in HEADINGS), None, "Remarks"], *body]
    titles = draw(st.sampled_from([[], [["Daily figures"], []], [["Target", "95%"], ["North, all days"]]]))
    return [*titles, *([row[position] for position in order] for row in rows)]


@seeded
@given(histories(), st.data())
def test_any_text_file_reads_back_the_same(folder, days, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    date_form = pick(*DATE_FORMS)
    group, decimal = pick(("", "."), (",", "."), (".", ","), ("\u00a0", ","), ("'", "."), ("", ","))
    marks = str.maketrans({",": group, ".": decimal})
    texts = [
        [day.strftime(date_form), *(f"{n:,}".translate(marks) for n in numbers)] for day, *numbers in days
    ]
    path = write_text(
        folder / "history.csv",
        data.draw(laid_out(texts)),
        pick(",", ";", "\t"),
        pick("utf-8", "utf-8-sig", "utf-16", "cp1252"),
        pick("\n", "\r\n", "\r"),
    )
    assert days_of(read_history(path)) == days


@seeded
@given(histories(), st.sampled_from(BOOKS), st.booleans(), st.data())
def test_any_workbook_reads_back_the_same(folder, days, suffix, date1904, data):
    sheets = {"Notes": [["Read me"]], "Figures": data.draw(laid_out(days))}
    assert days_of(read_history(write_book(folder / f"book{suffix}", sheets, date1904=date1904))) == days


cells = st.one_of(
    st.sampled_from(
        [None, 0, 80, 4000.5, "1.234", "1,5", "0,000", "01/02/26", "13/02/26", "Total", "x", "#N/A"]
    ),
    st.sampled_from(
        [*HEAD, *TICKET_HEAD, "queue", "exclude", "hours", BadCell("#REF!"), 10**400, "9" * 5000]
    ),
    st.text("0123456789.,-/: eE'\"²٣", max_size=12),
    st.text(max_size=6),
    st.floats() | st.integers() | st.decimals() | st.booleans() | st.datetimes() | st.dates() | st.times(),
)


@settings(seeded, max_examples=600)
@given(st.booleans(), st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), cells), max_size=8), st.data())
def test_any_cells_give_a_result_or_our_error(tickets, changes, data):
    if tickets:
        rows = [
            [*TICKET_HEAD, None, None],
            *([n, "A", "B", day[0], None, None] for n, day in enumerate(DAYS * 2)),
        ]
    else:
        rows = [[*HEAD, "queue", "exclude"], *([*day, "A", None] for day in DAYS), [None] * 6]
    for row, column, cell in changes:
        rows[row][column] = cell
    height, width = data.draw(st.sampled_from([(6, 6), (6, 6), (6, 4), (2, 6), (1, 3)]))
    rows = [row[:width] for row in rows[data.draw(st.sampled_from([0, 0, 0, 1])) :][:height]]
    grid = Grid(rows, separator=data.draw(st.sampled_from([None, ",", ";"])))
    for reader in (history_from_grid, targets_from_grid):
        with contextlib.suppress(CapstaffError):
            assert (reader(grid).target >= 0).all()
    with contextlib.suppress(CapstaffError):
        daily = join(read_tickets(grid, TICKETS, AUTOMATIC), None, None)
        assert sum(daily.table.column("resolved")) == daily.tickets_counted


def spoilt(content, edits):
    content = bytearray(content)
    for place, length, patch in edits:
        start = int(place * len(content))
        content[start : start + (len(patch) if length is None else length)] = patch
    return bytes(content)


@settings(seeded, max_examples=400)
@given(
    st.sampled_from([".csv", *BOOKS]),
    st.lists(
        st.tuples(st.floats(0, 1), st.sampled_from([None, None, 0, 9999]), st.binary(max_size=8)), max_size=4
    ),
    st.data(),
)
def test_any_bytes_give_a_result_or_our_error(folder, suffix, edits, data):
    path = (write_text if suffix == ".csv" else write_book)(folder / f"spoilt{suffix}", [HEAD, *DAYS])
    if zipfile.is_zipfile(path) and data.draw(st.booleans()):
        with zipfile.ZipFile(path) as package:
            parts = {name: package.read(name) for name in package.namelist()}
        name = data.draw(st.sampled_from(sorted(parts)))
        write_zip(path, parts | {name: spoilt(parts[name], edits)})
    else:
        path.write_bytes(spoilt(path.read_bytes(), edits))
    for reader in (read_history, read_targets, daily_history):
        with contextlib.suppress(CapstaffError):
            assert reader(path) is not None
