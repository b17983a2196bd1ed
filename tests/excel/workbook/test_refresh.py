import datetime as dt
import errno
import os
import re

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

import xl_capstaff as cs
from tests.excel.workbook import books
from tests.excel.workbook.books import (
    PLAN_ROW,
    TARGETS,
    agents_for,
    column,
    edited,
    month_book,
    named_cells,
    set_targets,
    status,
    stored,
)
from xl_capstaff.excel.workbook.refresh import refresh_workbook

PLANNED = [agents_for(target) for target in TARGETS]
LONG = [3000 + 100 * day for day in range(20)]


@pytest.fixture
def path(tmp_path):
    return month_book(tmp_path)


def charted_rows(path):
    """The lengths of the Staffing chart's ranges, and of the copies that the chart keeps."""
    chart = next(part for name, part in books.parts(path).items() if b"barChart" in part).decode()
    ranges = {int(last) - int(first) + 1 for first, last in re.findall(r"\$(\d+):\$[A-Z]+\$(\d+)<", chart)}
    return ranges | set(map(int, re.findall(r'ptCount val="(\d+)"', chart)))


def test_tables_and_charts_grow_and_shrink(path):
    for amounts, weeks in ((LONG, 4), (LONG[:2], 1)):
        set_targets(path, amounts)
        refresh_workbook(path)
        book = stored(path)
        assert column(book, "plan_agents") == [agents_for(target) for target in amounts]
        assert sum(column(book, "weeks_agents")) == sum(column(book, "plan_agents"))
        assert len(column(book, "weeks_agents")) == weeks
        assert named_cells(book, "plan_date")[-1].is_date
        assert named_cells(book, "plan_chance")[-1].number_format == "0.0%"
        assert not any(
            map(any, book["Staffing"].iter_rows(PLAN_ROW + len(amounts), 60, 1, 11, values_only=True))
        )
        assert charted_rows(path) == {len(amounts)}


def test_columns_for_money_come_and_go(path):
    for cost, hidden in ((11, False), (None, True)):
        with edited(path) as book:
            named_cells(book, "agent_cost")[0].value = cost
        refresh_workbook(path)
        book = stored(path)
        assert book["Staffing"].column_dimensions["J"].hidden == hidden
        assert book["Staffing"].column_dimensions["K"].hidden
        assert column(book, "plan_cost") == [cost and cost * agents for agents in PLANNED]


def test_notes_beside_and_below_stay(path):
    notes = {"R6": "beside", "J7": "in a column we do not fill", "A10": "just below", "F40": 12, "AK3": "far"}
    with edited(path) as book:
        for address, note in notes.items():
            book["Staffing"][address] = note
        book["Staffing"]["F6"] = 999
    for amounts in (TARGETS, TARGETS[:1], TARGETS):
        set_targets(path, amounts)
        refresh_workbook(path)
        book = stored(path)
        assert {address: book["Staffing"][address].value for address in notes} == notes
        assert column(book, "plan_agents") == PLANNED[: len(amounts)]


@pytest.mark.parametrize(("address", "entry"), [("C12", "my note"), ("F10", "=SUM(F6:F9)"), ("F7", "=F6+1")])
def test_something_in_the_way_stops_the_refresh_and_stays(path, address, entry):
    set_targets(path, LONG)
    with edited(path) as book:
        book["Staffing"][address] = entry
    with pytest.raises(cs.InputError, match=f"Staffing, cell {address} holds something of yours"):
        refresh_workbook(path)
    assert column(stored(path), "plan_target") == list(TARGETS)
    with edited(path) as book:
        assert book["Staffing"][address].value == entry
        book["Staffing"][address] = None
    refresh_workbook(path)
    assert column(stored(path), "plan_target") == LONG


def test_merged_cells_in_the_way_stop_it_before_anything_is_written(path):
    set_targets(path, LONG)
    with edited(path) as book:
        book["Staffing"].merge_cells("Z36:AA36")
    with pytest.raises(cs.InputError, match="Z36:AA36 are merged"):
        refresh_workbook(path)
    assert column(stored(path), "plan_agents") == PLANNED


