"""Workbooks as the first release made them, with a user's own cells added inside the zip file."""

import csv
import re
import shutil

from tests.excel.workbook import books
from tests.released.release import run_in
from tests.samples import REFERENCE

FORMS = {"plain.xlsx": [], "button.xlsm": [], "live.xlsm": ["--live"]}
OWN_CELLS = {("Staffing", "W3"): "Ask Ann about Easter", ("Settings", "F2"): 12, ("Mine", "A1"): "My total"}
OWN_FORMULA = ("Mine", "B1"), "=SUM(Staffing!F6:F9)"

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_WORKSHEET = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
_WORKSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


def format_1_book(release, name, folder):
    """The reference month and `books.TARGETS`, on the truncated model. Each form is built once."""
    if not (release / name).exists():
        targets = books.targets_of(books.TARGETS)
        with (release / "targets.csv").open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(
                [("date", "target"), *zip(targets.dates, books.TARGETS, strict=True)]
            )
        sources = ["--history", REFERENCE / "month.csv", "--targets", "targets.csv"]
        run_in(release, "-m", "xl_capstaff", "new", name, *FORMS[name], *sources)
        _add_own_cells(release / name)
    return folder / shutil.copy(release / name, folder)


def _add_own_cells(path):
    parts = {
        name: part.decode() for name, part in books.parts(path).items() if name.endswith(("xml", "rels"))
    }

    def insert(part, before, text):
        parts[part], count = re.subn(before, lambda found: found[1] + text + found[2], parts[part], count=1)
        assert count == 1

    insert("xl/worksheets/sheet1.xml", '(<dimension ref="A1:)[A-Z]+()', "W")
    insert("xl/worksheets/sheet5.xml", '(<dimension ref="A1:)[A-Z]+()', "F")
    note = '<c r="W3" t="inlineStr"><is><t>Ask Ann about Easter</t></is></c>'
    insert("xl/worksheets/sheet1.xml", r'(<row r="3".*?)(</row>)', note)
    insert("xl/worksheets/sheet5.xml", r'(<row r="2".*?)(</row>)', '<c r="F2"><v>12</v></c>')
    parts["xl/worksheets/sheet40.xml"] = (
        f'<worksheet xmlns="{_MAIN}"><dimension ref="A1:B1"/><sheetData><row r="1">'
        '<c r="A1" t="inlineStr"><is><t>My total</t></is></c>'
        '<c r="B1"><f>SUM(Staffing!F6:F9)</f></c></row></sheetData></worksheet>'
    )
    insert("xl/workbook.xml", "()(</sheets>)", '<sheet name="Mine" sheetId="40" r:id="rId40"/>')
    link = f'<Relationship Id="rId40" Type="{_WORKSHEET}" Target="worksheets/sheet40.xml"/>'
    insert("xl/_rels/workbook.xml.rels", "()(</Relationships>)", link)
    kind = f'<Override PartName="/xl/worksheets/sheet40.xml" ContentType="{_WORKSHEET_TYPE}"/>'
    insert("[Content_Types].xml", "()(</Types>)", kind)
    books.rewrite(path, parts)
