"""Making a planning workbook, in any of its three forms."""

from collections.abc import Sequence
from pathlib import Path

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.files import check_destination, write_atomically
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Progress, silent
from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.storage.guarded_file import check_not_in_use
from xl_capstaff.excel.storage.saved_book import saved_book
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.contents import Results, results_of
from xl_capstaff.excel.workbook.refresh import refreshed_content
from xl_capstaff.excel.workbook.tabs.draft import drawn
from xl_capstaff.loading.load import Inputs, load_book
from xl_capstaff.planning.decisions import Decision
from xl_capstaff.planning.settings import Settings
from xl_capstaff.simulation import sample_centre, sample_days_in

_USUAL_SETTINGS = Settings()


def new_workbook(
    path: str | Path,
    history: History | None = None,
    targets: Targets | None = None,
    settings: Settings = _USUAL_SETTINGS,
    live: bool = False,
    overwrite: bool = False,
    progress: Progress = silent,
    decisions: Sequence[Decision] = (),
) -> Results:
    """Write a workbook with its results filled in. With no history, it holds the simulated sample.

    An .xlsm has a Refresh button, or formulas if `live`; an .xlsx has no macros. A history that gives no plan
    still gets its workbook, to be mended there: the reason is written in the status line, and then raised.
    """
    file = Path(path)
    form = check_new(file, live=live, overwrite=overwrite)
    if history is None:
        if targets is not None:
            raise InputError("Targets need a history of their own centre. Give that too.")
        history, targets = sample_centre()
    is_sample = 0 < sample_days_in(history) == len(history)
    given = Inputs(
        history, history.upcoming if targets is None else targets, settings, decisions=tuple(decisions)
    )

    # A fault on one of these tabs must be in sight to be mended.
    in_use = {tab for tab, rows in (("Queues", settings.queues), ("Decisions", decisions)) if rows}
    content = drawn(given, form, is_sample=is_sample, in_use=in_use)
    if live:
        with saved_book(content, file.name) as draft:
            outcome = _results_in(draft, progress)
            in_use |= outcome.tabs_in_use if isinstance(outcome, Results) else set()
            content = drawn(given, form, is_sample=is_sample, draft=draft, in_use=in_use)
    else:
        content, outcome = refreshed_content(content, file.name, progress)
    if form != names.PLAIN:
        from xl_capstaff.excel.macros.project import add_macros

        content = add_macros(content, live=live)
    write_atomically(file, content, overwrite=overwrite)
    if isinstance(outcome, CapstaffError):
        raise outcome.reworded(before=f"{file} was written with your data, but has no results yet.")
    return outcome


def check_new(path: Path, *, live: bool, overwrite: bool) -> str:
    """The form that this file would have, or the reason why it cannot be written."""
    suffix = path.suffix.lower()
    if suffix not in (".xlsm", ".xlsx"):
        raise InputError(f"{path.name} must end in .xlsm (with a Refresh button) or .xlsx (with no macros).")
    if live and suffix == ".xlsx":
        raise InputError(f"Live formulas need macros, so the name must end in .xlsm, like {path.stem}.xlsm.")
    check_destination(path, overwrite=overwrite)
    check_not_in_use(path)
    return names.LIVE if live else names.BUTTON if suffix == ".xlsm" else names.PLAIN


def _results_in(draft: Book, progress: Progress) -> Results | CapstaffError:
    """From the tabs as drawn, so that warnings name the rows that the user will see."""
    try:
        return results_of(load_book(draft), progress)
    except CapstaffError as error:
        return error
