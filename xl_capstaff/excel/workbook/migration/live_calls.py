"""A live workbook's calls of our cell functions: finding them, extending them and storing their results."""

import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.excel.storage.archive import Element
from xl_capstaff.excel.storage.graft import Graft
from xl_capstaff.excel.storage.references import comparable
from xl_capstaff.excel.storage.saved_book import SavedBook, saved_book
from xl_capstaff.excel.workbook import layout, names, what_if
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.live import HALVES
from xl_capstaff.excel.workbook.refresh import cells_read, forget_changed_what_ifs
from xl_capstaff.excel.workbook.tabs.filling import Filling
from xl_capstaff.excel.workbook.tabs.live_formulas import CALLS
from xl_capstaff.inputs.formats.areas import ADDRESS, Area, Rows
from xl_capstaff.loading.planning_workbook import value_of

# No call of the first release had fewer.
_FEWEST_ARGUMENTS = 4


@dataclass(frozen=True)
class _Found:
    """`name` is its key in `CALLS`, and `headings` the cells that choose its columns, if it takes any."""

    name: str
    cell: Area
    formula: Element
    headings: Area | None


def extend(book: SavedBook) -> list[str]:
    """Give each call the arguments that have come since. Returns what the user should know."""
    found = list(_calls_in(book, book.parts))
    for call in found:
        book.archive.edit(book.parts[call.cell.sheet])
        name = HALVES[call.name][0] if call.name in HALVES else call.name
        call.formula.text = _text(name, call.cell, call.headings)
    return [
        f"The formula of {block.title} is not as we wrote it, so it was left alone, and does not read the "
        "new tabs and settings. Copy it from a new live workbook."
        for block in (layout.PLAN, layout.WEEKS)
        if all(call.name != block.name for call in found)
    ]


def cell_of(book: SavedBook, name: str, tabs: Iterable[str]) -> Area | None:
    """The first cell that fills the block `name`, or its older half."""
    wanted = (name, *HALVES.get(name, ())[:1])
    return next((call.cell for call in _calls_in(book, tabs) if call.name in wanted), None)


def add_for_new_columns(graft: Graft, block: Block, headings: Area) -> None:
    """A second formula, since the first cannot spill past what stands beside it."""
    model = next(call for call in _calls_in(graft.source, graft.source.parts) if call.name == block.name)
    first, sheet = headings.cell(down=1), graft.target.worksheet(headings.sheet)
    element = graft.adopt(copy.deepcopy(next(model.formula.iterancestors())))
    element.attrib.pop("s", "")
    element[0].set("ref", first.address)
    element[0].text = _text(HALVES[block.name][1] if block.name in HALVES else block.name, first, headings)
    sheet.put(first, element)


def with_stored_results(content: bytes, name: str) -> tuple[bytes, CapstaffError | None]:
    """What Excel will calculate, for those who open the workbook where the cell functions cannot run."""
    with saved_book(content, name) as book:
        calls, failure = list(_calls_in(book, book.parts)), None
        typed = {each: value_of(book, each) if book.area(each) else None for each in what_if.TYPED}
        try:
            filling = Filling.live(typed, book)
        except CapstaffError as error:
            filling, failure = Filling(names.LIVE, typed), error
        spilt = [book.store_spill(call.cell, _result(book, call, filling)) for call in calls]
        for each, value in filling.results.items():
            book.store_result(each, value)
        for column in book.areas(each for each in book.defined if each.startswith(names.UNUSED)):
            sheet = book.worksheet(column.sheet)
            sheet.show_column(column.left, shown=sheet.has_values(column))
        forget_changed_what_ifs(book)
        book.outdate_formulas(keep=[*spilt, *cells_read(book)])
        return book.content(), failure


def _result(book: SavedBook, call: _Found, filling: Filling) -> Rows:
    rows, all_headings = filling.spills.get(call.name, [[None]]), CALLS[call.name].headings
    if call.headings is None or len(rows[0]) != len(all_headings):
        return rows
    records = [dict(zip(all_headings, row, strict=True)) for row in rows]
    return [[record.get(str(heading)) for heading in book.values(call.headings)[0]] for record in records]


def _text(name: str, cell: Area, headings: Area | None) -> str:
    return CALLS[name].formula(cell, headings).removeprefix("=")


def _calls_in(book: SavedBook, tabs: Iterable[str]) -> Iterator[_Found]:
    """Those that are ours but for the place of their headings, and for lacking the latest arguments."""
    cells = (each for tab in tabs if book.has_sheet(tab) for each in book.worksheet(tab).formula_cells())
    ours = {name: _pieces(_text(name, Area("", 2, 1), None))[0] for name in CALLS}
    for cell, formula in cells:
        if (formula.text or "").upper().startswith("CAPSTAFF_"):
            pieces, address = _pieces(formula.text or "")
            for name, wanted in ours.items():
                if len(pieces) > _FEWEST_ARGUMENTS and pieces == wanted[: len(pieces)]:
                    yield _Found(name, cell, formula, Area.at(cell.sheet, address) if address else None)


def _pieces(formula: str) -> tuple[list[str], str | None]:
    """The function and its arguments, with a blank for the one that is an address; and that address."""
    pieces = re.split("[(,]", comparable(formula).removesuffix(")"))
    address = next((piece for piece in pieces if re.fullmatch(ADDRESS, piece)), None)
    return ["" if piece == address else piece for piece in pieces], address
