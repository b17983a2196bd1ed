"""Which sheet of a workbook holds the table."""

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.formats.any_workbook import Workbook
from xl_capstaff.inputs.formats.sheets import Sheet
from xl_capstaff.inputs.layout.header import find_header
from xl_capstaff.inputs.layout.headings import HISTORY, TARGETS, Form
from xl_capstaff.inputs.layout.listing import NumberedRows, top_rows
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions


def choose_sheet(book: Workbook, form: Form, options: ReadOptions) -> Sheet:
    """The one asked for, else the one named for the table, else the only one with its headings."""
    if options.sheet is not None:
        return book.named(options.sheet)
    if len(book.sheets) == 1:
        return book.sheets[0]
    own = book.find(form.tab)
    if own and not own.hidden and _fits(_top(book, own), form, options):
        return own
    tops = {sheet: _top(book, sheet) for sheet in book.sheets}
    fitting = [sheet for sheet, top in tops.items() if _fits(top, form, options)]
    visible = [sheet for sheet in fitting if not sheet.hidden]
    if form is TARGETS:
        # A history has a target column too.
        visible = [sheet for sheet in visible if not _fits(tops[sheet], HISTORY, AUTOMATIC)] or visible
    if len(visible) == 1 and own is None:
        return visible[0]
    if fitting and (own is None or own.hidden):
        names = [quoted(sheet.name) + (" (hidden)" if sheet.hidden else "") for sheet in visible or fitting]
        raise InputError(
            f"In {book.name}, the {form.noun} could be on sheet {listed(names, most=12, joiner='or')}. "
            f'Name the right sheet "{form.tab}". '
            "If each holds a part, copy them under one another on one sheet.",
            option=f"Or choose one with {form.sheet_option} NAME.",
        )
    if form is not TARGETS and len(visible) == 1 and own and not find_header(tops[own], form, options):
        return visible[0]
    # Reading the likeliest sheet gives the message that says what it lacks.
    return own or max(tops, key=lambda sheet: _likeness(tops[sheet], form, options))


def _top(book: Workbook, sheet: Sheet) -> NumberedRows:
    return top_rows(book.grid(sheet).filled_rows())


def _fits(top: NumberedRows, form: Form, options: ReadOptions) -> bool:
    header = find_header(top, form, options)
    return header is not None and not header.missing and header.number < top[-1][0]


def _likeness(top: NumberedRows, form: Form, options: ReadOptions) -> tuple[int, int]:
    header = find_header(top, form, options)
    return len(header.positions) if header else 0, len(top)
