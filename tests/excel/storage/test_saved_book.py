import io
import re

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.excel.storage.schema import faults_in
from tests.excel.workbook import books
from xl_capstaff.excel.storage.saved_book import saved_book
from xl_capstaff.excel.workbook.refresh import refresh_workbook
from xl_capstaff.inputs.formats.areas import Area

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

OURS = "xl/worksheets/sheet1.xml"


def users_workbook(path, formulas=()):
    """Our results go in Ours!B2:B3. Every formula has the stored result 7."""
    with xlsxwriter.Workbook(path) as book:
        ours, mine = book.add_worksheet("Ours"), book.add_worksheet("Ann's, 2")
        ours.write_column("B1", ["heading", 1, 2])
        ours.add_table("B1:B3", {"name": "Results", "columns": [{"header": "heading"}]})
        book.define_name("result", "=Ours!$B$2")
        book.define_name("doubled", "=result*2")
        for sheet in (ours, mine):
            sheet.insert_textbox("F2", "my box")
            sheet.add_sparkline("E1", {"range": "Ours!B2:B3"})
            sheet.write_comment("D1", "my comment")
            sheet.conditional_format("B2:B3", {"type": "data_bar", "data_bar_2010": True})
            chart = book.add_chart({"type": "line"})
            chart.add_series({"values": "=Ours!$B$2:$B$3"})
            sheet.insert_chart("J2", chart)
        mine.write_dynamic_array_formula("H1:H2", "=SEQUENCE(2)", None, 1)
        for row, formula in enumerate(formulas):
            mine.write_formula(row, 0, formula, None, 7)
    return path


def patch(path, keep=()):
    with saved_book(path.read_bytes(), path.name) as book:
        book.write(Area("Ours", 2, 2, 2), [[10], [20]])
        book.outdate_formulas(list(keep))
        path.write_bytes(book.content())


def results(path):
    return [cell.value for cell in books.stored(path)["Ann's, 2"]["A"]]


def test_all_that_is_not_ours_is_copied_unchanged(tmp_path):
    path = users_workbook(tmp_path / "book.xlsx", ["=1+6"])
    before = books.parts(path)
    patch(path)
    after = books.parts(path)
    assert list(after) == list(before)
    assert {name for name in before if after[name] != before[name]} <= {OURS, "xl/workbook.xml"}
    # The patched sheet keeps its prefixes, which mc:Ignorable names, and all that follows its cells.
    assert after[OURS].partition(b"</sheetData>")[2] == before[OURS].partition(b"</sheetData>")[2].strip()
    assert re.findall(rb'xmlns\S+"', after[OURS]) == re.findall(rb'xmlns\S+"', before[OURS])


def test_a_refresh_changes_only_its_own_parts_and_no_macro(tmp_path):
    path = books.month_book(tmp_path, "plan.xlsm")
    books.rewrite(path, {"customXml/mine.xml": b"<mine/>"})
    books.replace_in(path, "xl/worksheets/sheet6.xml", "<v>7000</v>", "<v>7100</v>")
    before = books.parts(path)
    refresh_workbook(path)
    changed = {name for name, part in books.parts(path).items() if part != before[name]}
    assert changed <= {f"xl/worksheets/sheet{n}.xml" for n in (1, 2, 3, 4, 11, 12)} | {
        f"xl/charts/chart{n}.xml" for n in (1, 6)
    }
    assert books.column(books.stored(path), "plan_agents")[-1] == books.agents_for(7100)


