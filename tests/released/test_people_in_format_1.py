"""A format-1 workbook says what it has no place for, and an upgrade gives it one."""

import datetime as dt

from tests.excel.workbook import books
from tests.excel.workbook.books import FIRST_DAY, TARGETS, agents_for, column, stored
from tests.released.format_1 import format_1_book
from xl_capstaff.cli.main import main
from xl_capstaff.excel.workbook.refresh import refresh_workbook

PLANNED = [agents_for(target) for target in TARGETS]


def with_new_entries(path):
    with books.edited(path) as book:
        book["Targets"]["F4"], book["Targets"]["F5"] = "Available", PLANNED[0] - 4
        book["Targets"]["A8"] = FIRST_DAY + dt.timedelta(9)
        book["Staffing"]["F6"], book["Staffing"]["L9"] = 99, "Ask Bo"
        queues = book.create_sheet("Queues")
        queues.append(["Queue", "Floor"])
        queues.append(["Mail", 0.8])
    return path


def test_it_refreshes_as_it_is_and_says_what_it_cannot_show(release, tmp_path):
    path = with_new_entries(format_1_book(release, "plain.xlsx", tmp_path))
    refresh_workbook(path)
    book = stored(path)
    assert column(book, "plan_agents") == PLANNED
    assert books.value(book, "capstaff_format") == 1
    said = books.text_of(book["Estimation"])
    for words in (
        "no columns for the gap and the safe target",
        "Too few people are available on 1 of 1 day, by 4",
        "99 in Staffing!F6 for 2 Apr",
        '"Ask Bo" in Staffing!L9 was beside 5 Apr and is now beside 11 Apr',
        "Decisions tab, which capstaff upgrade adds",
        "The terms on the tab Queues were not used",
    ):
        assert words in said


def test_an_upgrade_brings_the_tabs_the_columns_and_the_settings(release, tmp_path):
    path = format_1_book(release, "plain.xlsx", tmp_path)
    assert main(["upgrade", str(path)]) == 0
    with books.edited(path) as book:
        assert [book[tab].sheet_state for tab in ("Rota", "Queues", "Decisions")] == ["hidden"] * 3
        (available,) = (cell for cell in book["Targets"][4] if cell.value == "Available")
        available.offset(row=1).value = PLANNED[0] - 4
        book["Decisions"]["A5"], book["Decisions"]["C5"] = FIRST_DAY + dt.timedelta(1), 150
        books.named_cells(book, "rota_people")[0].value = 160
    assert not refresh_workbook(path).alerts
    book = stored(path)
    assert column(book, "plan_agents") == [PLANNED[0], 150, *PLANNED[2:]]
    assert column(book, "plan_cover")[0] == "SHORT by 4"
    assert column(book, "plan_note")[1].startswith("You chose 150")
    assert column(book, "weeks_short_by") == [4]
    assert sum(column(book, "rota_patterns_people")) == 160
    assert book["Rota"].sheet_state == "visible"
    assert {"brief_agents", "capstaff_last_queues"} <= set(book.defined_names)
