"""Words: text with its case, accents and punctuation set aside, queue names, marks and placeholders."""

import datetime as dt
import functools
import re
import unicodedata
from collections import Counter

from xl_capstaff.base.csv_output import FORMULA_STARTS
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.inputs.grid import BadCell, Cell
from xl_capstaff.inputs.values.column import Column
from xl_capstaff.inputs.vocabulary import phrases, words

_JOIN = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


def says_yes(cell: Cell) -> bool:
    return plain_letters(str(cell)) in words("cell.yes")


def says_no(cell: Cell) -> bool:
    return plain_letters(str(cell)) in words("cell.no")


def says(cell: Cell, *lists: str) -> bool:
    """Whether a text is one of the phrases in these lists of the vocabulary."""
    return isinstance(cell, str) and phrase_of(cell) in phrases(*lists)


def says_nothing(cell: Cell) -> bool:
    """A blank, or what stands in for one, such as "?" or "n/a"."""
    return cell is None or (isinstance(cell, str) and not phrase_of(cell)) or says(cell, "cell.nothing")


def person_in(cell: Cell) -> str | None:
    """A name or number with case and spacing set aside; None for any way of saying nobody."""
    name = as_name(cell).casefold()
    return None if says_nothing(cell) or says(name, "cell.nobody") else name


def says_total(cell: Cell) -> bool:
    """A label such as "Total for March" or "Average"."""
    said = phrase_of(cell).split() if isinstance(cell, str) and len(cell) <= 60 else ()
    labels = words("cell.total", "cell.summary", "cell.average")
    return not labels.isdisjoint(said) or says(cell, "cell.statistic")


def says_average(cell: Cell) -> bool:
    return isinstance(cell, str) and not words("cell.average").isdisjoint(phrase_of(cell).split())


def is_total_name(cell: Cell) -> bool:
    """Stricter, for a column of names: a queue may well be called "Total Care", and an agent Max."""
    said = phrase_of(cell).split() if isinstance(cell, str) else []
    if not said or says(cell, "cell.everyone") or says_average(cell):
        return bool(said)
    is_spelt_out = said[0] in words("cell.total") and said[1:2] in (["for"], ["general"], ["geral"], ["of"])
    return is_spelt_out or said[-1] in words("cell.total") or said[-1] in ("summe", "ergebnis")


def read_flags(column: Column) -> list[bool]:
    """Yes or no for each row. Anything else could mean either, so it is refused."""
    flags: dict[Cell, bool] = {None: False}
    for cell in dict.fromkeys(column.cells):
        if cell is not None:
            flags[cell] = says_yes(cell)
            if not flags[cell] and not says_no(cell):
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
    message = f"Names that are spelt almost alike were read as one queue: {'; '.join(merged[:6])}."
    notice = Notice("merged_queues", message, queues=(usual[key] for key in usual if len(spellings[key]) > 1))
    return [names.get(cell) for cell in column.cells], [notice] if merged else []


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


@functools.lru_cache(maxsize=4096)
def phrase_of(text: str) -> str:
    """'N/A' as 'n a'."""
    return " ".join(words_of(text.lower()))


def words_of(text: str) -> list[str]:
    """'EmailsHandled (%)' as emails, handled and %."""
    return _WORD.findall(plain_letters(_JOIN.sub(" ", text)))
