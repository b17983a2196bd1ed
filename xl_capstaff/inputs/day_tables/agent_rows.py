"""A row for each agent and day, added up to a row for each day. Nothing that comes out names anyone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xl_capstaff.base.amounts import Bools, Floats, Ints
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import counted, rounded
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.grid import BadCell, Cell, filled_cells, locate
from xl_capstaff.inputs.layout.listing import Listing
from xl_capstaff.inputs.values.labels import (
    is_total_name,
    person_in,
    says,
    says_average,
    says_nothing,
    says_yes,
)
from xl_capstaff.inputs.values.numbers import is_number


@dataclass(frozen=True)
class _Groups:
    """Which rows belong together: `of` has each row's group, and `firsts` each group's first row."""

    of: Ints
    firsts: Ints

    @classmethod
    def by(cls, keys: Sequence[object]) -> "_Groups":
        known: dict[object, int] = {}
        groups = np.array([known.setdefault(key, len(known)) for key in keys], np.int64)
        return cls(groups, np.unique(groups, return_index=True)[1].astype(np.int64))

    def count(self, which: Bools) -> Floats:
        return np.bincount(self.of, which, len(self.firsts)).astype(float)

    def sum(self, values: Floats) -> Floats:
        """NaN where they are all blank."""
        sums = np.bincount(self.of, np.nan_to_num(values), len(self.firsts))
        return np.where(self.count(~np.isnan(values)) > 0, sums, np.nan)

    def most(self, values: Floats) -> Floats:
        most = np.full(len(self.firsts), np.nan)
        np.fmax.at(most, self.of, values)
        return most


def blank_absences(listing: Listing, amounts: Sequence[str]) -> None:
    """A rota has "off", "sick" or a dash in place of an agent's numbers, and a tick for one at work."""
    for name in amounts:
        cells = listing.columns[name].cells
        meant: dict[Cell, Cell] = {
            cell: None for cell in set(cells) if says_nothing(cell) or says(cell, "cell.absent")
        }
        meant |= {
            cell: 1 for cell in set(cells) if name == "agents" and says_yes(cell) and not is_number(cell)
        }
        listing.put(name, [meant.get(cell, cell) for cell in cells])


def added_up(rows: Days) -> Days:
    """Each day has the number of its first row."""
    listing = rows.listing
    if not len(rows.rows):
        return replace(rows, amounts={"agents": np.zeros(0), **rows.amounts})
    if rows.dates is None:
        raise InputError(
            f"{listing.grid.source or 'The data'} has a row for each agent, but no dates. Add them."
        )
    rows = _without_copies(rows.without(np.isnat(rows.dates), "no numbers", by_rule=False))
    groups = _Groups.by(rows.labels())
    days, people = rows.take(groups.firsts), _people(rows)
    is_total = _totals(rows, groups, people)
    rows.without(is_total, "total", by_rule=False)
    own = {name: np.where(is_total, np.nan, values) for name, values in rows.amounts.items()}
    days.amounts = {name: groups.sum(values) for name, values in own.items()}
    listing.did("The rows of each day's agents were added up.")
    if "agents" in listing.header.form.names:
        people = [None if total else person for person, total in zip(people, is_total, strict=True)]
        days.amounts["agents"] = _agents(rows, groups, people, own)
    if "target" in own:
        # A report may give the day's target on its total alone.
        is_sum = is_total & ~np.array([says_average(cell) for cell in rows.cells("agent")], bool)
        on_total = groups.most(np.where(is_sum, rows.amounts["target"], np.nan))
        days.amounts["target"] = np.where(
            np.isnan(on_total), _targets(rows, days, groups, own["target"]), on_total
        )
    _notice_partly_excluded(days)
    return days


def _people(rows: Days) -> list[str | None]:
    cells = rows.cells("agent")
    if broken := next((cell for cell in cells if isinstance(cell, BadCell)), None):
        raise rows.listing.columns["agent"].refusal(broken, "")
    names = {cell: person_in(cell) for cell in set(cells)}
    return [names[cell] for cell in cells]


