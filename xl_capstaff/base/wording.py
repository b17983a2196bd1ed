"""Numbers and lists as they read in a sentence."""

import decimal
import math
from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    """'1 day', '1,200 days'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def joined(*sentences: str | None) -> str:
    """Those that are not empty, with a space between them."""
    return " ".join(filter(None, sentences))


def listed(items: Sequence[str], most: int = 6, joiner: str = "and") -> str:
    """'a, b and c', or 'a, b and 7 more' past `most` items."""
    shown = list(items[:most])
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def shown(value: float, form: str) -> str:
    """As `format`, but rounded as Excel shows a number: from 15 digits, and a half away from zero."""
    if not math.isfinite(value):
        return format(value, form)
    with decimal.localcontext(rounding=decimal.ROUND_HALF_UP):
        return format(decimal.Decimal(f"{value:.15g}"), form)


def rounded(value: float) -> str:
    """At least three significant digits and no exponent, whatever the unit of work: '0.0571', '1,291'."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    return shown(value, f",.{max(0, 2 - math.floor(math.log10(abs(value))))}f")


def percent(share: float) -> str:
    """A setting, with all the digits it was given: '95%', '99.5%'."""
    return f"{share * 100:.15g}%"


def quoted(value: object, most: int = 40) -> str:
    """A user's value, short enough to sit in a message."""
    text = " ".join(str(value).split())
    return f'"{text if len(text) <= most else text[: most - 3] + "..."}"'
