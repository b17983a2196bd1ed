"""Gives a format-1 workbook whatever a newly drawn one has and it lacks, and moves nothing that is there.

New tabs are grafted whole. The new parts of Workings come as a second hidden tab. What is new on a visible
tab goes into free cells, to the right or below.
"""

from dataclasses import dataclass, replace

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.storage.graft import Graft, free_name
from xl_capstaff.excel.storage.saved_book import SavedBook, saved_book
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.migration.additions import Additions
from xl_capstaff.excel.workbook.migration.button_place import move_button
from xl_capstaff.excel.workbook.migration.live_calls import with_stored_results
from xl_capstaff.excel.workbook.refresh import refreshed_content
from xl_capstaff.excel.workbook.tabs.draft import drawn
from xl_capstaff.excel.workbook.tabs.live_formulas import ALL_SETTINGS
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.loading.load import NO_HISTORY, Inputs
from xl_capstaff.loading.planning_workbook import FORMAT, FORMAT_1_NAMES, FORMAT_VERSION, find
from xl_capstaff.planning.settings import Settings

# These list every input, so their new cells take the names over. The old ones stay, and still calculate.
_RENEWED = (names.CHANGED, ALL_SETTINGS)
_USUAL_XML = "http://schemas.openxmlformats.org/"


@dataclass(frozen=True)
class Migrated:
    """`code_names` are the new tabs' names in VBA, and `remarks` what the user should know."""

    content: bytes
    code_names: list[str]
    remarks: list[str]


def migrated(content: bytes, name: str, form: str) -> Migrated:
    """With its results brought up to date. Inputs that give none do not stop it."""
    template = drawn(Inputs(NO_HISTORY, None, Settings()), form, is_sample=False)
    with saved_book(content, name) as old, saved_book(template, name) as new:
        _check_possible(old, new, name)
        graft = Graft(new, old)
        additions = Additions(graft, is_live=form == names.LIVE)
        remarks = _add_tabs(graft) + additions.carry_out()
        move_button(old)
        old.write(find(old, FORMAT).cell(), [[FORMAT_VERSION]])
        content = old.content()
    outcome: object
    content, outcome = (with_stored_results if form == names.LIVE else refreshed_content)(content, name)
    if isinstance(outcome, CapstaffError):
        remarks.append(f"Its results could not be brought up to date. {outcome.in_sheet}")
    return Migrated(content, graft.code_names, remarks)


def _check_possible(old: SavedBook, new: SavedBook, name: str) -> None:
    if _USUAL_XML not in str(old.archive.xml(old.main).tag):
        raise InputError(
            f"{name} is a Strict Open XML file.", "Save it as an ordinary workbook, and try again."
        )
    # Renaming one for the user would turn their macros and other workbooks on our cells, in silence.
    if clashes := sorted((new.defined.keys() - FORMAT_1_NAMES) & old.meanings().keys()):
        raise InputError(
            f"{name} was not changed, because the new format needs what you have used as a name: "
            f"{listed([quoted(each) for each in clashes])}.",
            "Rename yours in Excel (Formulas, Name Manager), which keeps your formulas right, and try again.",
        )


def _add_tabs(graft: Graft) -> list[str]:
    """A tab is known by the names on it, since users may have renamed it or have one of the same title."""
    old, new = graft.target, graft.source
    areas = {name: area for name in new.defined if (area := new.area(name))}
    for name in sorted(FORMAT_1_NAMES & areas.keys(), key=lambda name: areas[name].top, reverse=True):
        if found := old.area(name):
            graft.renamed[areas[name].sheet] = found.sheet
    workings = areas[names.SUMMARY].sheet
    had = {areas[name].sheet for name in FORMAT_1_NAMES & areas.keys()} - {workings}
    added, taken = [tab for tab in new.parts if tab not in had], {tab.casefold() for tab in old.tabs}
    graft.renamed |= {tab: free_name(tab, taken) for tab in added}
    sheets = {tab: graft.add_tab(tab) for tab in added}
    for name, definition in new.defined.items():
        area = areas.get(name)
        if name in FORMAT_1_NAMES and name not in _RENEWED:
            if area and area.sheet == workings:
                sheets[workings].remove(_with_label(area))
        elif area is None or area.sheet in added:
            graft.define(name, graft.translated(definition.text or ""))
    return _about_tabs({tab: graft.renamed[tab] for tab in added if tab != workings}, new)


def _with_label(area: Area) -> Area:
    if area.height == area.width == 1:
        return replace(area, left=area.left - 1, width=2)
    return replace(area, top=area.top - 1, height=area.height + 1)


def _about_tabs(added: dict[str, str], new: SavedBook) -> list[str]:
    shown = [name for tab, name in added.items() if new.tabs[tab]]
    hidden = [name for tab, name in added.items() if not new.tabs[tab]]
    remarks = [f"New, after your tabs: {listed(shown)}."] if shown else []
    if hidden:
        remarks.append(f"Hidden until they are of use (right-click a tab, Unhide): {listed(hidden)}.")
    clashes = ((tab, name) for tab, name in added.items() if name != tab)
    return remarks + [
        f"You had a tab called {quoted(tab)}, so ours is {quoted(name)}." for tab, name in clashes
    ]
