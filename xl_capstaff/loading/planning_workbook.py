"""Where a planning workbook keeps its inputs, found by defined name in a file of any format or in Excel."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, as_stored, padded
from xl_capstaff.inputs.grid import UNCALCULATED, BadCell, Cell, Grid, clean, locate
from xl_capstaff.inputs.values.labels import as_name
from xl_capstaff.planning.setting_rules import Setting, Stage
from xl_capstaff.planning.settings import DECLARED, SETTINGS, Settings

if TYPE_CHECKING:
    from xl_capstaff.inputs.formats.any_workbook import Workbook

FORMAT_VERSION = 2
FORMAT = "capstaff_format"
# The whole of each input tab, by the name that the tab starts with.
INPUT_TABS = {"History": "capstaff_history", "Targets": "capstaff_targets"}
# The same for the two that a workbook may be without.
OPTIONAL_TABS = {"Queues": "capstaff_queues", "Decisions": "capstaff_decisions"}
# Every defined name that format 1 has in any form, by its prefix. This never changes.
_FORMAT_1 = {
    "plan_": "date queue target floor cap agents chance robust_agents rostered cost profit",
    "weeks_": "queue week days target agents robust_agents rostered cost profit",
    "estimates_": "meaning label estimate low high other pvalue",
    "what_if_": "queue target team showing mu sigma floor agents rostered chance",
    "capstaff_last_": "history targets settings plan weeks headline remarks estimates",
    "capstaff_": "format release form history targets settings failure summary watch changed caption "
    "millennium status status_detail status_more estimation_status estimation_status_detail "
    "estimation_status_more capacity staffing_caption estimation_caption agents_chart rates_chart "
    "lines_chart days_chart trend_chart staffing_tab estimation_tab",
    "": "headline_text remarks_text service_level shrinkage contract_floor contract_cap unit_of_work model "
    "window effects charted_queue objective revenue penalty agent_cost speedup_share epsilon left_truncation "
    "working_days history_cells targets_cells model_used queue_shown effects_used",
}
FORMAT_1_NAMES = frozenset(prefix + rest for prefix, names in _FORMAT_1.items() for rest in names.split())


class NamedCells(Protocol):
    def area(self, name: str) -> Area | None:
        """Where a defined name points; None if it is missing or its cells were deleted.

        Raises where the name cannot be trusted.
        """

    def has_sheet(self, sheet: str) -> bool: ...

    def grid(self, sheet: str) -> Grid:
        """A whole tab, for the reader."""

    def values(self, area: Area) -> Rows: ...


class ReadOnlyBook:
    """The `NamedCells` of a file in any format that the reader knows."""

    def __init__(self, book: "Workbook") -> None:
        self.file, self._sheets = book, {sheet.name: sheet for sheet in book.sheets}
        self._names = {name: area for sheet in book.sheets for name, area in sheet.names.items()}
        self._rows = functools.cache(lambda sheet: list(self.file.grid(self._sheets[sheet]).rows))

    @property
    def is_planning_workbook(self) -> bool:
        return not self._names.keys().isdisjoint([FORMAT, *INPUT_TABS.values()])

    def area(self, name: str) -> Area | None:
        if name in self._names and self._names[name] is None:
            raise InputError(
                f"{self.file.name} is a planning workbook, and its settings cannot be read in this format.",
                "Save it from Excel as .xlsx or .xlsm.",
            )
        return self._names.get(name)

    def has_sheet(self, sheet: str) -> bool:
        return sheet in self._sheets

    def grid(self, sheet: str) -> Grid:
        return replace(self.file.grid(self._sheets[sheet]), rows=self._rows(sheet), source=sheet)

    def values(self, area: Area) -> Rows:
        rows = self._rows(area.sheet)[area.top - 1 : area.bottom]
        stored = [[as_stored(cell) for cell in row[area.left - 1 : area.right]] for row in rows]
        return padded(stored, area.height, area.width)


def own_area(book: NamedCells, name: str) -> Area | None:
    """Where a name of ours points, if the workbook has it. In format 1, a newer name is the user's own."""
    is_ours = name in FORMAT_1_NAMES or (book.area(FORMAT) is not None and value_of(book, FORMAT) != 1)
    return book.area(name) if is_ours else None


