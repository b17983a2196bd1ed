"""Writing a report. openpyxl is imported only when one is written."""

import os
from pathlib import Path
from typing import Any

from xl_capstaff.api import gather
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import check_destination, write_atomically
from xl_capstaff.base.history import History
from xl_capstaff.base.progress import Progress, silent
from xl_capstaff.base.targets import Targets
from xl_capstaff.inputs.layout.sources import Source
from xl_capstaff.planning.plan import Plan, make_plan
from xl_capstaff.planning.settings import Settings

TITLE = "Staffing report"


def write_report(
    path: str | os.PathLike[str],
    history: "History | Source",
    targets: Any = None,
    *,
    overwrite: bool = False,
    title: str = TITLE,
    progress: Progress = silent,
    **settings: Any,
) -> Plan:
    """Write an .xlsx report of plain values and charts, and return the plan that it shows.

    `history`, `targets` and `settings` are as for `plan`, but there need be no targets. A planning workbook
    brings its own targets and settings, under any that are given here. A queue that fails is listed in the
    report and in the plan's `failures`; where all do, this raises the reason and writes nothing.
    """
    check_report_path(Path(path), (history, targets), overwrite=overwrite)
    sources = gather(history, targets, **settings)
    return save_report(Path(path), *sources, overwrite=overwrite, title=title, progress=progress)


def save_report(
    path: Path,
    history: History,
    targets: Targets | None,
    settings: Settings,
    *,
    overwrite: bool = False,
    title: str = TITLE,
    progress: Progress = silent,
) -> Plan:
    """`write_report`, for data that has been read and settings that have been checked."""
    from xl_capstaff.report.document import report_content

    plan = make_plan(history, targets, settings)
    plan.require_a_result()
    write_atomically(path, report_content(plan, title.strip() or TITLE, progress), overwrite=overwrite)
    return plan


def check_report_path(path: Path, sources: tuple[object, ...], *, overwrite: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"A report is an Excel workbook, so its name must end in .xlsx, not {path.name}.")
    check_destination(path, overwrite=overwrite, sources=sources)