@pytest.mark.parametrize(
    ("tab", "address", "entry", "message"),
    [
        ("History", "C9", "lots", 'History, row 9: resolved is "lots"'),
        ("History", "B7", "#N/A", "History, row 7: agents shows #N/A"),
        ("History", "C9", "=4000+1", "History, row 9: resolved is a formula with no stored value"),
        ("Targets", "B6", -5, "Targets, row 6: target is -5"),
        ("Settings", "B6", 1, "Settings, row 6: The service level must be"),
        ("Settings", "B6", None, "Settings, row 6: Service level is blank"),
        ("Settings", "B7", "=0.1+0.2", "Settings, row 7: Shrinkage is a formula with no stored value"),
        ("Settings", "B9", 1.5, "Settings, row 9: The floor"),
        ("Settings", "B13", "magic", "Settings, row 13: There is no model"),
        ("Settings", "B18", "profit", "Settings, row 18: To staff for profit"),
    ],
)
def test_a_failure_is_on_the_sheet_by_tab_and_row_above_the_old_numbers(path, tab, address, entry, message):
    with edited(path) as book:
        right, book[tab][address] = book[tab][address].value, entry
    with pytest.raises(cs.InputError, match=re.escape(message)):
        refresh_workbook(path)
    book = stored(path)
    for result_tab in ("Staffing", "Estimation"):
        assert status(book, result_tab).startswith("NOT REFRESHED. The numbers below are old.")
        assert message in status(book, result_tab)
    assert column(book, "plan_agents") == PLANNED

    with edited(path) as book:
        book[tab][address] = right
    refresh_workbook(path)
    assert status(stored(path)).startswith("Refreshed")


def test_a_workbook_that_counts_days_from_1904(path):
    with edited(path) as book:
        book.epoch = MAC_EPOCH
    refresh_workbook(path)
    assert column(stored(path), "plan_date")[0] == dt.datetime(2026, 4, 2)


def test_the_queue_to_chart_is_a_setting(tmp_path):
    path = tmp_path / "plan.xlsx"
    books.new_workbook(path, *books.three_queues())
    for wanted, caption in (
        ("=DOUBLE ", 'queue "=Double"'),
        ("Short", 'queue "Billing". "Short" has no results'),
    ):
        with edited(path) as book:
            (cell,) = named_cells(book, "charted_queue")
            cell.value, cell.data_type = wanted, "s"
        refresh_workbook(path)
        assert caption in books.value(stored(path), "capstaff_staffing_caption")


@pytest.mark.parametrize(
    ("lock", "program"), [("~$plan.xlsx", "Excel"), (".~lock.plan.xlsx#", "LibreOffice")]
)
def test_an_open_file_is_left_alone(path, lock, program):
    before = path.read_bytes()
    path.with_name(lock).touch()
    with pytest.raises(cs.InputError, match=f"is open in {program}"):
        refresh_workbook(path)
    assert path.read_bytes() == before


def test_a_file_saved_meanwhile_is_left_alone(path):
    with pytest.raises(cs.InputError, match="saved by somebody else"):
        refresh_workbook(path, progress=lambda *_: set_targets(path, [1234]))
    assert stored(path)["Targets"]["B5"].value == 1234


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interruption_leaves_the_old_file_whole(path, monkeypatch, fault):
    def fail(_):
        raise fault

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((cs.InputError, KeyboardInterrupt)):
        refresh_workbook(path)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [before]


def test_a_newer_format_a_live_workbook_and_a_strange_file_are_refused_unchanged(path, tmp_path):
    with edited(path) as book:
        named_cells(book, "capstaff_format")[0].value = 3
    strange = month_book(tmp_path, "strange.xlsx")
    with edited(strange) as book:
        book.defined_names.clear()
    damaged = month_book(tmp_path, "damaged.xlsx")
    books.replace_in(damaged, "xl/worksheets/sheet1.xml", "</sheetData>", "")
    (tmp_path / "text.xlsx").write_text("date,target")
    cases = {
        path: "format 3, from a newer xl_capstaff",
        month_book(tmp_path, "live.xlsm", live=True): "needs no refresh",
        strange: "not a planning workbook",
        damaged: "is damaged",
        tmp_path / "text.xlsx": "is not a workbook",
    }
    for file, message in cases.items():
        before = file.read_bytes()
        with pytest.raises(cs.InputError, match=message):
            refresh_workbook(file)
        assert file.read_bytes() == before


def test_a_workbook_that_lacks_a_column_and_a_setting_still_refreshes(path):
    """As an older one does. The last results are matched by name, in whatever order they were kept."""
    with edited(path) as book:
        for name in ("plan_floor", "weeks_rostered", "shrinkage"):
            del book.defined_names[name]
        for row in book["Last refresh"].iter_rows(min_row=named_cells(book, "capstaff_last_plan")[0].row):
            if row[0].row <= named_cells(book, "capstaff_last_plan")[-1].row:
                row[3].value, row[5].value = row[5].value, row[3].value
    set_targets(path, LONG[:3])
    refresh_workbook(path)
    assert column(stored(path), "plan_agents") == [agents_for(target) for target in LONG[:3]]
