"""What a format-1 workbook says of things that it has no place for."""

import datetime as dt

from tests.excel.workbook import books
from tests.excel.workbook.books import FIRST_DAY, TARGETS, agents_for, column, stored
from tests.released.format_1 import format_1_book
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
