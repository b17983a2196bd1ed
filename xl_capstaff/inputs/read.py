"""Reading a history or targets from a file or a DataFrame."""

from typing import Unpack

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.keywords import spelt_out
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.inputs.layout.headings import HISTORY, HISTORY_WITHOUT_TARGETS, TARGETS
from xl_capstaff.inputs.layout.sources import open_grid
from xl_capstaff.inputs.read_options import READING, FileKeywords, ReadKeywords, ReadOptions, Source


@spelt_out(READING)
def read_history(source: Source, **options: Unpack[ReadKeywords]) -> History:
    """Past days. The result's `left_out` lists each row that was not used, and `notices` what to know.

    The options are needed only where the data does not settle the matter, and an error then names the one.

    Args:
        source: A CSV file, a workbook (xlsx, xlsm, xls, xlsb, ods) or a pandas DataFrame.
        {options}

    >>> import pandas as pd
    >>> read_history(pd.DataFrame({"agents": [20, 22], "resolved": [990, 1100], "target": [1000, 1100]}))
    <History of 2 days>
    """
    return history_from_source(source, ReadOptions(**options))


@spelt_out(READING)
def read_targets(source: Source, **options: Unpack[FileKeywords]) -> Targets:
    """The days to plan, in the order given.

    Args:
        source: A CSV file, a workbook or a pandas DataFrame.
        {options}

    >>> import pandas as pd
    >>> read_targets(pd.DataFrame({"date": ["2026-04-02", "2026-04-03"], "target": [1000, 0]}))
    <Targets of 2 days>
    """
    if options.get("shift_hours") is not None:
        raise InputError("Targets have no agent-hours for shift_hours to divide.", "Leave it out.")
    return targets_from_source(source, ReadOptions(**options))


def history_from_source(source: Source, options: ReadOptions, targets: Targets | None = None) -> History:
    """`targets` are for a history that has none of its own."""
    targets = targets or past_targets(options)
    with open_grid(source, HISTORY if targets is None else HISTORY_WITHOUT_TARGETS, options) as grid:
        return history_from_grid(grid, options, headed=True, targets=targets)


def past_targets(options: ReadOptions) -> Targets | None:
    given = options.past_targets
    if isinstance(given, Targets | None):
        return given
    return targets_from_source(given, options.for_other_file(None, None))


def targets_from_source(source: Source, options: ReadOptions) -> Targets:
    with open_grid(source, TARGETS, options) as grid:
        return targets_from_grid(grid, options)
