from dataclasses import replace

import pytest

from tests.inputs.tables import DAYS, HEAD, days_of
from tests.inputs.writers import ods_row, with_ods_tables, with_sheet_data, write_book, write_text
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.layout.headings import HISTORY
from xl_capstaff.inputs.layout.listing import read_listing
from xl_capstaff.inputs.read import read_history, read_targets
from xl_capstaff.inputs.read_options import AUTOMATIC


@pytest.mark.parametrize(
    ("limit", "suffix"),
    [
        *((limit, ".csv") for limit in ("TEXT_FILE_BYTES", "TEXT_LINES", "LINE_LENGTH")),
        *((limit, ".xlsx") for limit in ("WORKBOOK_BYTES", "UNPACKED_BYTES", "SHEET_CELLS", "SHEET_TEXTS")),
        ("XLS_BYTES", ".xls"),
        ("SHEET_TEXTS", ".xlsb"),
        ("SHEET_CELLS", ".ods"),
    ],
)
def test_each_limit_refuses(tmp_path, monkeypatch, limit, suffix):
    path = (write_text if suffix == ".csv" else write_book)(tmp_path / f"big{suffix}", [HEAD, *DAYS])
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=f"big{suffix} is too large to read"):
        read_history(path)


def test_the_row_limit_is_exact():
    grid = Grid([HEAD, *DAYS])
    assert len(read_listing(grid, replace(HISTORY, most_rows=4), AUTOMATIC).rows) == 4
    with pytest.raises(InputError, match="a history can have 3 rows"):
        read_listing(grid, replace(HISTORY, most_rows=3), AUTOMATIC)


def test_a_small_workbook_that_unpacks_huge(tmp_path):
    with pytest.raises(InputError, match="unpacks to more than 200 times its size"):
        read_history(with_sheet_data(tmp_path / "bomb.xlsx", "<row/>" * 6_000_000))


def test_one_cell_in_the_far_corner_costs_nothing(tmp_path):
    rows = '<row r="1"><c t="str"><v>target</v></c></row><row r="2"><c><v>4800</v></c></row>'
    path = with_sheet_data(
        tmp_path / "far.xlsx", f'{rows}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    )
    assert read_targets(path).target.tolist() == [4800]


def test_a_row_beyond_the_end_of_a_sheet(tmp_path):
    with pytest.raises(InputError, match="more rows than a sheet can hold"):
        read_history(with_sheet_data(tmp_path / "far.xlsx", '<row r="4000000000"><c><v>1</v></c></row>'))


def test_ods_repeats_are_free_when_empty_and_limited_when_not(tmp_path):
    def with_repeats(cell):
        rows = "".join(map(ods_row, [HEAD, *DAYS]))
        rows += '<table:table-row table:number-rows-repeated="1000000000">'
        rows += f'<table:table-cell table:number-columns-repeated="1000000000" {cell}/></table:table-row>'
        return with_ods_tables(tmp_path / "a.ods", f'<table:table table:name="A">{rows}</table:table>')

    assert days_of(read_history(with_repeats(""))) == DAYS
    with pytest.raises(InputError, match="more columns than a sheet can hold"):
        read_history(with_repeats('office:value-type="float" office:value="1"'))


def test_a_line_of_endless_columns(tmp_path):
    with pytest.raises(InputError, match="row 2 has more than 16,384 columns"):
        read_history(write_text(tmp_path / "wide.csv", [HEAD, ["a"] * 20_000]))
