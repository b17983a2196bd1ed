"""Which heading names which column, in planners' words."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.durations import with_unit_spelt
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.vocabulary import phrases, words


class Match(IntEnum):
    """How well a heading names a column. Only the best matches are considered."""

    LOOSE = 1
    OTHER = 2
    USUAL = 3
    OWN = 4
    BEST = 5
    CHOSEN = 6


@dataclass(frozen=True)
class Form:
    """A kind of table: the columns it can have, those it must have, and how a heading is recognised."""

    noun: str
    tab: str
    names: tuple[str, ...]
    required: tuple[str, ...]
    recognise: Callable[[str], Mapping[str, Match]]
    most_rows: int = limits.DAY_ROWS
    # How its options start on the command line.
    flag: str = "--"
    # What unnamed numbers are, in a table with dates across the top. None if it cannot be such a table.
    across: str | None = None

    @property
    def sheet_option(self) -> str:
        return f"{self.flag}sheet"

    @property
    def column_option(self) -> str:
        return f"{self.flag}column"


MEASURES = ("agents", "hours", "resolved", "target")
_COLUMNS = (*MEASURES, "available", "date", "queue", "exclude")


@functools.lru_cache(maxsize=4096)
def recognise_daily(heading: str) -> dict[str, Match]:
    """The column that a heading names. One unknown word, as in "Target %", and it names none.

    "Agent" names two, agents and agent, and the cells below it decide between them.
    """
    said = words_of(with_unit_spelt(heading))
    if said in (["queue"], ["date"], ["available"]):
        return {said[0]: Match.OWN}
    if said[1:2] in (["of"], ["von"], ["de"]) and said[0] in words("heading.pivot_summary"):
        return dict.fromkeys(_measure(said[2:]), Match.LOOSE)
    if " ".join(said) in phrases("person.phrases"):
        return {"agent": Match.USUAL}
    if " ".join(said) in phrases("person.loose"):
        return {"agent": Match.LOOSE}
    if set(said) & words("person.one") and set(said) <= words("person.one", "person.label", "person.also"):
        # "Nombre" is a name in Spanish and a number in French.
        is_label = (set(said) - {"nombre"}) & words("person.label")
        return {"agent": Match.USUAL} | ({} if is_label else _measure(said))
    return _measure(said)


def rescales(text: str) -> bool:
    """Whether it says that the numbers are shares, rates or thousands."""
    return not words("heading.scale").isdisjoint(words_of(text))


def names_amount(label: Cell, options: ReadOptions) -> bool:
    """Whether the label of a row says what its numbers are. "Agent A" is somebody."""
    if not isinstance(label, str) or label.lower().endswith(" a"):
        return False
    return label in options.headings.values() or not recognise_daily(label).keys().isdisjoint(MEASURES)


def with_unit(label: Cell, unit: Cell, form: Form) -> str:
    """The two as one heading, unless the unit would only hide what the label says."""
    whole = f"{label or ''} {unit or ''}".strip()
    return whole if form.recognise(whole) or rescales(whole) else str(label or "")


def _measure(said: Sequence[str]) -> dict[str, Match]:
    # "Target per agent" is not the target, and "Hours per agent" not the agent-hours.
    if set(said) & words("heading.per") and not (
        len(said) > 1 and said[-2] in words("heading.per") and said[-1] in words("heading.day")
    ):
        return {}
    kept = [word for word in said if word not in words("heading.filler")]
    telling = set(kept)
    for name in _COLUMNS:
        usual, other, also = (words(f"column.{name}.{part}") for part in ("usual", "other", "also"))
        if telling & (usual | other) and telling <= usual | other | also:
            return {name: Match.USUAL if telling & usual else Match.OTHER}
        if " ".join(kept) in phrases(f"column.{name}.phrases"):
            return {name: Match.OTHER}
    if not telling:
        return {"resolved": Match.LOOSE} if words("heading.actual") & set(said) else {}
    return {name: Match.LOOSE for name in _COLUMNS if telling <= words(f"column.{name}.loose")}


_LABELS = ("date", "queue", "exclude", "agent")
HISTORY = Form(
    "history",
    "History",
    (*MEASURES, *_LABELS, "available"),
    ("agents", "resolved", "target"),
    recognise_daily,
    across="resolved",
)
HISTORY_WITHOUT_TARGETS = replace(HISTORY, required=("agents", "resolved"))
TARGETS = Form(
    "list of targets",
    "Targets",
    ("target", *_LABELS, "available"),
    ("target",),
    recognise_daily,
    flag="--targets-",
    across="target",
)
HEADCOUNTS = Form(
    "list of headcounts",
    "Headcounts",
    ("agents", "hours", "date", "queue", "agent"),
    ("agents",),
    recognise_daily,
    flag="--headcounts-",
    across="agents",
)