def _without_copies(rows: Days) -> Days:
    """Two exports that overlap repeat rows whole. An agent's other rows are parts of the day."""
    keys = list(zip(rows.labels(), _people(rows), strict=True))
    if len(set(keys)) == len(keys):
        return rows
    groups = _Groups.by([(key, *map(str, row)) for key, row in zip(keys, rows.whole_rows(), strict=True)])
    copies = groups.firsts[groups.of] != np.arange(len(keys))
    if (parts := len(groups.firsts) - len(set(keys))) > len(keys) / 10:
        # Where an agent often has several rows, two of them can be equal by chance.
        parts, copies = len(keys) - len(set(keys)), np.zeros_like(copies)
    if parts:
        rows.listing.notice(
            "repeated_agents",
            "An agent's rows for one day were added up, as parts of it; that took in "
            f"{counted(parts, 'more row')}. "
            "If they are corrections, or each repeats the day's hours, keep one row for each agent and day.",
        )
    if copies.any():
        rows.listing.notice(
            "copied_rows",
            f"Left out {counted(int(copies.sum()), 'row')} with the same cells as an earlier one: "
            f"{rows.name(copies)}.",
        )
    return rows.without(copies, "copy of an earlier row", by_rule=False)


def _totals(rows: Days, groups: _Groups, people: Sequence[str | None]) -> Bools:
    """Those that say so, and those of a name, or of no name, that always has half of its day's amount."""
    cells = rows.cells("agent")
    labels = {cell for cell in set(cells) if is_total_name(cell)}
    is_total = np.array([cell in labels for cell in cells], bool)
    if rows.amounts:
        values = np.nan_to_num(rows.amounts.get("resolved", next(iter(rows.amounts.values())))) * ~is_total
        names, counts = _Groups.by(people), values > 0
        is_half = counts & np.isclose(2 * values, groups.sum(values)[groups.of])
        among_several = names.count(is_half & (groups.count(counts)[groups.of] > 2)) > 1
        is_total |= (among_several & (names.count(is_half) == names.count(counts)))[names.of]
    return is_total


def _agents(rows: Days, groups: _Groups, people: Sequence[str | None], amounts: dict[str, Floats]) -> Floats:
    """Those at work: by their hours or their share where the rows give one, and otherwise by their output."""
    listing, named = rows.listing, np.array([person is not None for person in people], bool)
    shares, resolved = amounts.get("agents"), amounts.get("resolved")
    has_output = np.zeros(len(named), bool) if resolved is None else resolved > 0
    at_work = named & (shares > 0 if shares is not None else has_output if resolved is not None else named)
    if (at_work & ~has_output).any():
        is_away = [any(says(cell, "cell.absent") for cell in filled_cells(row)) for row in rows.whole_rows()]
        if (away := at_work & ~has_output & is_away).any():
            listing.did(f"{counted(int(away.sum()), 'row')} marked off, sick or on leave did not count.")
            at_work &= ~away
    shifts = _Groups.by(list(zip(groups.of.tolist(), people, strict=True)))
    share = shifts.sum(np.where(at_work, 1 if shares is None else shares, 0))
    is_whole = shares is None or set(shares[at_work]) <= {1}
    agents = np.bincount(groups.of[shifts.firsts], np.sign(share) if is_whole else share).astype(float)
    said = shares if shares is not None else resolved
    if said is not None and (blank := named & np.isnan(said) & ~has_output & (agents > 0)[groups.of]).any():
        listing.did(f"An agent with no number was taken to be off ({counted(int(blank.sum()), 'row')}).")
    if resolved is None:
        return agents if shares is None else np.where(np.isnan(groups.sum(shares)), np.nan, agents)
    if (unowned := has_output & ~named).any():
        listing.notice(
            "tickets_without_agent",
            f"The output includes {rounded(resolved[unowned].sum())} with no agent, from row "
            f"{rows.rows[unowned][0]} on. If no person did that work, delete those rows, or agents will look "
            "faster than they are.",
        )
    idle = named & (resolved == 0) & (shifts.count(has_output) == 0)[shifts.of]
    if shares is None and idle.any():
        listing.notice(
            "idle_agents",
            f"An agent with an output of 0 was taken to be off that day: {rows.name(idle)}. "
            "If they were at work, add a column headed FTE, with 1 for a full day and 0 for a day off.",
        )
    if is_whole:
        _notice_shared(rows, people, at_work)
    # Output from someone who has no hours leaves the day's agents unknown.
    unknown = groups.count(named & has_output & (share == 0)[shifts.of]) > 0
    return np.where(unknown | ((agents == 0) & (groups.sum(resolved) != 0)), np.nan, agents)


