"""The headings of ticket exports."""

import functools
from dataclasses import replace

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.layout.headings import Form, Match
from xl_capstaff.inputs.values.labels import words_of
from xl_capstaff.inputs.vocabulary import phrases, words

_EVENTS = {"resolved": Match.BEST, "completed": Match.OWN, "closed": Match.USUAL, "handled": Match.OTHER}


@functools.lru_cache(maxsize=4096)
def recognise_ticket(heading: str) -> dict[str, Match]:
    """What a heading may name. The cells under "Resolved" may be dates, yes and no, counts or statuses."""
    said = words_of(heading)
    phrase = " ".join(said)
    if phrase in _known():
        return _known()[phrase]
    if phrase in phrases("event.any_date"):
        return {"date": Match.LOOSE}
    match = event_in(heading)
    status = {"status": Match.LOOSE} if words("heading.status").intersection(said) else {}
    if (
        match is None
        or words("event.deadline").intersection(said)
        or phrase.startswith(("resolve by", "close by"))
    ):
        return status
    rest = set(said) - words(*(f"event.{event}" for event in _EVENTS))
    is_plain = rest <= words("heading.filler", "event.yes_or_no", "event.subject", "column.resolved.also")
    return dict.fromkeys(("date", "resolved", "count") if is_plain else ("date",), match) | (
        {"status": Match.LOOSE} if is_plain else status
    )


def event_in(heading: str) -> Match | None:
    """How well what a heading tells of, such as closing, stands for a ticket's resolution."""
    said = set(words_of(heading))
    return next((match for event, match in _EVENTS.items() if said & words(f"event.{event}")), None)


@functools.cache
def _known() -> dict[str, dict[str, Match]]:
    return {
        phrase: {name: Match.LOOSE if name == "count" else match}
        for name in ("ticket", "agent", "queue", "status", "count", "zone")
        for match in Match
        for phrase in phrases(f"export.{name}.{match.name.lower()}")
    }


TICKETS = Form(
    "ticket export",
    "Tickets",
    ("ticket", "agent", "date", "queue", "time", "status", "resolved", "count", "zone"),
    ("date", "agent"),
    recognise_ticket,
    limits.TICKET_ROWS,
)
TICKETS_WITH_HEADCOUNTS = replace(TICKETS, required=("date",))
