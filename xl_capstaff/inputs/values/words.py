"""Text with its case, accents and punctuation set aside."""

import re
import unicodedata

_JOIN = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


def plain_letters(text: str) -> str:
    """'März' as 'marz'."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()


def words_of(text: str) -> list[str]:
    """'EmailsHandled (%)' as emails, handled and %."""
    return _WORD.findall(plain_letters(_JOIN.sub(" ", text)))
