"""The same 60 tickets as each helpdesk writes them: ten days, each with three agents and six resolved."""

import datetime as dt
from zoneinfo import ZoneInfo

import pytest

from tests.inputs.tables import codes, march
from tests.inputs.writers import write_book, write_text
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.tickets.daily import daily_history

TICKETS = [
    (1001 + n, f"Agent {'ABC'[n % 3]}", dt.datetime(2026, 3, 10 + n // 6, 9 + n % 6, 15)) for n in range(60)
]
EXPECTED = [(march(day), 3, 6) for day in range(10, 20)]
HEAD = ["Ticket ID", "Agent", "Resolved time"]
DAY, LATER = dt.timedelta(1), dt.timedelta(5)
USUAL = ["no_targets", "agents_from_tickets"]


@pytest.fixture
def daily(tmp_path):
    def run(rows, **options):
        for name in {"targets", "headcounts"} & options.keys():
            options[name] = write_text(tmp_path / f"{name}.csv", options[name])
        return daily_history(write_text(tmp_path / "tickets.csv", rows), **options)

    return run


def counts(result):
    return list(result.table.select(["date", "agents", "resolved"]).rows)


def stamped(write):
    return [HEAD, *([number, agent, write(when)] for number, agent, when in TICKETS)]


EXPORTS = {
    "number,incident_state,opened_at,assignment_group,assigned_to,resolved_by,resolved_at,closed_at": (
        lambda n, a, w: [f"INC{n}", "Closed", w - DAY, "Desk", "?", a, f"{w:%d/%m/%Y %H:%M}", w + LATER]
    ),
    "Number,Opened,State,Assigned to,Resolve time,Resolved,Closed": (
        lambda n, a, w: [f"INC{n}", w - DAY, "Closed", a, 30_000 + 900 * (n % 60), w, w + LATER]
    ),
    "Summary,Issue key,Issue id,Status,Resolution,Assignee,Assignee Id,Created,Resolved,Due date": (
        lambda n, a, w: [
            "x",
            f"H-{n}",
            n,
            "Shipped",
            "Done",
            a,
            "5b1",
            w - DAY,
            f"{w:%d/%b/%y %I:%M %p}",
            w + LATER,
        ]
    ),
    "Vorgangsschlüssel,Status,Bearbeiter,Erstellt,Erledigt": (
        lambda n, a, w: [n, "Fertig", a, w - DAY, f"{w:%d.%m.%Y %H:%M}"]
    ),
    "Clave de incidencia,Estado,Resolución,Persona asignada,Resuelta": (
        lambda n, a, w: [n, "Cerrada", "Listo", a, f"{w:%d} mar 2026, {w.hour}:15"]
    ),
    "Clé de ticket,Etat,Responsable,Résolue": lambda n, a, w: [n, "Terminé", a, f"{w:%d}/mars/26 9:00 AM"],
    "Chave da item,Responsável,Criado,Resolvido": lambda n, a, w: [n, a, w - DAY, w],
    "Conversation ID,Conversation first closed at (Asia/Tokyo),Conversation last closed at (Asia/Tokyo),"
    "Teammate currently assigned": lambda n, a, w: [n, w - DAY, w, a],
    "Ticket ID,Agent,Closed at,Resolved (local time),Resolution due date": lambda n, a, w: [
        n,
        a,
        w + LATER,
        w,
        w + DAY,
    ],
    "Ticket ID,Agent,Closed at,Status changed to Resolved,Resolve by": lambda n, a, w: [
        n,
        a,
        w + LATER,
        w,
        w + DAY,
    ],
    "Ticket ID,Agent,Ticket solved - Date,Ticket solved - Timestamp": lambda n, a, w: [n, a, w.date(), w],
    "Ticket ID,Agent,Resolved date,Resolved time": lambda n, a, w: [n, a, w.date(), w.time()],
    "Ticket ID,Agent,Resolved,Closed date": lambda n, a, w: [n, a, None, w],
    "Ticket ID,Agent,Resolved at,Closed": lambda n, a, w: [n, a, w, n % 2],
}


@pytest.mark.parametrize("headings", EXPORTS)
def test_known_exports_need_no_option(daily, headings):
    result = daily([headings.split(","), *(EXPORTS[headings](*ticket) for ticket in TICKETS)])
    assert (counts(result), codes(result)) == (EXPECTED, USUAL)


@pytest.mark.parametrize(
    "write",
    [
        lambda when: int(when.replace(tzinfo=dt.UTC).timestamp()),
        lambda when: int(when.replace(tzinfo=dt.UTC).timestamp() * 1000),
        lambda when: f"{when:%y%m%d}",
        lambda when: f"{when:%Y%m%d%H%M%S}",
        lambda when: f"{when} America/Argentina/Buenos_Aires",
        lambda when: f"{when:%Y-%m-%dT%H:%M}+01:00[Europe/Paris]",
        lambda when: f"{when:%a %b %d %Y %H:%M:%S} GMT+0100 (Central European Standard Time)",
        lambda when: f"{when:%a %b %d %H:%M:%S} CET 2026",
        lambda when: f"{when} Pacific Standard Time",
        lambda when: f"{when:%d.%m.%Y %H.%M.%S}",
        lambda when: f"{when:%d/%m/%Y %Hh%M}",
        lambda when: f"{when:%H:%M %d/%m/%Y}",
    ],
)
def test_a_moment_however_it_is_written(daily, write):
    assert counts(daily(stamped(write))) == EXPECTED


def in_zones(*names):
    zones = [ZoneInfo(name) for name in names]
    return stamped(
        lambda when: when.replace(tzinfo=dt.UTC).astimezone(zones[when.hour % len(zones)]).isoformat()
    )


def test_mixed_offsets_are_a_question_that_a_time_zone_settles(daily):
    rows = in_zones("Australia/Sydney", "UTC", "Asia/Kolkata")
    with pytest.raises(InputError, match=r"different UTC offsets .*--time-zone"):
        daily(rows)
    assert counts(daily(rows, time_zone="Europe/London")) == EXPECTED
    # Adelaide is 10:30 ahead in March, so of 09:15 to 14:15 UTC only the last is past midnight.
    assert counts(daily(rows, time_zone="Australia/Adelaide"))[0] == (march(10), 3, 5)
    with pytest.raises(InputError, match='no time zone called "Mars"'):
        daily(rows, time_zone="Mars")


def test_summer_time_is_one_zone(daily):
    result = daily(stamped(lambda when: f"{when}{'-05:00' if when.day < 15 else '-04:00'}"))
    assert (counts(result), codes(result)) == (EXPECTED, USUAL)


def test_a_zone_in_the_heading_or_in_a_column_of_times(daily):
    early = [(number, agent, when - dt.timedelta(hours=11)) for number, agent, when in TICKETS]
    assert counts(daily([[*HEAD[:2], "Resolved (UTC)"], *early], time_zone="UTC+11")) == EXPECTED
    split = [[*HEAD[:2], "Solved date (UTC)", "Time"], *([n, a, w.date(), w.time()] for n, a, w in early)]
    assert counts(daily(split, time_zone="Australia/Sydney")) == EXPECTED
    assert "no_zone" in codes(daily([HEAD, *TICKETS], time_zone="Asia/Tokyo"))


@pytest.mark.parametrize(
    ("heading", "done", "undone"),
    [
        ("Resolved", "Y", "N"),
        ("Resolved (Y/N)", "yes", ""),
        ("Is solved?", 1, 0),
        ("Status", "Closed - Resolved", "Waiting on customer"),
        ("Resolved?", "Resolved", "Unresolved"),
        ("Current status", "Done", "Open"),
        ("State", "Solved", "Not resolved"),
        ("Estado", "Resuelto", "Cancelado"),
    ],
)
def test_only_what_a_column_says_is_resolved_counts(daily, heading, done, undone):
    rows = [["Call Id", "Agent", "Date", heading], *([*ticket, done] for ticket in TICKETS)]
    result = daily([*rows, [1, "Agent D", march(10), undone]])
    assert (counts(result), result.left_out) == (EXPECTED, {"not resolved": [62]})
    assert "unresolved_tickets" in codes(result)


def test_a_status_that_we_do_not_know_is_named_where_the_date_proves_nothing(daily):
    assert "unknown_status" in codes(
        daily([["Agent", "Date", "Status"], *([a, w, "Tier 2"] for _, a, w in TICKETS)])
    )


@pytest.mark.parametrize(
    "placeholder", ["?", "N/A", "(blank)", "Pending", "0", "0000-00-00 00:00:00", "1900-01-01", "9999-12-31"]
)
def test_ways_of_saying_not_yet(daily, placeholder):
    result = daily([HEAD, *TICKETS, [1, "Agent D", placeholder]])
    assert (counts(result), result.left_out) == (EXPECTED, {"not resolved": [62]})


@pytest.mark.parametrize(
    "placeholder", ["?", "---", "Unknown", "(empty)", "Nobody", "Nicht zugewiesen", "Sin asignar"]
)
def test_ways_of_saying_nobody(daily, placeholder):
    result = daily([HEAD, [1, placeholder, TICKETS[0][2]], *TICKETS[1:]])
    assert (counts(result), "tickets_without_agent" in codes(result)) == (EXPECTED, True)


@pytest.mark.parametrize("heading", ["Solved tickets", "Resolved", "Count", "Tickets"])
def test_a_column_of_counts(daily, heading):
    rows = [
        [march(day), *cells]
        for day in range(10, 20)
        for cells in zip([*"ABCD", "Total"], (1, 2, 3, 0, 6), strict=True)
    ]
    result = daily([["Date", "Assignee name", heading], *rows])
    assert (counts(result), result.tickets_counted) == (EXPECTED, 60)


def test_counts_beside_ticket_numbers_are_named(daily):
    assert "unused_counts" in codes(daily([[*HEAD, "Solved tickets"], *([*ticket, 2] for ticket in TICKETS)]))


def grouped(headings, key, cells):
    rows, last = [headings], None
    for ticket in sorted(TICKETS, key=key):
        rows += cells(ticket, key(ticket), last)
        last = key(ticket)
    return rows


@pytest.mark.parametrize(
    "rows",
    [
        grouped(
            ["Case Owner ↑", "Case Number", "Date/Time Closed"],
            lambda t: t[1],
            lambda t, key, last: (
                [["Subtotal", 20]] * (last not in (None, key)) + [[key if key != last else None, t[0], t[2]]]
            ),
        ),
        grouped(
            ["Case Owner", "Case Number", "Date/Time Closed"],
            lambda t: t[1],
            lambda t, key, last: [[f"Owner: {key} (20)"]] * (key != last) + [[None, t[0], t[2]]],
        ),
        grouped(
            ["Case Number", "Date/Time Closed"],
            lambda t: t[1],
            lambda t, key, last: [[f"Case Owner: {key} (20 records)"]] * (key != last) + [[t[0], t[2]]],
        ),
        grouped(
            ["Solved date", "Agent", "Ticket ID"],
            lambda t: (t[2].date(), t[1]),
            lambda t, key, last: [
                [None if last and key[0] == last[0] else key[0], None if key == last else key[1], t[0]]
            ],
        ),
    ],
)
def test_a_grouped_report(daily, rows):
    result = daily(rows)
    assert (counts(result), codes(result)) == (EXPECTED, USUAL)


def test_tickets_that_really_have_no_agent_are_not_given_the_one_above(daily):
    rows = [
        ["Agent", *HEAD[::2]],
        *([agent if n % 6 in (5, 0) else None, n, when] for n, agent, when in TICKETS),
    ]
    assert "40 tickets with no agent" in daily(rows).notices[-1].message


def test_dates_that_excel_swapped_throughout(tmp_path):
    rows = [HEAD, *([n, a, w.replace(month=w.day, day=3)] for n, a, w in TICKETS[:18])]
    path = write_book(tmp_path / "a.xlsx", rows)
    with pytest.raises(InputError, match="day and month look swapped"):
        daily_history(path)
    assert len(daily_history(path, date_order="ymd").table.rows) == 3


def test_unknown_headings_are_quoted_from_their_own_row_and_separator(tmp_path):
    rows = [
        ["Nr.", "Wie", "Klaar", "Toestand", "Notitie"],
        *([*t, "Closed", "a;b\nc;d\ne;f;g"] for t in TICKETS),
    ]
    with pytest.raises(InputError, match=r'row 1: none of "Nr.", "Wie", "Klaar"'):
        daily_history(write_text(tmp_path / "a.csv", rows))


ROTA = [(march(day), name) for day in range(10, 20) for name in ("Ann", "Bo", "Cy")]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([["Date", "Name", "Hours"], *([*row, 8] for row in ROTA)], {"shift_hours": 8}),
        ([["Date", "Agent", "FTE"], *([*row, 1] for row in ROTA)], {}),
        ([["Date", "Employee", "Shift"], *([*row, "Early"] for row in ROTA), [march(10), "Di", "Sick"]], {}),
        (
            [
                ["Name", *map(march, range(10, 20))],
                *([name, *["09:00-17:00"] * 10] for name in ("Ann", "Bo", "Cy")),
                ["Di", *["off"] * 10],
            ],
            {"shift_hours": 8},
        ),
    ],
)
def test_headcounts_with_a_row_for_each_agent(daily, rows, options):
    assert counts(daily([HEAD[::2], *(t[::2] for t in TICKETS)], headcounts=rows, **options)) == EXPECTED


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Date", "Agents"], *([date, 1] for date, _ in ROTA)], "several rows for most days"),
        ([["Date", "Site", "Agents"], *([*row, 4] for row in ROTA)], '"Site" .* tells apart'),
    ],
)
def test_other_repeated_headcounts_are_a_question(daily, rows, message):
    with pytest.raises(InputError, match=message):
        daily([HEAD, *TICKETS], headcounts=rows)
