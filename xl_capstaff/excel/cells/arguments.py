"""What each argument means, in every function that takes it. Excel shows 255 characters of each help."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History
from xl_capstaff.base.wording import joined, listed, quoted
from xl_capstaff.estimation.registry import DEFAULT_MODEL, MODELS
from xl_capstaff.excel.cells.cell_by_cell import read_amounts
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import history_in
from xl_capstaff.excel.cells.single_values import one_name, one_number, one_value
from xl_capstaff.excel.cells.spills import read_headings
from xl_capstaff.loading.small_tables import TABLES
from xl_capstaff.planning.setting_rules import Setting
from xl_capstaff.planning.settings import DECLARED


@dataclass(frozen=True)
class Meaning:
    """`read` turns the cells into the value that the function takes, given the argument's name."""

    help: str
    read: Callable[[Cells, str], object] = one_value
    is_range: bool = False


def _history(cells: Cells, name: str) -> History:
    return history_in(as_table(cells, name))


def as_table(cells: Cells, name: str) -> Cells:
    if cells.is_single:
        # A formula such as FILTER fails with one error in place of all its rows.
        one_value(cells, name)
    return cells


def table_among(*names: str) -> Meaning:
    choices = listed([f'"{name}"' for name in names], joiner="or")
    return Meaning(f"Which table: {choices}. The first if left out.", partial(_one_of, names, choices))


def _one_of(names: Sequence[str], choices: str, cells: Cells, name: str) -> str:
    value = one_value(cells, name)
    if str(value).lower() not in names:
        raise InputError(f"{name} must be {choices}, not {quoted(value)}.")
    return str(value).lower()


def meaning_of(setting: Setting) -> Meaning:
    choices = f"In quotes: {listed(setting.choices, 99, 'or')}." if setting.choices else ""
    usual = (
        ""
        if setting.is_amount and setting.default is None
        else f"If left out: {setting.shown(setting.default)}."
    )
    return Meaning(joined(setting.help, choices, usual), one_number if setting.is_amount else one_value)


MEANINGS = {key: meaning_of(setting) for key, setting in DECLARED.items()} | {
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
    "queue": Meaning("The one queue to use, where the history has a queue column.", one_name),
    **{key: Meaning(table.help, as_table, is_range=True) for key, table in TABLES.items()},
    "headings": Meaning(
        "A row of headings above the formula. The result is then only those columns, with no heading row and "
        "no warnings, so keep CAPSTAFF_CHECK in sight.",
        read_headings,
    ),
}
EVERY_DAY = meaning_of(replace(DECLARED["window"], default=None))
ONE_MODEL = meaning_of(
    replace(DECLARED["model"], default=DEFAULT_MODEL, help="The model to fit.", choices=(*MODELS,))
)
MODEL_OPTIONS = ("epsilon", "left", "effects")
PROFIT_OPTIONS = ("objective", "revenue", "penalty", "agent_cost")
