"""Finding the row of headings, below whatever titles stand above it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import NumberedRows, Row, clean, column_letters, filled_cells
from xl_capstaff.inputs.layout.headings import Form, Match
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import is_word
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.values.numbers import is_number

_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Header:
    """`positions` holds, for each of our names, every column that its best-matching headings stand over.

    `number` is that of its last row, and `title` a lone text just above it.
    """

    number: int
    texts: Sequence[str]
    positions: Mapping[str, Sequence[int]]
    missing: Sequence[str]
    form: Form
    loose: Sequence[str] = ()
    all_words: bool = True
    title: str | None = None

    @property
    def merit(self) -> tuple[int, bool, int]:
        return -len(self.missing), self.all_words, self.known

    @property
    def known(self) -> int:
        """How many of our columns it names. One heading may offer several, and counts once."""
        return len({positions[0] for positions in self.positions.values()})

    def describe(self, position: int) -> str:
        return f"{quoted(self.texts[position])} (column {column_letters(position)})"


def find_header(top: NumberedRows, form: Form, options: ReadOptions) -> Header | None:
    """The row that names the most columns, or None if no row names any. It may still miss some."""
    unknown = [name for name in options.headings if name not in form.names]
    if unknown:
        raise InputError(
            f"A {form.noun} has no column called {quoted(unknown[0])}. "
            f"{form.column_option} takes {listed(form.names, most=9, joiner='or')}, "
            "then = and your own heading."
        )
    best, data_since = None, False
    for index, (number, row) in enumerate(top):
        header = None if _is_title(top, index) else as_header(number, row, form, options)
        # A title can read like a heading ("Targets"), so the lower of two equals wins unless data parts them.
        if header and (
            best is None or header.merit > best.merit or (header.merit == best.merit and not data_since)
        ):
            best, data_since = header, not header.all_words
        else:
            data_since = data_since or not all_words(row)
    return best


def all_words(row: Row) -> bool:
    return all(map(is_word, filled_cells(row)))


def _is_title(top: NumberedRows, index: int) -> bool:
    """A lone text above a row of several that has data below it."""
    if index + 2 >= len(top) or len(filled_cells(top[index][1])) > 1:
        return False
    below = top[index + 1][1]
    return len(filled_cells(below)) > 1 and all_words(below) and not all_words(top[index + 2][1])


def as_header(
    number: int, row: Row, form: Form, options: ReadOptions, fallbacks: Mapping[int, str] | None = None
) -> Header | None:
    """`fallbacks` are parts of some headings, to go by where no whole heading names that column."""
    cells = [clean(cell) for cell in row]
    texts = ["" if cell is None else str(cell)[:_LONGEST_HEADING] for cell in cells]
    hinted = {name: text for name, text in options.hints if name in form.names and text in ("", *texts)}
    chosen = hinted | options.headings
    matches: dict[str, dict[int, Match]] = {}
    for name, heading in chosen.items():
        if heading and (positions := chosen_positions(heading, texts)):
            matches[name] = dict.fromkeys(positions, Match.CHOSEN)
    taken = {position for found in matches.values() for position in found}
    for position, cell in enumerate(cells):
        # Most rows are data, and text with no letters is quickly dismissed.
        if isinstance(cell, str) and position not in taken and cell.lower() != cell.upper():
            named = form.recognise(texts[position])
            if not named and fallbacks and position in fallbacks:
                named = dict.fromkeys(form.recognise(fallbacks[position]), Match.LOOSE)
            for name, match in named.items():
                if name in form.names and name not in chosen:
                    matches.setdefault(name, {})[position] = match
    if "hours" in matches and chosen.get("hours") and "agents" not in chosen:
        matches.pop("agents", None)
    # A column letter matches in every row, so a row with numbers needs a real heading too.
    if not matches or all(is_number(cells[p]) for found in matches.values() for p in found):
        return None
    best = {name: max(found.values()) for name, found in matches.items()}
    # Agents can be had from their hours, or counted from their names.
    present = {*matches, "agents"} if "hours" in matches or "agent" in matches else {*matches}
    asked = [name for name, heading in chosen.items() if heading]
    return Header(
        number,
        texts,
        {name: [p for p, match in found.items() if match == best[name]] for name, found in matches.items()},
        missing=[
            name
            for name in dict.fromkeys([*form.required, *asked])
            if name not in (matches if name in asked else present)
        ],
        form=form,
        loose=[name for name, match in best.items() if match is Match.LOOSE],
        all_words=all_words(row),
    )


def chosen_positions(heading: str, texts: Sequence[str]) -> list[int]:
    """The columns with this very heading, else with its words, else the one with this letter."""
    words = words_of(heading)
    filled = [(position, text) for position, text in enumerate(texts) if text]
    return (
        [position for position, text in filled if text == heading]
        or [position for position, text in filled if words and words_of(text) == words]
        or [position for position, _ in filled if column_letters(position) == heading]
    )
