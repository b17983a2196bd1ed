"""The headings of ticket exports."""

from dataclasses import replace

from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.layout.headings import Form, Match
from xl_capstaff.inputs.values.labels import words_of

# An export often has several columns for one thing, such as a case's number and its id. The better is used.
_HEADINGS = {
    ("ticket", Match.OWN): "ticket id, ticket number, ticket no, case number, issue key, conversation id",
    ("ticket", Match.USUAL): "ticket, case id, case no, issue id, id, number, key",
    ("agent", Match.OWN): (
        "agent, agent name, assignee, assignee name, ticket assignee, case owner, ticket owner, assigned to, "
        "resolved by, solved by"
    ),
    ("agent", Match.USUAL): "owner, owner name, closed by, handled by, assignee id, agent id, assignee email",
    ("queue", Match.OWN): "queue",
    ("queue", Match.USUAL): "group, group name, ticket group, assignment group, queue name, team, team name",
    ("date", Match.USUAL): "resolution date, close date, completed date, date completed, completed at",
    ("date", Match.LOOSE): "date, resolved, solved, closed",
}
_KNOWN = {text: {name: match} for (name, match), texts in _HEADINGS.items() for text in texts.split(", ")}
_WHEN = frozenset({"date", "time", "datetime", "timestamp", "at", "on"})
# A helpdesk closes a ticket days after an agent resolves it.
_EVENTS = {"resolved": Match.OWN, "solved": Match.OWN, "closed": Match.USUAL}


def recognise_ticket(heading: str) -> dict[str, Match]:
    words = words_of(heading)
    telling = set(words) - _WHEN - {"ticket", "case", "utc"}
    if len(telling) == 1 and telling <= _EVENTS.keys() and _WHEN.intersection(words):
        return {"date": _EVENTS[telling.pop()]}
    return _KNOWN.get(" ".join(words), {})


TICKETS = Form(
    "ticket export",
    "Tickets",
    ("ticket", "agent", "date", "queue"),
    ("date", "agent"),
    recognise_ticket,
    limits.TICKET_ROWS,
)
TICKETS_WITH_HEADCOUNTS = replace(TICKETS, required=("date",))
