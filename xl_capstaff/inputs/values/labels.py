"""Words: text with its case, accents and punctuation set aside, queue names, and exclude marks."""

import datetime as dt
import re
import unicodedata
from collections import Counter

from xl_capstaff.base.csv_output import FORMULA_STARTS
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import BadCell, Cell
from xl_capstaff.inputs.values.column import Column

_YES = frozenset({"yes", "y", "x", "true", "1", "1.0", "exclude", "excluded", "✓", "✔"})
_YES |= {"ja", "oui", "si", "sí", "sim", "wahr", "vrai", "verdadero", "waar"}
_NO = frozenset({"no", "n", "false", "0", "0.0", "-", "include", "keep"})
_NO |= {"nein", "non", "não", "nee", "falsch", "faux", "falso", "onwaar"}
_JOIN = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


def says_yes(cell: Cell) -> bool:
    return str(cell).lower() in _YES


def read_flags(column: Column) -> list[bool]:
    """Yes or no for each row. Anything else could mean either, so it is refused."""
    flags: dict[Cell, bool] = {None: False}
    for cell in dict.fromkeys(column.cells):
        if cell is not None:
            flags[cell] = says_yes(cell)
            if not flags[cell] and str(cell).lower() not in _NO:
                raise column.refusal(cell, "which is neither yes nor no. Type yes to leave the day out.")
    return [flags[cell] for cell in column.cells]


def read_queues(column: Column) -> tuple[list[str | None], list[Notice]]:
    """Each row's queue under its commonest spelling, and a notice of the spellings that were merged."""
    spellings: dict[str | None, Counter[str]] = {}
    texts: dict[Cell, str] = {}
    for cell, count in Counter(column.cells).items():
        if isinstance(cell, BadCell):
            raise column.refusal(cell, "")
        if cell is not None:
            texts[cell] = as_name(cell)
            spellings.setdefault(queue_key(texts[cell]), Counter())[texts[cell]] += count
    usual = {key: counts.most_common(1)[0][0] for key, counts in spellings.items()}
    names = {cell: usual[queue_key(text)] for cell, text in texts.items()}
    merged = [listed([quoted(text) for text in counts]) for counts in spellings.values() if len(counts) > 1]
    message = f"Names that differ only in case or spaces were read as one queue: {'; '.join(merged[:6])}."
    return [names.get(cell) for cell in column.cells], [Notice("merged_queues", message)] if merged else []


def as_name(cell: Cell) -> str:
    """A cell as a name: team 8 is "8" even where Excel holds 8.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return cell.date().isoformat()
    text = str(cell)
    # Our own CSV files put an apostrophe before a name that Excel would run as a formula.
    if text.startswith("'") and text[1:].lstrip().startswith(FORMULA_STARTS):
        text = text[1:]
    return " ".join(unicodedata.normalize("NFC", text).split())


def plain_letters(text: str) -> str:
    """'März' as 'marz'."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()


def words_of(text: str) -> list[str]:
    """'EmailsHandled (%)' as emails, handled and %."""
    return _WORD.findall(plain_letters(_JOIN.sub(" ", text)))
