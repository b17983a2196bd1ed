"""Writing a report. openpyxl is imported only when one is written."""

from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import check_destination, write_atomically
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.loading.load import Inputs
from xl_capstaff.planning.plan import Plan

TITLE = "Staffing report"


def save_report(
    path: Path, inputs: Inputs, *, overwrite: bool = False, title: str = TITLE, progress: Progress = silent
) -> Plan:
    from xl_capstaff.report.document import report_content

    plan = inputs.plan(progress)
    plan.require_a_result()
    write_atomically(path, report_content(plan, title.strip() or TITLE, progress), overwrite=overwrite)
    return plan


def check_report_path(path: Path, sources: tuple[object, ...], *, overwrite: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"A report is an Excel workbook, so its name must end in .xlsx, not {path.name}.")
    check_destination(path, overwrite=overwrite, sources=sources)
