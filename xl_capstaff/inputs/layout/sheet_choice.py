"""Which sheet of a workbook holds the table."""

from dataclasses import replace
from typing import TYPE_CHECKING

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.formats.sheets import Sheet
from xl_capstaff.inputs.grid import Grid
from xl_capstaff.inputs.layout.header import find_header
from xl_capstaff.inputs.layout.headings import HISTORY_WITHOUT_TARGETS, TARGETS, Form
from xl_capstaff.inputs.layout.reshaping import plain_table, top_rows
from xl_capstaff.inputs.read_options import AUTOMATIC, ReadOptions

if TYPE_CHECKING:
    from xl_capstaff.inputs.formats.any_workbook import Workbook


def chosen_grid(book: "Workbook", form: Form, options: ReadOptions) -> Grid:
    """The sheet asked for, else the one named for the table, else the only one with its headings."""
    if options.sheet is not None:
        return book.grid(book.named(options.sheet))
    if len(book.sheets) == 1:
        return book.grid(book.sheets[0])
    tops = {sheet: _top(book, sheet) for sheet in book.sheets}
    fitting = [sheet for sheet, top in tops.items() if _fits(top, form, options)]
    sheet = _choose(book, tops, fitting, form, options)
    others = [each for each in fitting if each != sheet and not _is_history(tops[each], form)]
    return with_other_sheets(book.grid(sheet), [_named(each) for each in others], form)


def with_other_sheets(grid: Grid, others: list[str], form: Form) -> Grid:
    """The grid with a warning of other sheets that hold the same kind of table, if there are any."""
    if not others:
        return grid
    message = (
        f"Only {grid.source} was read, but there is a {form.noun} on sheet {listed(others)} too. "
        "If those rows belong to it, copy them under the others on one sheet."
    )
    return replace(
        grid, notices=(Notice("other_sheets", message, f"To read another, give {form.sheet_option} NAME."),)
    )


def _choose(
    book: "Workbook", tops: dict[Sheet, Grid], fitting: list[Sheet], form: Form, options: ReadOptions
) -> Sheet:
    own = book.find(form.tab)
    if own and own in fitting and not own.hidden:
        return own
    visible = [sheet for sheet in fitting if not sheet.hidden]
    visible = [sheet for sheet in visible if not _is_history(tops[sheet], form)] or visible
    if len(visible) == 1 and own is None:
        return visible[0]
    if fitting and (own is None or own.hidden):
        names = [_named(sheet) for sheet in visible or fitting]
        raise InputError(
            f"In {book.name}, the {form.noun} could be on sheet {listed(names, most=12, joiner='or')}. "
            f'Name the right sheet "{form.tab}". '
            "If each holds a part, copy them under one another on one sheet.",
            option=f"Or choose one with {form.sheet_option} NAME.",
        )
    if form is not TARGETS and len(visible) == 1 and own and not _likeness(tops[own], form, options)[0]:
        return visible[0]
    # Reading the likeliest sheet gives the message that says what it lacks.
    return own or max(tops, key=lambda sheet: _likeness(tops[sheet], form, options))


def _named(sheet: Sheet) -> str:
    return quoted(sheet.name) + (" (hidden)" if sheet.hidden else "")


def _top(book: "Workbook", sheet: Sheet) -> Grid:
    return book.grid(sheet).reshaped(top_rows(book.grid(sheet)))


def _fits(top: Grid, form: Form, options: ReadOptions) -> bool:
    try:
        table, header = plain_table(top, form, options)
    except InputError:
        return False
    # Any table with dates across the top could be targets, so one that does not say so is not sought out.
    is_guess = (
        table.steps
        and form.across in header.texts
        and not any(
            form.across in form.recognise(str(cell)) for _, row in top.filled_rows() for cell in row[:5]
        )
    )
    return not is_guess and any(number > header.number for number, _ in table.filled_rows())


def _is_history(top: Grid, form: Form) -> bool:
    """A history has the columns of targets and headcounts too, and is not one of their rivals."""
    return "resolved" not in form.names and _fits(top, HISTORY_WITHOUT_TARGETS, AUTOMATIC)


def _likeness(top: Grid, form: Form, options: ReadOptions) -> tuple[int, int]:
    rows = top_rows(top)
    header = find_header(rows, form, options)
    return header.known if header else 0, len(rows)
