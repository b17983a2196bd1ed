"""Finding the row of headings, below whatever titles stand above it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import Row, clean, column_letters, locate
from xl_capstaff.inputs.layout.headings import Form, Match
from xl_capstaff.inputs.layout.ticket_headings import recognise_ticket
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.values.numbers import is_number

_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Header:
    """`positions` holds, for each of our names, every column that its best-matching headings stand over."""

    number: int
    texts: Sequence[str]
    positions: Mapping[str, Sequence[int]]
    missing: Sequence[str]
    form: Form
    loose: Sequence[str] = ()

    @property
    def merit(self) -> tuple[int, int]:
        return -len(self.missing), len(self.positions)

    def describe(self, position: int) -> str:
        return f"{quoted(self.texts[position])} (column {column_letters(position)})"


def find_header(top: Sequence[tuple[int, Row]], form: Form, options: ReadOptions) -> Header | None:
    """The row that names the most columns, or None if no row names any. It may still miss some."""
    unknown = [name for name in options.headings if name not in form.names]
    if unknown:
        raise InputError(
            f"A {form.noun} has no column called {quoted(unknown[0])}. "
            f"{form.column_option} takes {listed(form.names, most=9, joiner='or')}, "
            "then = and your own heading."
        )
    best, data_since = None, False
    for number, row in top:
        header = _as_header(number, row, form, options)
        if header is None:
            data_since = data_since or any(map(is_number, map(clean, row)))
        # A title can read like a heading ("Targets"), so the lower of two equals wins unless data parts them.
        elif best is None or header.merit > best.merit or (header.merit == best.merit and not data_since):
            best, data_since = header, False
    return best


def missing_columns(header: Header, options: ReadOptions, source: str | None) -> InputError:
    name = header.missing[0]
    chosen = options.headings.get(name)
    wanted = f"headed {quoted(chosen)}" if chosen else f"for {listed(header.missing, joiner='or')}"
    found = listed([quoted(text) for text in header.texts if text], most=12)
    problem = f"{locate(source, header.number)}: there is no column {wanted} among {found}."
    return unnamed_column(problem, name, header.form, header.texts)


def unnamed_column(problem: str, name: str, form: Form, texts: Sequence[str]) -> InputError:
    if "resolved" in form.required and {"ticket", "date"} <= {n for t in texts for n in recognise_ticket(t)}:
        return InputError(
            problem, "If each row is a ticket, turn the tickets into days first, with capstaff daily."
        )
    option = f'Or name it with {form.column_option} {name}="its heading".'
    return InputError(problem, f'Rename the right column to "{name}".', option=option)


def _as_header(number: int, row: Row, form: Form, options: ReadOptions) -> Header | None:
    cells = [clean(cell) for cell in row]
    texts = ["" if cell is None else str(cell)[:_LONGEST_HEADING] for cell in cells]
    hinted = {name: text for name, text in options.hints if name in form.names and text in ("", *texts)}
    chosen = hinted | options.headings
    matches: dict[str, dict[int, Match]] = {}
    for name, heading in chosen.items():
        if heading and (positions := _chosen_positions(heading, texts)):
            matches[name] = dict.fromkeys(positions, Match.CHOSEN)
    taken = {position for found in matches.values() for position in found}
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and position not in taken:
            for name, match in form.recognise(texts[position]).items():
                if name in form.names and name not in chosen:
                    matches.setdefault(name, {})[position] = match
    if "hours" in matches and chosen.get("hours") and "agents" not in chosen:
        matches.pop("agents", None)
    # A column letter matches in every row, so a row with numbers needs a real heading too.
    if not matches or all(is_number(cells[p]) for found in matches.values() for p in found):
        return None
    best = {name: max(found.values()) for name, found in matches.items()}
    present = {*matches, "agents"} if "hours" in matches else {*matches}
    needed = dict.fromkeys([*form.required, *(name for name, heading in chosen.items() if heading)])
    return Header(
        number,
        texts,
        {name: [p for p, match in found.items() if match == best[name]] for name, found in matches.items()},
        missing=[name for name in needed if name not in present],
        form=form,
        loose=[name for name, match in best.items() if match is Match.LOOSE],
    )


def _chosen_positions(heading: str, texts: Sequence[str]) -> list[int]:
    """The columns with this very heading, else with its words, else the one with this letter."""
    words = words_of(heading)
    filled = [(position, text) for position, text in enumerate(texts) if text]
    return (
        [position for position, text in filled if text == heading]
        or [position for position, text in filled if words and words_of(text) == words]
        or [position for position, _ in filled if column_letters(position) == heading]
    )
