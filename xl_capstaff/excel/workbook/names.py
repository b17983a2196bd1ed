"""The defined names by which a workbook is found again, wherever users have moved its cells.

Workbooks outlive releases: a name here never changes its meaning, and a new need raises `FORMAT_VERSION`.
"""

from xl_capstaff.base.errors import InputError
from xl_capstaff.excel.storage.book import Area, Book, Stored

FORMAT_VERSION = 1

FORMAT = "capstaff_format"
RELEASE = "capstaff_release"
FORM = "capstaff_form"
BUTTON, LIVE, PLAIN = "Refresh button", "live formulas", "no macros"

# The whole of each input tab, by the name that the tab starts with.
INPUT_TABS = {"History": "capstaff_history", "Targets": "capstaff_targets"}

# The inputs as the last refresh saw them.
INPUT_COPIES = {"History": "capstaff_last_history", "Targets": "capstaff_last_targets"}
SETTINGS_COPY = "capstaff_last_settings"

# The status lines are formulas over these.
FAILURE = "capstaff_failure"
SUMMARY = "capstaff_summary"
WATCH = "capstaff_watch"
CHANGED = "capstaff_changed"
STATUS_LINES = {"Staffing": "capstaff_status", "Estimation": "capstaff_estimation_status"}
# Each result tab's place among the tabs, by which a copy of it knows that it is one.
TAB_NUMBERS = {"Staffing": "capstaff_staffing_tab", "Estimation": "capstaff_estimation_tab"}

# Which queue the charts show, and the cells above the charts that repeat it.
CAPTION = "capstaff_caption"
CAPTION_CELLS = {"Staffing": "capstaff_staffing_caption", "Estimation": "capstaff_estimation_caption"}

# 1 January 2000 as a number, which tells how the workbook counts its days.
MILLENNIUM = "capstaff_millennium"


def find(book: Book, name: str) -> Area:
    area = book.area(name)
    if area is None:
        raise InputError(
            f"The cells named {name} have been deleted from the workbook. Undo that if you can. Otherwise "
            "make a new workbook with capstaff new, and paste your days into it."
        )
    return area


def value_of(book: Book, name: str) -> Stored:
    return book.values(find(book, name).cell())[0][0]


def check_format(book: Book) -> None:
    if book.area(FORMAT) is None:
        raise InputError(
            "This is not a planning workbook, or it has lost its About tab. "
            "Make one with capstaff new, giving this file as its history."
        )
    version = value_of(book, FORMAT)
    if version == FORMAT_VERSION:
        return
    if isinstance(version, int | float) and version > FORMAT_VERSION:
        raise InputError(
            f"The workbook has format {version:g}, from a newer xl_capstaff; this one knows format "
            f"{FORMAT_VERSION}. Update xl_capstaff on this computer. The workbook was not changed."
        )
    raise InputError(f"{find(book, FORMAT)} must hold the workbook's format. Type {FORMAT_VERSION} there.")