def _notice_shared(rows: Days, people: Sequence[str | None], at_work: Bools) -> None:
    shifts = {
        (*key, person) for key, person, worked in zip(rows.labels(), people, at_work, strict=True) if worked
    }
    if shared := sum(count > 1 for count in Counter((date, person) for date, _, person in shifts).values()):
        rows.listing.notice(
            "shared_agents",
            f"{counted(shared, 'time')}, an agent worked in several queues on one day and was counted in "
            "full in each. That makes agents look slower than they are. Add a column headed FTE with their "
            "share.",
        )


def _targets(rows: Days, days: Days, groups: _Groups, targets: Floats) -> Floats:
    """A target on every agent's row is the day's or that agent's own, whichever the output is nearer to."""
    listing, one, summed = rows.listing, groups.most(targets), groups.sum(targets)
    if not (summed > one).any():
        return one
    differs = (targets > 0) & (targets < one[groups.of])
    output = days.amounts.get("resolved", np.zeros(len(one)))
    where = f"{listing.grid.source or 'The data'} has a target on each agent's row"
    if not (known := (output > 0) & (one > 0) & (summed > one)).any():
        if not differs.any() and len(set(one[one > 0])) > 1:
            raise InputError(
                f"{where}, the same for all on a day, which could be the day's or each agent's own.",
                "Keep one row for each day, with the whole team's target.",
            )
        listing.notice(
            "summed_targets", "The targets were taken as each agent's own, and added up for each day."
        )
        return summed

    def distance(done: Floats, asked: Floats) -> float:
        return abs(float(np.median(np.log(done[known] / asked[known]))))

    dates = _Groups.by(days.calendar())
    is_shared = len(dates.firsts) < len(one) and np.array_equal(
        dates.most(one)[dates.of], one, equal_nan=True
    )
    if is_shared and distance(dates.sum(output)[dates.of], one) < min(
        distance(output, one), distance(output, summed)
    ):
        raise InputError(
            f"{where} that seems to be for all the queues together.",
            "Give each queue its own, or give the queue column another heading to count them as one.",
            option='Or give --column queue="".',
        )
    if distance(output, summed) < distance(output, one):
        listing.did("The targets are each agent's own, and were added up.")
        return summed
    if differs.any():
        index = int(np.argmax(differs))
        raise InputError(
            f"{locate(listing.grid.source, int(rows.rows[index]))}: target is {targets[index]:g}, but "
            f"another row of that day has {one[groups.of[index]]:g}.",
            "Give every row of a day the same target.",
        )
    listing.did("The target is the whole day's, and was counted once.")
    return one


def _notice_partly_excluded(days: Days) -> None:
    excluded = {(row.date, row.queue) for row in days.listing.left_out if row.reason == "marked exclude"}
    if (partly := np.array([key in excluded for key in days.labels()], bool)).any():
        days.listing.notice(
            "partly_excluded",
            f"Only some agents' rows are marked exclude on {days.name(partly)}, so the rest of the day was "
            "used. To leave a day out, mark all its rows.",
        )
