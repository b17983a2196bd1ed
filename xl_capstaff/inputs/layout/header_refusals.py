"""Why a table's headings will not do, in terms of what is really there."""

from collections.abc import Sequence

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import Grid, NumberedRows, filled_cells, locate
from xl_capstaff.inputs.layout.header import Header, all_words, as_header
from xl_capstaff.inputs.layout.headings import MEASURES, Form
from xl_capstaff.inputs.layout.ticket_headings import recognise_ticket
from xl_capstaff.inputs.read_options import ReadOptions

_SEPARATORS = {
    ";": '";"',
    ",": '","',
    "\t": "tabs",
    "|": '"|"',
    "~": '"~"',
    "^": '"^"',
    ":": '":"',
    " ": "spaces",
}


class MissingColumnsError(InputError):
    """It is not the kind of table that was asked for. `missing` has our names for what it lacks."""

    missing: Sequence[str] = ()
    looks_like_tickets = False


def no_table(
    grid: Grid, top: NumberedRows, header: Header | None, form: Form, options: ReadOptions
) -> InputError:
    """For headings that were not found, or miss a column."""
    if not top:
        return _lacking(form.required, f"{grid.source or f'The {form.noun}'} is empty. {_needs(form)}")
    if unsplit := _unsplit(grid, top, form):
        return unsplit
    # A title or a row of data can hold a word that we know while the real headings hold none.
    wordy = [each for each in top if all_words(each[1])]
    number, row = max(wordy, key=lambda each: len(filled_cells(each[1]))) if wordy else top[0]
    if (
        header
        and wordy
        and (not header.all_words or len(filled_cells(header.texts)) < len(filled_cells(row)))
    ):
        header = as_header(number, row, form, options)
    if header and header.missing:
        return missing_columns(header, options, grid.source)
    texts = [str(cell) for cell in filled_cells(row)]
    found = listed([quoted(text) for text in texts], most=8)
    problem = f"{locate(grid.source, number)}: none of {found} is a heading that we know. {_needs(form)}"
    return _unnamed(problem, form.required, form, texts)


def missing_columns(header: Header, options: ReadOptions, source: str | None) -> InputError:
    chosen = options.headings.get(header.missing[0])
    wanted = f"headed {quoted(chosen)}" if chosen else f"for {listed(header.missing, joiner='or')}"
    found = listed([quoted(text) for text in header.texts if text], most=12)
    problem = f"{locate(source, header.number)}: there is no column {wanted} among {found}."
    return _unnamed(problem, header.missing, header.form, header.texts)


def which_column(header: Header, name: str, positions: Sequence[int], source: str | None) -> InputError:
    are_parts = name in MEASURES
    return InputError(
        f"{locate(source, header.number)}: {listed([header.describe(p) for p in positions])} could each be "
        f"the {name} column.",
        "Rename the one you do not mean." + " If they are its parts, add them up in one column." * are_parts,
        option=f"Or choose with {header.form.column_option} {name}=HEADING (or its column letter).",
    )


def _unnamed(problem: str, missing: Sequence[str], form: Form, texts: Sequence[str]) -> InputError:
    name = missing[0]
    if "resolved" in form.required and {"ticket", "date"} <= {n for t in texts for n in recognise_ticket(t)}:
        advice = "If each row is a ticket, turn the tickets into days first, with capstaff daily."
        error = _lacking(missing, problem, advice)
        error.looks_like_tickets = True
        return error
    remedy = f'Rename the right column to "{name}".'
    option = f'Or name it with {form.column_option} {name}="its heading".'
    if "resolved" in form.required and name == "target":
        remedy = 'Add a column headed "target", or rename the right one.'
        option += " If the past days' targets are in another file, give it with --past-targets FILE."
    elif "resolved" in form.required and list(missing) == ["agents"]:
        remedy += ' If each row is one agent\'s, head a column of their full names or numbers "Agent".'
    return _lacking(missing, problem, remedy, option)


def _unsplit(grid: Grid, top: NumberedRows, form: Form) -> InputError | None:
    """A table that stands in one column, with its separators still in the text."""
    lone = [(number, str(cells[0])) for number, row in top if len(cells := filled_cells(row)) == 1]
    for separator, name in _SEPARATORS.items() if 2 * len(lone) > len(top) else ():
        for number, text in lone[:10]:
            if sum(bool(form.recognise(part)) for part in text.split(separator)) > 1:
                return InputError(
                    f"{locate(grid.source, number)}: all the headings are in one cell, with {name} between "
                    "them.",
                    "In Excel, split the column with Data > Text to Columns, and save it.",
                )
    return None


def _lacking(missing: Sequence[str], problem: str, remedy: str = "", option: str = "") -> MissingColumnsError:
    error = MissingColumnsError(problem, remedy, option=option)
    error.missing = missing
    return error


def _needs(form: Form) -> str:
    columns = "columns" if form.required[1:] else "a column"
    return f"A {form.noun} needs {columns} headed {listed(form.required)}."
