"""Writing a report. openpyxl is imported only when one is written."""

from collections.abc import Callable
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import check_destination, write_atomically
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.loading.load import Inputs
from xl_capstaff.planning.plan import Plan

TITLE = "Staffing report"
# A backtest and a comparison take several times as long as all the rest of a queue's tab.
MOST_IN_FULL = 15


def save_report(
    path: Path,
    inputs: Inputs,
    *,
    overwrite: bool = False,
    title: str = TITLE,
    in_full: bool = False,
    progress: Progress = silent,
    doing: Callable[[str], None] = lambda _: None,
) -> Plan:
    """`progress` counts the queues twice: as they are planned, and as they are written up."""
    from xl_capstaff.report.document import report_of

    plan = inputs.plan(progress)
    plan.require_a_result()
    doing("Writing the report")
    in_full = in_full or len(plan.queues) <= MOST_IN_FULL
    document = report_of(plan, title.strip() or TITLE, progress, in_full=in_full)
    doing("Saving the report")
    write_atomically(path, document.content(), overwrite=overwrite)
    return plan


def check_report_path(path: Path, sources: tuple[object, ...], *, overwrite: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"A report is an Excel workbook, so its name must end in .xlsx, not {path.name}.")
    check_destination(path, overwrite=overwrite, sources=sources)
