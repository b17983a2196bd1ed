"""The one refresh, behind both the button and `capstaff refresh`."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.storage.guarded_file import check_not_in_use, read_file, replace_file
from xl_capstaff.excel.storage.references import comparable
from xl_capstaff.excel.storage.saved_book import SavedBook, saved_book
from xl_capstaff.excel.workbook import layout, names, status, what_if
from xl_capstaff.excel.workbook.contents import Results, results_of
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.excel.workbook.own_entries import WATCHED, entry_warnings
from xl_capstaff.excel.workbook.placing import place
from xl_capstaff.excel.workbook.quick import quick_status
from xl_capstaff.inputs.formats.areas import LAST_COLUMN, LAST_ROW, Area, Rows, Stored, as_stored, padded
from xl_capstaff.inputs.grid import BadCell
from xl_capstaff.loading.load import load_book
from xl_capstaff.loading.planning_workbook import (
    FORMAT_1_NAMES,
    INPUT_TABS,
    OPTIONAL_TABS,
    check_format,
    find,
    input_tab,
    optional_tabs,
    own_area,
    setting_cells,
    value_of,
)
from xl_capstaff.planning.people.rota import ON_DUTY
from xl_capstaff.planning.settings import SETTINGS

_UNFINISHED = "The last refresh did not finish, so some may be new."


def refresh_book(book: Book, progress: Progress = silent) -> Results | CapstaffError:
    """The results, or the failure that the status line now gives. Raises where it cannot be written there."""
    check_format(book)
    if value_of(book, names.FORM) == names.LIVE:
        raise InputError(
            "This workbook's results are formulas, which Excel keeps up to date. It needs no refresh."
        )
    try:
        results = _with_alerts(book, results_of(load_book(book), progress))
        _show(book, results)
    except CapstaffError as error:
        _put(book, names.FAILURE, error.in_sheet)
        summary = str(value_of(book, names.SUMMARY) or "")
        status.store_lines(book, status.line_texts(summary, "", error.in_sheet))
        _store(book, quick_status.line_texts(summary, "", error.in_sheet))
        return type(error)(error.problem, error.remedy)
    return results


def stored_rows(results: Results, block: Block, *, date1904: bool = False) -> Rows:
    rows = [[as_stored(value, date1904=date1904) for value in row] for row in results.blocks[block]]
    return padded(rows, layout.FEWEST_HIDDEN_ROWS if block in layout.HIDDEN else 0, len(block.columns))


def _with_alerts(book: Book, results: Results) -> Results:
    """What this workbook cannot show, and what showing the rest will do to the user's own entries."""
    if check_format(book) == 1:
        results = results.in_format_1()
    if value_of(book, names.SUMMARY) == _UNFINISHED:
        return results
    rows = {block: stored_rows(results, block, date1904=book.date1904) for block in WATCHED}
    if alerts := entry_warnings(book, rows, is_format_1=check_format(book) == 1):
        return replace(results.alerting(*alerts), tabs_in_use=results.tabs_in_use | {"Decisions"})
    return results


def _show(book: Book, results: Results) -> None:
    """All that can be foreseen is checked before the first cell is written."""
    rows = {block: stored_rows(results, block, date1904=book.date1904) for block in results.blocks}
    interrupted = value_of(book, names.SUMMARY) == _UNFINISHED
    # Format 1's button stands on the column that would be hidden, until an upgrade moves it.
    holds_button = check_format(book) == 1 and value_of(book, names.FORM) == names.BUTTON
    out_of_sight = () if holds_button else results.plan.out_of_sight
    placements = [
        place(book, block, rows[block], interrupted=interrupted, out_of_sight=out_of_sight)
        for block in layout.SHOWN
        if _has(book, block.copy_name)
    ]
    hidden = [block for block in layout.HIDDEN if _has(book, block.name)]
    tabs = {tab: input_tab(book, tab) for tab in INPUT_TABS}
    copies = {names.INPUT_COPIES[tab]: _known(book.values(book.used(now))) for tab, now in tabs.items()}
    optional = optional_tabs(book)
    for tab, copy in names.OPTIONAL_COPIES.items():
        if _has(book, copy):
            copies[copy] = _known(book.values(book.used(optional[tab]))) if tab in optional else [[None]]
    rota = own_area(book, layout.ROTA_DAYS.name_of(ON_DUTY))
    to_show = optional | ({"Rota": rota.sheet} if rota else {})
    copies[names.SETTINGS_COPY] = [[value] for value in setting_cells(book).values()]
    copies |= {placement.block.copy_name: placement.record for placement in placements}
    now = dt.datetime.now()
    summary = f"Refreshed {now.day} {now:%b %Y at %H:%M} from {results.basis}."
    texts = {names.SUMMARY: summary, names.WATCH: results.watch, names.CAPTION: results.caption}
    for name in (*copies, *texts, *(block.name for block in hidden)):
        find(book, name)

    _put(book, names.FAILURE, "If this message stays, refresh again.")
    _put(book, names.SUMMARY, _UNFINISHED)
    for placement in placements:
        placement.carry_out(book)
    for block in hidden:
        book.write_charted(block.name, rows[block])
    _keep(book, copies)
    for tab, sheet in (tabs | optional).items():
        book.define((INPUT_TABS | OPTIONAL_TABS)[tab], Area(sheet, 1, 1, LAST_ROW, LAST_COLUMN))
    for tab in results.tabs_in_use & to_show.keys():
        book.show_sheet(to_show[tab])
    for name, text in (texts | {names.FAILURE: ""}).items():
        _put(book, name, text or None)
    _store_formula_results(book, results, summary, rows)


