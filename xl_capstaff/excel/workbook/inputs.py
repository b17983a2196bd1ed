"""The History, Targets and Settings tabs, through the one reader."""

from dataclasses import dataclass
from typing import Self

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.history import History
from xl_capstaff.base.targets import Targets
from xl_capstaff.excel.storage.book import Book, Stored
from xl_capstaff.excel.workbook.names import INPUT_TABS, find, value_of
from xl_capstaff.excel.workbook.settings import SETTINGS, Setting, settings_in
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.targets_table import NoTargetsError, targets_from_grid
from xl_capstaff.inputs.grid import Grid, locate
from xl_capstaff.planning.settings import Settings


@dataclass(frozen=True)
class Inputs:
    """`targets` is None while the Targets tab is empty."""

    history: History
    targets: Targets | None
    settings: Settings
    charted_queue: str | None = None

    @classmethod
    def from_tabs(cls, history: Grid, targets: Grid, settings: Settings, charted_queue: str | None) -> Self:
        past = history_from_grid(history, headed=True)
        try:
            coming = targets_from_grid(targets)
        except NoTargetsError:
            coming = None
        return cls(past, coming, settings, charted_queue)


def read_inputs(book: Book) -> Inputs:
    """A tab is read whole, so rows count even where its Table has not grown to take them in."""
    history, targets = (book.grid(input_tab(book, tab)) for tab in INPUT_TABS)
    return Inputs.from_tabs(history, targets, *read_settings(book))


def read_settings(book: Book) -> tuple[Settings, str | None]:
    def place(setting: Setting) -> str:
        cell = find(book, setting.name)
        return locate(cell.sheet, cell.top)

    for setting in SETTINGS:
        _check_label(book, setting)
    return settings_in(setting_cells(book), place)


def _check_label(book: Book, setting: Setting) -> None:
    """Sorting, and libraries such as openpyxl, move cells without their names."""
    if (cell := book.area(setting.name)) is None:
        return
    rows = book.values(book.used(cell.sheet))[cell.top - 1 : cell.top]
    labels = [value for row in rows for value in row[: cell.left - 1] if value is not None]
    if labels and labels[-1] != setting.label and labels[-1] in [other.label for other in SETTINGS]:
        raise InputError(
            f"{locate(cell.sheet, cell.top)} is read as {setting.label}, but is labelled {labels[-1]}. The "
            "rows were sorted, or moved by a script. Put them back as they were."
        )


def setting_cells(book: Book) -> dict[str, Stored]:
    """A setting that may be blank may also have its row deleted."""
    return {s.name: value_of(book, s.name) if s.required or book.area(s.name) else None for s in SETTINGS}


def input_tab(book: Book, tab: str) -> str:
    """What the tab is called now. Deleting all its cells breaks its name, so `tab` is tried too."""
    if area := book.area(INPUT_TABS[tab]):
        return area.sheet
    if not book.has_sheet(tab):
        # English Excel reserves the name History, so nobody can be asked to call a tab that.
        raise InputError(
            f"The {tab} tab, or all its cells, have been deleted. Put the days and their headings on a tab "
            f"of any name, and point {INPUT_TABS[tab]} at any cell there (Formulas, Name Manager)."
        )
    return tab
