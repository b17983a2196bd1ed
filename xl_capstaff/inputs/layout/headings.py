"""Which heading names which column, in planners' words."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.values.labels import words_of


class Match(IntEnum):
    """How well a heading names a column. Only the best matches are considered."""

    LOOSE = 1
    USUAL = 2
    OWN = 3
    CHOSEN = 4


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

    @property
    def sheet_option(self) -> str:
        return f"{self.flag}sheet"

    @property
    def column_option(self) -> str:
        return f"{self.flag}column"


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Words that say nothing about which column it is: "Total number of e-mails handled".
_FILLER = _set(
    "the of on per a no nr num number n count total daily day actual actuals client customer name is qty "
    "email emails e mail mails ticket tickets item items case cases call calls chat chats contact contacts "
    "unit units message messages volume"
)
_PEOPLE = _set(
    "agents agent staff staffed staffing headcount head heads hc fte ftes workers employees people"
)
_PEOPLE |= _set("advisors advisers operators reps associates")
_AT_WORK = _set("working worked present duty in")
_HOURS = _set("hours hrs")
# A heading needs one word from the first set, and may have others from the second.
_USUAL = {
    "agents": (_PEOPLE, _AT_WORK | _set("shift")),
    "hours": (_HOURS, _PEOPLE | _AT_WORK | _set("labour labor man person productive logged")),
    "resolved": (
        _set("resolved handled completed solved processed answered done output resolutions throughput"),
        _set("work"),
    ),
    "target": (_set("target targets goal goals quota"), _set("output resolved handled resolution contract")),
    "available": (_set("available availability roster rota scheduled"), _PEOPLE | _set("to work")),
    "date": (_set("date dates datum fecha"), _set("work working shift report business calendar time")),
    "queue": (_set("queue queues team skill lob group"), _set("id")),
    "exclude": (_set("exclude excluded ignore skip omit"), _set("row flag this from fit")),
}
_LOOSE = {
    "resolved": _set("closed"),
    "target": _set("forecast"),
    "queue": _set("channel campaign department"),
}


def recognise_daily(heading: str) -> dict[str, Match]:
    """The column that a heading names. One unknown word, as in "Target %", and it names none."""
    words = words_of(heading)
    if words in (["queue"], ["date"], ["available"]):
        return {words[0]: Match.OWN}
    telling = set(words) - _FILLER
    # "Target per agent" is not the target, and "Hours per agent" not the agent-hours.
    if "per" in words and words[-2:] != ["per", "day"]:
        return {}
    for name, (needed, allowed) in _USUAL.items():
        if telling & needed and telling <= needed | allowed:
            return {name: Match.USUAL}
    if not telling and {"actual", "actuals"} & set(words):
        return {"resolved": Match.LOOSE}
    return {name: Match.LOOSE for name, known in _LOOSE.items() if telling and telling <= known}


_LABELS = ("date", "queue", "exclude")
HISTORY = Form(
    "history",
    "History",
    ("agents", "hours", "resolved", "target", *_LABELS, "available"),
    ("agents", "resolved", "target"),
    recognise_daily,
)
TARGETS = Form(
    "list of targets",
    "Targets",
    ("target", *_LABELS, "available"),
    ("target",),
    recognise_daily,
    flag="--targets-",
)
HEADCOUNTS = Form(
    "list of headcounts",
    "Headcounts",
    ("agents", "hours", "date", "queue"),
    ("agents",),
    recognise_daily,
    flag="--headcounts-",
)
