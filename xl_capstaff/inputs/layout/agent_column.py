"""Telling a column that says who each agent is from one that says how many there were."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence

from xl_capstaff.inputs.grid import Cell
from xl_capstaff.inputs.layout.header import Header
from xl_capstaff.inputs.layout.headings import Match
from xl_capstaff.inputs.read_options import ReadOptions
from xl_capstaff.inputs.values.date_text import parse_date
from xl_capstaff.inputs.values.durations import hours_in, units_an_hour
from xl_capstaff.inputs.values.numbers import rough_number

# Overtime can make one person more than one full-time agent, but hardly more than this.
_MOST_OF_ONE = 1.75


def with_agents_told_apart(
    header: Header, cells: Mapping[int, Sequence[Cell]], options: ReadOptions
) -> dict[str, Sequence[int]]:
    """The header's positions, with "agent" kept only where there is a row for each agent and day."""
    positions = dict(header.positions)
    named, counts = positions.pop("agent", ()), positions.get("agents", ())
    if "date" not in positions or not (named or counts) or options.headings.get("agent") == "":
        return positions
    if options.headings.get("agent"):
        return positions | {"agent": named}
    if not named and not any(_holds_names(cells[p]) for p in counts):
        return positions
    keys = _days(cells[positions["date"][0]], cells[positions["queue"][0]] if "queue" in positions else None)
    if 4 * len(set(keys)) > 3 * len(keys):
        return positions

    def may_count(position: int) -> bool:
        return "agents" in header.form.recognise(header.texts[position])

    people = [
        p
        for p in dict.fromkeys([*named, *counts])
        if _holds_names(cells[p]) or (p in named and (not may_count(p) or are_agent_numbers(keys, cells[p])))
    ]
    counts = [p for p in counts if p not in people] or _lesser_counts(header, cells, people)
    is_guess = "agent" in header.loose and "agents" not in header.form.names
    sizes = [(cells[p], 1.0) for p in counts]
    sizes += [
        (cells[p], 24 / _MOST_OF_ONE * units_an_hour(header.texts[p])) for p in positions.get("hours", ())
    ]
    if not people or is_guess or not all(is_one_each(column, unit) for column, unit in sizes):
        return positions
    positions["agent"] = [max(people, key=lambda position: len(set(cells[position])))]
    positions["agents"] = counts
    return {name: found for name, found in positions.items() if found}


def are_agent_numbers(days: Sequence[object], cells: Sequence[Cell]) -> bool:
    """The same few whole numbers come back day after day, and seldom twice on one day."""
    pairs = [
        (day, number) for day, cell in zip(days, cells, strict=True) if (number := rough_number(cell)) > 0
    ]
    if len({day for day, _ in pairs}) < 2 or any(number % 1 for _, number in pairs):
        return False
    most_a_day = max(Counter(day for day, _ in set(pairs)).values())
    numbers = {number for _, number in pairs}
    return most_a_day > 1 and (len(numbers) <= 3 * most_a_day or min(numbers) >= 1000 or most_a_day > 5)


def is_one_each(cells: Sequence[Cell], unit: float = 1.0) -> bool:
    """Whether these agents, or hours, can be those of one person."""
    sizes = [size for cell in cells[:1000] if (size := hours_in(cell) or rough_number(cell)) > 0]
    return not sizes or sorted(sizes)[len(sizes) // 2] <= _MOST_OF_ONE * unit


def _holds_names(cells: Sequence[Cell]) -> bool:
    filled = list(itertools.islice((cell for cell in cells if cell is not None), 200))
    texts = [cell for cell in filled if isinstance(cell, str) and any(map(str.isalpha, cell))]
    return 2 * len(texts) > len(filled)


def _lesser_counts(header: Header, cells: Mapping[int, Sequence[Cell]], people: Sequence[int]) -> list[int]:
    """Columns of agents that gave way to a better heading, which then turned out to stand over names."""
    matches = {p: header.form.recognise(header.texts[p]).get("agents") for p in cells if p not in people}
    return [p for p, match in matches.items() if match is Match.OTHER]


def _days(dates: Sequence[Cell], queues: Sequence[Cell] | None) -> list[object]:
    """Each row's day and queue, where a blank stands for the one above."""
    parsed = {cell: parse_date(cell) or cell for cell in set(dates)}
    columns = ([parsed[cell] for cell in dates], queues or [None] * len(dates))
    filled = (itertools.accumulate(column, lambda above, cell: cell or above) for column in columns)
    return list(zip(*filled, strict=True))
