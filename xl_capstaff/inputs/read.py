"""Reading a history or targets from a file or a DataFrame."""

import os
from pathlib import Path

from xl_capstaff.base.history import History
from xl_capstaff.base.targets import Targets
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.targets_table import NoTargetsError, targets_from_grid
from xl_capstaff.inputs.layout.headings import HISTORY, TARGETS
from xl_capstaff.inputs.layout.sources import Source, has_sheet, open_grid
from xl_capstaff.inputs.read_options import Headings, ReadOptions


def read_history(
    source: Source,
    *,
    sheet: str | None = None,
    columns: Headings | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    shift_hours: float | None = None,
) -> History:
    """Past days, from a CSV file, a workbook (xlsx, xlsm, xls, xlsb, ods) or a pandas DataFrame.

    The options are needed only where the data does not settle the matter, and an error then names the one:

    - `sheet`: the workbook's tab.
    - `columns`: your heading for any of ours, like `{"agents": "On shift"}`; None to ignore that column.
    - `date_order`: "dmy", "mdy" or "ymd", for dates written like 01/02/26.
    - `decimal`: "." or ",", for numbers written like 1.234.
    - `encoding`: a text file's code page, like "cp1251".
    - `shift_hours`: the length of a shift, to turn a column of agent-hours into agents.

    The result's `left_out` lists each row that was not used, and `notices` what you should know.
    """
    return history_from_source(
        source, ReadOptions(sheet, columns, date_order, decimal, encoding, shift_hours)
    )


def read_targets(
    source: Source,
    *,
    sheet: str | None = None,
    columns: Headings | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Targets:
    """The days to plan, in the order given. Sources and options are those of `read_history`."""
    return targets_from_source(source, ReadOptions(sheet, columns, date_order, decimal, encoding))


def targets_beside(source: Source, history: History, options: ReadOptions) -> Targets | None:
    """The Targets sheet of the workbook that `history` came from, unless it has days to plan of its own."""
    if (
        history.upcoming
        or not isinstance(source, str | os.PathLike)
        or not has_sheet(Path(source), TARGETS.tab)
    ):
        return None
    try:
        targets = targets_from_source(source, options)
    except NoTargetsError:
        return None
    return None if targets.source == history.source else targets


def history_from_source(source: Source, options: ReadOptions) -> History:
    with open_grid(source, HISTORY, options) as grid:
        return history_from_grid(grid, options, headed=True)


def targets_from_source(source: Source, options: ReadOptions) -> Targets:
    with open_grid(source, TARGETS, options) as grid:
        return targets_from_grid(grid, options)
