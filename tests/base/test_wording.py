"""Text rounds as a cell does. The expected texts follow Excel's ROUND: a half goes away from zero."""

import openpyxl
import pytest

from tests.harness.libreoffice import opened
from xl_capstaff.base.tables import Kind
from xl_capstaff.base.wording import rounded, shown

HALVES = [
    (Kind.AMOUNT, 2272.5, "2,273"),
    (Kind.AMOUNT, 1.1 * 2275, "2,503"),
    (Kind.COUNT, 0.5, "1"),
    (Kind.COUNT, -2.5, "-3"),
    (Kind.MONEY, 2.675, "2.68"),
    (Kind.MONEY, -1000.125, "-1,000.13"),
    (Kind.ESTIMATE, 57.125, "57.13"),
    (Kind.SHARE, 0.9525, "95.3%"),
    (Kind.RATIO, 0.0625, "0.063"),
]


@pytest.mark.parametrize(("kind", "value", "text"), HALVES)
def test_a_half_goes_away_from_zero(kind, value, text):
    assert kind.show(value) == text


def test_in_sentences_too():
    assert (rounded(2272.5), rounded(1.125), shown(1 / 8, ".0%")) == ("2,273", "1.13", "13%")


@pytest.mark.libreoffice
def test_a_spreadsheet_shows_the_same(tmp_path):
    book = openpyxl.Workbook()
    for row, (kind, value, _) in enumerate(HALVES, 1):
        book.active.cell(row, 1, value).number_format = kind.number_format
    book.save(tmp_path / "halves.xlsx")
    with opened(tmp_path / "halves.xlsx") as calc:
        assert [calc.shown("Sheet", f"A{row + 1}") for row in range(len(HALVES))] == [t for *_, t in HALVES]
