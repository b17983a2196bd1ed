"""The live form hides the columns that have nothing in them, and its macro shows each once it has."""

import pytest
from openpyxl.utils import column_index_from_string

from tests.excel.workbook.books import month_book, stored
from tests.excel.workbook.quick import put
from tests.harness.excel import excel
from tests.harness.vba import run_macro


def test_it_starts_with_the_columns_that_the_other_forms_show(tmp_path):
    def hidden(path):
        spans = (each for each in stored(path)["Staffing"].column_dimensions.values() if each.hidden)
        return {column for span in spans for column in range(span.min, span.max + 1)}

    live = hidden(month_book(tmp_path, "live.xlsm", live=True))
    assert live == hidden(month_book(tmp_path))
    assert set(map(column_index_from_string, "BJK")) <= live


@pytest.mark.libreoffice
def test_a_column_shows_when_it_first_has_results_and_may_then_be_hidden_again(tmp_path):
    with excel(month_book(tmp_path, "live.xlsm", live=True)) as book:
        queue, cost = (book.cells("Staffing", address).Columns for address in ("B5", "J5"))

        def calculated():
            book.recalculate()
            run_macro(book, "CapstaffCells.CapstaffShowUsedColumns")
            return queue.IsVisible, cost.IsVisible

        assert calculated() == (False, False)
        put(book, "agent_cost", 10)
        assert calculated() == (False, True)
        cost.IsVisible = False
        assert calculated() == (False, False)