def find(book: NamedCells, name: str) -> Area:
    area = book.area(name)
    if area is None:
        raise InputError(
            f"The cells named {name} have been deleted from the workbook.",
            "Undo that if you can. Otherwise make a new workbook with capstaff new, and paste your days "
            "into it.",
        )
    return area


def value_of(book: NamedCells, name: str) -> Stored:
    return book.values(find(book, name).cell())[0][0]


def check_format(book: NamedCells) -> int:
    """Returns the workbook's format."""
    if book.area(FORMAT) is None:
        raise InputError(
            "This is not a planning workbook, or it has lost its About tab.",
            "Make one with capstaff new, giving this file as its history.",
        )
    version = value_of(book, FORMAT)
    if isinstance(version, int | float) and version in range(1, FORMAT_VERSION + 1):
        return int(version)
    if isinstance(version, int | float) and version > FORMAT_VERSION:
        raise InputError(
            f"The workbook has format {version:g}, from a newer xl_capstaff; this one knows format "
            f"{FORMAT_VERSION}.",
            "Update xl_capstaff on this computer. The workbook was not changed.",
        )
    raise InputError(f"{find(book, FORMAT)} must hold the workbook's format. Type {FORMAT_VERSION} there.")


def input_tab(book: NamedCells, tab: str) -> str:
    """What the tab is called now. Deleting all its cells breaks its name, so `tab` is tried too."""
    if area := book.area(INPUT_TABS[tab]):
        return area.sheet
    if not book.has_sheet(tab):
        # English Excel reserves the name History, so nobody can be asked to call a tab that.
        raise InputError(
            f"The {tab} tab, or all its cells, have been deleted.",
            f"Put the days and their headings on a tab of any name, and point {INPUT_TABS[tab]} at any cell "
            "there (Formulas, Name Manager).",
        )
    return tab


def optional_tabs(book: NamedCells) -> dict[str, str]:
    """What each of those that the workbook has is called now."""
    return {tab: area.sheet for tab, name in OPTIONAL_TABS.items() if (area := own_area(book, name))}


def read_settings(book: NamedCells, changes: Mapping[str, Any]) -> Settings:
    def place(setting: Setting) -> str:
        cell = find(book, setting.cell_name)
        return locate(cell.sheet, cell.top)

    for setting in SETTINGS:
        _check_label(book, setting)
    return settings_in(setting_cells(book), place, changes)


def setting_cells(book: NamedCells) -> dict[str, Stored]:
    """By name. A setting that may be blank may also be missing: deleted, or newer than the workbook."""
    return {
        name: value_of(book, name) if required or own_area(book, name) else None
        for name, required in ((each.cell_name, each.required) for each in SETTINGS)
    }


def settings_in(
    cells: Mapping[str, Cell], place: Callable[[Setting], str], changes: Mapping[str, Any]
) -> Settings:
    """From the cells by name, under any `changes`. A blank that is allowed takes the usual value."""
    typed: dict[str, Any] = {}
    for setting in (each for each in SETTINGS if each.key not in changes):
        value = clean(cells.get(setting.cell_name))
        if isinstance(value, BadCell) or (value is None and setting.required):
            remedy = (
                "Open the workbook in Excel and save it." if value == UNCALCULATED else "Type a value there."
            )
            raise InputError(f"{place(setting)}: {setting.label} is {value or 'blank'}.", remedy)
        if value is not None:
            typed[setting.key] = as_name(value) if setting.stage is Stage.CHARTS else value
    try:
        return Settings(**typed | dict(changes))
    except InputError as error:
        if error.setting is None or error.setting not in typed:
            raise
        raise error.reworded(before=f"{place(DECLARED[error.setting])}:") from None


def _check_label(book: NamedCells, setting: Setting) -> None:
    """Sorting, and libraries such as openpyxl, move cells without their names."""
    if (cell := own_area(book, setting.cell_name)) is None:
        return
    *before, _ = book.values(replace(cell, left=1, height=1, width=cell.left))[0]
    labels = [value for value in before if value is not None]
    if labels and labels[-1] != setting.label and labels[-1] in [other.label for other in SETTINGS]:
        raise InputError(
            f"{locate(cell.sheet, cell.top)} is read as {setting.label}, but is labelled {labels[-1]}.",
            "The rows were sorted, or moved by a script. Put them back as they were.",
        )