def _has(book: Book, name: str) -> bool:
    """What every format has is taken to be there, so that its loss is reported."""
    return name in FORMAT_1_NAMES or own_area(book, name) is not None


def _store_formula_results(book: Book, results: Results, summary: str, rows: Mapping[Block, Rows]) -> None:
    """For Protected View, previews and programs that read the file without calculating it."""
    status.store_lines(book, status.line_texts(summary, results.watch))
    stored: dict[str, Stored] = {names.CHANGED: False}
    stored |= dict.fromkeys(names.CAPTION_CELLS.values(), results.caption)
    if all((cell := book.area(name)) and not book.formulas(cell) for name in what_if.TYPED):
        typed = {name: value_of(book, name) for name in what_if.TYPED}
        stored |= what_if.estimates(typed, rows[layout.CAPACITY])
        if _has(book, what_if.WORKING):
            stored |= what_if.answers(typed, rows[layout.BASIS], rows[layout.POINTS], results.plan.settings)
        else:
            stored |= what_if.format_1_answers(typed, rows[layout.CAPACITY], results.plan.settings)
    _store(book, stored | quick_status.line_texts(summary, results.watch))


def _store(book: Book, results: Mapping[str, Stored]) -> None:
    for name, value in results.items():
        if _has(book, name):
            book.store_result(name, value)


def _keep(book: Book, copies: Mapping[str, Rows]) -> None:
    """Stack the copies on their hidden tab, in place of the last ones."""
    old = [find(book, name) for name in copies]
    stack: list[list[Stored]] = []
    for name, rows in copies.items():
        book.define(name, Area(old[0].sheet, len(stack) + 1, 1, len(rows), len(rows[0])))
        stack += map(list, rows)
    height = max(len(stack), *(area.bottom for area in old))
    width = max(*map(len, stack), *(area.right for area in old))
    book.write(Area(old[0].sheet, 1, 1, height, width), padded(stack, height, width))


def _known(rows: Rows) -> Rows:
    return [[status.UNKNOWN if isinstance(value, BadCell) else value for value in row] for row in rows]


def _put(book: Book, name: str, text: str | None) -> None:
    book.write(find(book, name).cell(), [[text]])


def refresh_workbook(path: str | Path, progress: Progress = silent) -> Results:
    """Bring the results up to date. A failure is written in the status line, and then raised."""
    file = Path(path)
    old = read_file(file)
    check_not_in_use(file)
    new, refreshed = refreshed_content(old, file.name, progress)
    replace_file(file, old, new)
    if isinstance(refreshed, CapstaffError):
        raise refreshed
    return refreshed


def refreshed_content(
    content: bytes, name: str, progress: Progress = silent
) -> tuple[bytes, Results | CapstaffError]:
    with saved_book(content, name) as book:
        refreshed = refresh_book(book, progress)
        quick = book.areas([names.QUICK_PLAN]) if check_format(book) > 1 else []
        forget_changed_what_ifs(book)
        book.outdate_formulas(keep=cells_read(book), wholly=[area.sheet for area in quick])
        return book.content(), refreshed


def forget_changed_what_ifs(book: SavedBook) -> None:
    """Our answer is not that of a formula which the user has changed."""
    for name, formula in what_if.FORMULAS.items() if check_format(book) > 1 else ():
        if any(comparable(book.entry(area.cell())) != comparable(formula) for area in book.areas([name])):
            book.store_result(name, None)


def cells_read(book: SavedBook) -> list[Area]:
    """The next refresh must be able to read the inputs again, and the plan rests on these very values."""
    return book.areas([*(INPUT_TABS | OPTIONAL_TABS).values(), *(setting.cell_name for setting in SETTINGS)])
