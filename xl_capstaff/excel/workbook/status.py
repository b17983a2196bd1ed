"""The status lines: ordinary formulas, and beside each the text that it gives, to store with it."""

from collections.abc import Iterable, Sequence

from xl_capstaff.excel.storage.book import Book
from xl_capstaff.excel.workbook import names
from xl_capstaff.excel.workbook.names import CHANGED, FAILURE, SUMMARY, WATCH
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.loading.planning_workbook import INPUT_TABS, OPTIONAL_TABS

# Stands in the copy of the inputs for an error or an uncalculated formula, which no plan can have used.
UNKNOWN = "(not known)"

ALL_WELL = "No warnings."

_FAILED = "NOT REFRESHED. The numbers below are old. "
_CHANGED = "INPUTS HAVE CHANGED. The numbers below are old: {remedy}. "
_REMEDIES = {names.BUTTON: "press Refresh", names.PLAIN: "save, close and run capstaff refresh"}
_COPY = "A COPY, which is never refreshed."
_COPY_DETAIL = "Its tables are as they were when the tab was copied. Its charts follow the original."
_NO_RESULTS = "NO RESULTS. "
_MACROS_OFF = "The formulas need Excel for Windows, with macros enabled, and capstaff setup."
# With no merged cells, a long text is broken at the first space past this many characters.
_LINE = 150
LONGEST_DETAIL = 2 * _LINE


def untrusted(form: str) -> str:
    """The condition under which the results are greyed."""
    return f'{FAILURE}<>""' if form == names.LIVE else f'OR({FAILURE}<>"",{CHANGED})'


def line_formulas(form: str, tab: str) -> list[str]:
    watch = _with_copied_inputs(f'{WATCH}&""') if form == names.LIVE else f'{WATCH}&""'
    detail = f'IF({FAILURE}<>"",{FAILURE},{watch})'
    if form == names.LIVE:
        first = f'IF({FAILURE}<>"","{_NO_RESULTS}",{SUMMARY})'
    else:
        changed = _CHANGED.format(remedy=_REMEDIES[form])
        first = f'IF({FAILURE}<>"","{_FAILED}",IF({CHANGED},"{changed}",""))&{SUMMARY}'
        # A copy of the tab keeps its numbers, so it must not report the original's later refreshes.
        is_copy = f"IFERROR(_xlfn.SHEET()<>{names.TAB_NUMBERS[tab]},FALSE)"
        first, detail = f'IF({is_copy},"{_COPY}",{first})', f'IF({is_copy},"{_COPY_DETAIL}",{detail})'
    gap = f'FIND(" ",{detail}&REPT(" ",{_LINE}),{_LINE})'
    return [f"={first}", f"=LEFT({detail},{gap}-1)", f"=MID({detail},{gap}+1,2000)"]


def _with_copied_inputs(watch: str) -> str:
    """A cell function sees only the cells that it is given, so a formula has to look for a copied tab."""
    warnings = (
        f'IF(ISREF(INDIRECT("\'{tab} (2)\'!A1")),"The tab {tab} (2) is not read: only {tab} is. ","")'
        for tab in INPUT_TABS
    )
    copies = "&".join(warnings)
    return f'IF({copies}="",{watch},{copies}&SUBSTITUTE({watch},"{ALL_WELL}",""))'


def tab_number_formula(tab: str) -> str:
    """TODAY makes it calculate again after any change, so that moving tabs cannot leave it behind."""
    return f"=_xlfn.SHEET({Area(tab, 1, 1).reference})+0*TODAY()"


def live_failure_formula(mark: str) -> str:
    return f'=IFERROR(IF(LEFT({SUMMARY},{len(mark)})="{mark}",{SUMMARY},""),"{_MACROS_OFF}")'


def line_texts(summary: str, watch: str, failure: str = "", *, live: bool = False) -> list[str]:
    """What `line_formulas` give while the inputs are unchanged."""
    detail = failure or watch
    gap = (detail + " " * _LINE).index(" ", _LINE - 1)
    first = summary if not failure else _NO_RESULTS if live else _FAILED + summary
    return [first, detail[:gap], detail[gap + 1 :]]


def line_names(tab: str) -> list[str]:
    return [names.STATUS_LINES[tab] + ending for ending in ("", "_detail", "_more")]


def store_lines(book: Book, texts: Sequence[str]) -> None:
    for tab in names.STATUS_LINES:
        for name, text in zip(line_names(tab), texts, strict=True):
            book.store_result(name, text)


def changed_formula(
    tabs: Iterable[tuple[str, str]], settings: Sequence[str | None], settings_copy: str
) -> str:
    """An array formula that compares each input, cell by cell, with its copy from the last refresh.

    `settings` follows the rows of their copy, with None for one that does not count.
    """
    checks = [_tab_differs(tab, copy) for tab, copy in tabs]
    for row, name in enumerate(settings, 1):
        if name:
            checks.append(f"NOT(EXACT({unless_deleted(name)},INDEX({settings_copy},{row},1)))")
    return f"=IFERROR(OR({','.join(checks)}),TRUE)"


def unless_deleted(name: str) -> str:
    return f'IF(ISREF({name}),{name},"")'


def _tab_differs(tab: str, copy: str) -> str:
    now = f"INDEX({tab},1,1):INDEX({tab},ROWS({copy}),COLUMNS({copy}))"
    # Excel hands a date over to the second, so its copy may be that far out.
    number = f"IF(ISNUMBER({now}),--(ABS({now}-{copy})>ABS({copy})/10^9),1)"
    text = f'IF({copy}="{UNKNOWN}",0,IF(ISNUMBER({now}),1,1-EXACT({now},{copy})))'
    differs = f"COUNTA({tab})<>COUNTA({now}),SUM(IF(ISNUMBER({copy}),{number},{text}))>0"
    # A tab that a workbook may be without may also be deleted.
    return f"IF(ISREF({tab}),OR({differs}),FALSE)" if tab in OPTIONAL_TABS.values() else differs
