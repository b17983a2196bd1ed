"""One history written out in the layouts that planners keep. The days given are what must come back."""

import datetime as dt
import itertools
import random

QUEUES = ("Billing", "Tech")
AMOUNTS = ["Agents", "Resolved", "Target"]


def made_up(seed=1, length=16, start=dt.date(2026, 3, 23)):
    """Each queue's days as [date, agents, resolved, target]."""
    draw = random.Random(seed).randint
    days = {}
    for queue in QUEUES:
        sizes = [draw(4, 12) for _ in range(length)]
        days[queue] = [
            [start + dt.timedelta(step), agents, agents * 50 + draw(-40, 40), agents * 50 + 10 * draw(-4, 4)]
            for step, agents in enumerate(sizes)
        ]
    return days


def sums(days):
    return [sum(day[column] for day in days) for column in (1, 2, 3)]


def shares(total, people):
    """Uneven whole parts that add up."""
    parts = [total // people + (person % 2 * 2 - 1) * 3 for person in range(people - 1)]
    return [*parts, total - sum(parts)]


def weeks(days):
    return [days[start : start + 7] for start in range(0, len(days), 7)]


def across(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def _agents(days):
    for date, agents, resolved, target in days:
        for person, (done, asked) in enumerate(
            zip(shares(resolved, agents), shares(target, agents), strict=True)
        ):
            yield date, person, done, asked, target


def _name(person):
    return f"Surname {chr(65 + person)}"


def _subtotals(label):
    def layout(days):
        blocks = ([*week, [label(week), *sums(week)]] if len(week) > 1 else week for week in weeks(days))
        return [["Date", *AMOUNTS], *itertools.chain(*blocks)]

    return layout


def _pivot_by_month(days):
    rows = [["Row Labels", *(f"Sum of {name}" for name in AMOUNTS)], [days[0][0].year, *sums(days)]]
    for month, own in itertools.groupby(days, lambda day: f"{day[0]:%b}"):
        own = list(own)
        rows += [[month, *sums(own)], *own]
    return [*rows, ["Grand Total", *sums(days)]]


def _pivot_of_agents(days):
    rows = [["Row Labels", "Sum of Handled", "Sum of Target"]]
    for day in days:
        rows += [[day[0], *day[2:]], *([_name(p), done, asked] for _, p, done, asked, _ in _agents([day]))]
    return rows


def _agents_with_day_totals(days):
    rows = [["Date", "Agent", "Handled", "Target"]]
    for day in days:
        rows += [[None if p else date, _name(p), done, None] for date, p, done, *_ in _agents([day])]
        rows.append([None, "Total", *day[2:]])
    return rows


ONE_QUEUE = {
    "merged heading with a total": lambda days: [
        ["Date", "Agents", None, None, "Resolved", "Target"],
        [None, "Full-time", "Part-time", "Total", None, None],
        *([date, agents - 1, 1, agents, *rest] for date, agents, *rest in days),
    ],
    "merged headings over plan and actual": lambda days: [
        [None, "Staff", None, "E-mails", None],
        ["Date", "Planned", "Actual", "Target", "Actual"],
        *([date, agents + 2, agents, target, resolved] for date, agents, resolved, target in days),
    ],
    "plan and actual over the headings": lambda days: [
        [None, "Plan", None, "Actual", None],
        ["Date", "Agents", "Target", "Agents", "Resolved"],
        *([date, agents + 2, target, agents, resolved] for date, agents, resolved, target in days),
    ],
    "merged heading written out in each cell": lambda days: [
        ["Date", "Agents", "Resolved", "Resolved", "Resolved", "Target"],
        ["Date", "Agents", "Email", "Phone", "Total", "Target"],
        *([date, agents, resolved - 9, 9, resolved, target] for date, agents, resolved, target in days),
    ],
    "merged heading over the rota, the sick and those at work": lambda days: [
        ["Date", "Agents", None, None, "Resolved", "Target"],
        [],
        [None, "Rostered", "Sick", "Actual", None, None],
        *([date, agents + 1, 1, agents, *rest] for date, agents, *rest in days),
    ],
    "one merged heading above a full row": lambda days: [
        [None, "Agents", None, None, None],
        ["Date", "Home", "All", "Resolved", "Target"],
        *([date, 1, *rest] for date, *rest in days),
    ],
    "pivot with years, and days that have none": lambda days: [
        ["Row Labels", *AMOUNTS],
        *(
            row
            for year in sorted({day[0].year for day in days})
            for row in ([year], *([f"{day[0]:%d-%b}", *day[1:]] for day in days if day[0].year == year))
        ),
    ],
    "Unix times": lambda days: [
        ["Timestamp", *AMOUNTS],
        *([(date - dt.date(1970, 1, 1)).days * 86_400, *rest] for date, *rest in days),
    ],
    "totals above their days": lambda days: [
        ["Date", *AMOUNTS],
        *(row for week in (days[:7], days[7:]) for row in ([week[0][0], *sums(week)], *week)),
    ],
    "an average under the last date": lambda days: [
        ["Date", *AMOUNTS, "Kind"],
        *days,
        [days[-1][0], 8, 400, 401, "Average"],
    ],
    "a row of units": lambda days: [["Date", *AMOUNTS], [None, "(FTE)", "e-mails", "e-mails"], *days],
    "a note above the headings": lambda days: [["Team:", "North"], ["Date", *AMOUNTS], *days],
    "a title with two dates": lambda days: [["Period", days[0][0], days[-1][0]], ["Date", *AMOUNTS], *days],
    "German": lambda days: [["Tag", "Anzahl Mitarbeiter", "Bearbeitete Fälle", "Soll"], *days],
    "Spanish": lambda days: [["Día", "Número de agentes", "Casos resueltos", "Objetivo diario"], *days],
    "French": lambda days: [["Jour", "Nombre d'agents", "Tickets traités", "Objectif"], *days],
    "Portuguese": lambda days: [["Data", "Atendentes", "Chamados resolvidos", "Meta"], *days],
    "dates across": lambda days: across([["Date", *AMOUNTS], *days]),
    "dates across, with a title, a total and other rows": lambda days: [
        ["Daily targets"],
        *across([[None, *AMOUNTS, "AHT"], *([*day, 310] for day in days), ["Total", *sums(days), None]]),
    ],
    "dates across, with units": lambda days: across([["KPI", *AMOUNTS], ["Unit", "FTE", "#", "#"], *days]),
    "dates across, a week at a time": lambda days: [
        row for week in (days[:7], days[7:]) for row in (*across([[None, *AMOUNTS], *week]), [])
    ],
    "dates merged across their three columns": lambda days: [
        [None, *(cell for day in days for cell in (day[0], None, None))],
        [None, *AMOUNTS * len(days)],
        ["North", *(cell for day in days for cell in day[1:])],
    ],
    "pivot by month": _pivot_by_month,
    "subtotals with no label": _subtotals(lambda week: None),
    "subtotals in words of their own": _subtotals(lambda week: f"w/c {week[0][0]:%d %b}"),
    "subtotals in French": _subtotals(lambda week: "Sous-total"),
    "subtotals under the week's last date": _subtotals(lambda week: week[-1][0]),
    "agents, with the day's target": lambda days: [
        ["Date", "Agent", "Handled", "Target"],
        *([date, _name(p), done, target] for date, p, done, _, target in _agents(days)),
    ],
    "agents, with their own targets, by agent": lambda days: [
        ["Employee name", "Date", "Solved tickets", "Goal"],
        *sorted([_name(p), date, done, asked] for date, p, done, asked, _ in _agents(days)),
    ],
    "agents by their numbers": lambda days: [
        ["Date", "Agent", "Handled", "Target"],
        *([date, p + 1, done, target] for date, p, done, _, target in _agents(days)),
    ],
    "agents by number and name, with their share": lambda days: [
        ["Date", "Agent no.", "Name", "FTE", "Handled", "Target"],
        *(
            [date, 4700 + p, "Sam", 1, done, None if p else target]
            for date, p, done, _, target in _agents(days)
        ),
    ],
    "agents, some of them off": lambda days: [
        ["Date", "Mitarbeiter", "Stunden", "Erledigt", "Ziel"],
        *([date, _name(p), "7:30", done, target] for date, p, done, _, target in _agents(days)),
        *([day[0], "Surname Z", "krank", "-", day[3]] for day in days),
    ],
    "agents under merged dates, with the target on the total": _agents_with_day_totals,
    "agents in a compact pivot": _pivot_of_agents,
}


def _by_date(queues):
    return [list(zip(queues, days, strict=True)) for days in zip(*queues.values(), strict=True)]


def _day_total(day):
    return sums([own for _, own in day])


SEVERAL_QUEUES = {
    "merged dates": lambda queues: [
        ["Date", "Queue", *AMOUNTS],
        *([None if n else own[0], q, *own[1:]] for day in _by_date(queues) for n, (q, own) in enumerate(day)),
    ],
    "merged queues, with their totals": lambda queues: [
        ["Queue", "Date", *AMOUNTS],
        *(
            row
            for q, days in queues.items()
            for row in (
                *([None if n else q, *day] for n, day in enumerate(days)),
                [f"{q} Total", None, *sums(days)],
            )
        ),
    ],
    "outline pivot": lambda queues: [
        ["Date", "Queue", *AMOUNTS],
        *(
            row
            for day in _by_date(queues)
            for row in ([day[0][1][0], None, *_day_total(day)], *([None, q, *own[1:]] for q, own in day))
        ),
    ],
    "compact pivot, queue first": lambda queues: [
        ["Row Labels", *AMOUNTS],
        *(row for q, days in queues.items() for row in ([q, *sums(days)], *days)),
    ],
    "compact pivot, date first": lambda queues: [
        ["Row Labels", *AMOUNTS],
        *(
            row
            for day in _by_date(queues)
            for row in ([day[0][1][0], *_day_total(day)], *([q, *own[1:]] for q, own in day))
        ),
    ],
    "a section for each": lambda queues: [
        row for q, days in queues.items() for row in ([f"Queue: {q}"], ["Date", *AMOUNTS], *days, [])
    ],
    "a queue that is the whole centre": lambda queues: [
        ["Date", "Queue", *AMOUNTS],
        *([own[0], q, *own[1:]] for day in _by_date(queues) for q, own in day),
        *([day[0][1][0], "Centre", *_day_total(day)] for day in _by_date(queues)),
    ],
    "side by side": lambda queues: [
        [None, *(cell for q in queues for cell in (q, None, None))],
        ["Date", *AMOUNTS * len(queues)],
        *([day[0][1][0], *(cell for _, own in day for cell in own[1:])] for day in _by_date(queues)),
    ],
    "dates across, queues merged": lambda queues: [
        ["Queue", "Measure", *(day[0] for day in queues[QUEUES[0]])],
        *(
            [None if n else q, *row]
            for q, days in queues.items()
            for n, row in enumerate(across([["", *AMOUNTS], *days])[1:])
        ),
    ],
    "dates across, a section for each": lambda queues: [
        [None, *(day[0] for day in queues[QUEUES[0]])],
        *(row for q, days in queues.items() for row in ([q], *across([["", *AMOUNTS], *days])[1:])),
    ],
    "agents in teams": lambda queues: [
        ["Date", "Team", "Agent ID", "Handled", "Target"],
        *(
            [date, q, f"{q[0]}{p}", done, target]
            for q, days in queues.items()
            for date, p, done, _, target in _agents(days)
        ),
    ],
}
