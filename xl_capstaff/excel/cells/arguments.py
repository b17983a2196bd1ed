"""What each argument means, in every function that takes it. Excel shows 255 characters of each help."""

from collections.abc import Callable
from dataclasses import dataclass

from xl_capstaff.base.history import History
from xl_capstaff.base.wording import listed
from xl_capstaff.estimation.registry import DEFAULT_MODEL, MODELS
from xl_capstaff.excel.cells.cell_by_cell import read_amounts
from xl_capstaff.excel.cells.own_headings import read_headings
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import history_in
from xl_capstaff.excel.cells.single_values import one_name, one_number, one_value


@dataclass(frozen=True)
class Meaning:
    """`read` turns the cells into the value that the function takes, given the argument's name."""

    help: str
    read: Callable[[Cells, str], object] = one_value
    is_range: bool = False


def _history(cells: Cells, name: str) -> History:
    if cells.is_single:
        # A formula such as FILTER fails with one error in place of all its rows.
        one_value(cells, name)
    return history_in(cells)


MEANINGS = {
    "history": Meaning(
        "Past days, with their heading row: agents, resolved and target, and date, queue or exclude if you "
        "have them. Or three bare columns: agents, resolved, target.",
        _history,
        is_range=True,
    ),
    "targets": Meaning(
        "The client's target for a day, or a range of them. A blank stays blank, and 0 is a closed day.",
        lambda cells, _: read_amounts(cells, "target"),
        is_range=True,
    ),
    "agents": Meaning(
        "A number of agents, or a range with one for each target.", read_amounts, is_range=True
    ),
    "mu": Meaning("What one agent can handle in a day, on average, as CAPSTAFF_MU gives it.", one_number),
    "sigma": Meaning("How much one agent's day varies, as CAPSTAFF_SIGMA gives it.", one_number),
    "service_level": Meaning("The chance you want that capacity reaches the floor. 95% if left out."),
    "lower": Meaning("The floor, as a share of the target: less is penalised. 90% if left out."),
    "upper": Meaning("The cap, as a share of the target: more is not paid for. 110% if left out."),
    "model": Meaning(f"{listed(list(MODELS), len(MODELS), 'or')}, in quotes. {DEFAULT_MODEL} if left out."),
    "shrinkage": Meaning("The share of rostered agents who are away on a day. 0% if left out."),
    "window": Meaning("Use only this many of the latest calendar days. Every day if left out."),
    "queue": Meaning("The one queue to use, where the history has a queue column.", one_name),
    "epsilon": Meaning(
        "For the censored model: output this close to the cap, as a share of the target, counts as having "
        "reached it. 5% if left out."
    ),
    "left": Meaning(
        "For the double_truncated model: the share of the target below which output never falls. "
        "The lowest seen if left out."
    ),
    "effects": Meaning(
        "For the truncated and speedup models: weekday, month or both, in quotes, to let capacity differ by "
        "them. Needs dates. None if left out."
    ),
    "speedup_share": Meaning(
        "For the speedup and all_or_nothing models: the share of the speed-up to count on. 0% if left out."
    ),
    "objective": Meaning(
        '"service level", or "profit", which needs the three prices. The first if left out.'
    ),
    "headings": Meaning(
        "A row of headings above the formula. The result is then only those columns, with no heading row and "
        "no warnings, so keep CAPSTAFF_CHECK in sight.",
        read_headings,
    ),
    "revenue": Meaning("What the client pays for an item, up to the cap.", one_number),
    "penalty": Meaning("What you pay for each item short of the floor.", one_number),
    "agent_cost": Meaning("What one agent costs for a day.", one_number),
}