def test_formulas_lose_their_stored_result_only_if_it_may_be_out_of_date(tmp_path):
    stale = [
        "=A2",
        "=A3&A4",
        "=Ours!B3",
        "=SUM(Ours!B:B)",
        "=SUM('Ours'!3:9)",
        "=doubled",
        "=SUM(Results[heading])",
    ]
    stale += ['=INDIRECT("x")', "=SUM('Ours:Ann''s, 2'!B2)", "='Ann''s, 2'!$A$1"]
    sound = ["=1+6", "=Ours!B1", "=SUM(Ours!B4:B99)", "=Ours!C2", '="Ours!B2"', "=B2", "=LOG10(A11)"]
    path = users_workbook(tmp_path / "book.xlsx", stale + sound)
    patch(path)
    assert results(path) == [None] * len(stale) + [7] * len(sound)
    assert [cell.value for cell in openpyxl.load_workbook(path)["Ann's, 2"]["A"]] == stale + sound


def test_shared_formulas_and_kept_inputs(tmp_path):
    path = users_workbook(tmp_path / "book.xlsx", ["=Ours!B1", "=Ours!B2", "=Ours!B3"])
    part = "xl/worksheets/sheet2.xml"
    books.replace_in(path, part, "<f>Ours!B1</f>", '<f t="shared" si="0" ref="A1:A2">Ours!B1</f>')
    books.replace_in(path, part, "<f>Ours!B2</f>", '<f t="shared" si="0"/>')
    patch(path, keep=[Area("Ann's, 2", 3, 1)])
    assert results(path)[1:] == [None, 7]


def test_a_file_with_the_least_that_the_schema_asks(tmp_path):
    path = users_workbook(tmp_path / "book.xlsx")
    content = books.parts(path)
    bare = {
        OURS: re.sub(rb'(<row|<c) r="\w+"', rb"\1", content[OURS]),
        "xl/workbook.xml": re.sub(
            rb"<calcPr.*?/>", b'<fileRecoveryPr repairLoad="0"/>', content["xl/workbook.xml"]
        ),
    }
    books.rewrite(path, bare)
    patch(path)
    assert list(books.stored(path)["Ours"].iter_rows(2, 3, 1, 2, values_only=True)) == [(1, 10), (2, 20)]
    assert b'<calcPr fullCalcOnLoad="1"/><fileRecoveryPr' in books.parts(path)["xl/workbook.xml"]


VALUES = (
    st.none()
    | st.booleans()
    | st.floats(-1e30, 1e30)
    | st.text(min_size=1)
    | st.sampled_from(["=1", " a", "_x0041_"])
)
WRITES = st.tuples(
    st.integers(1, 9), st.integers(1, 9), st.lists(st.tuples(VALUES, VALUES), min_size=1, max_size=3)
)


@settings(max_examples=40)
@given(st.lists(WRITES, min_size=1, max_size=4))
def test_what_is_written_is_read_back_from_a_valid_file(writes):
    blank = io.BytesIO()
    openpyxl.Workbook().save(blank)
    expected = [[None] * 12 for _ in range(12)]
    with saved_book(blank.getvalue(), "book.xlsx") as book:
        for top, left, rows in writes:
            book.write(Area("Sheet", top, left, len(rows), 2), rows)
            for down, row in enumerate(rows):
                expected[top - 1 + down][left - 1 : left + 1] = row
        content = book.content()
    assert faults_in(io.BytesIO(content)) == []
    with saved_book(content, "book.xlsx") as book:
        found = book.values(Area("Sheet", 1, 1, 12, 12))
    assert found == expected


@pytest.mark.parametrize(("name", "live"), [("plan.xlsx", False), ("plan.xlsm", False), ("live.xlsm", True)])
def test_new_and_refreshed_workbooks_keep_to_the_schema(tmp_path, name, live):
    path = books.month_book(tmp_path, name, live=live)
    assert faults_in(path) == []
    if not live:
        books.set_targets(path, [4000] * 40)
        with books.edited(path) as book:
            books.named_cells(book, "agent_cost")[0].value = 11
        refresh_workbook(path)
        assert faults_in(path) == []


def test_the_schema_check_catches_a_misplaced_element(tmp_path):
    path = books.month_book(tmp_path)
    books.replace_in(path, OURS, "<sheetData>", '<pageMargins/><sheetData><row r="9"/>')
    assert len(faults_in(path)) == 2
