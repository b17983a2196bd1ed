"""The defined names by which a workbook is found again, wherever users have moved its cells.

Workbooks outlive releases: a name here never changes its meaning, and a new need raises `FORMAT_VERSION`.
"""

RELEASE = "capstaff_release"
FORM = "capstaff_form"
BUTTON, LIVE, PLAIN = "Refresh button", "live formulas", "no macros"

# The inputs as the last refresh saw them.
INPUT_COPIES = {"History": "capstaff_last_history", "Targets": "capstaff_last_targets"}
OPTIONAL_COPIES = {"Queues": "capstaff_last_queues", "Decisions": "capstaff_last_decisions"}
SETTINGS_COPY = "capstaff_last_settings"

# The status lines are formulas over these.
FAILURE = "capstaff_failure"
SUMMARY = "capstaff_summary"
WATCH = "capstaff_watch"
CHANGED = "capstaff_changed"
STATUS_LINES = {
    "Staffing": "capstaff_status",
    "Estimation": "capstaff_estimation_status",
    "Rota": "capstaff_rota_status",
}
# Each result tab's place among the tabs, by which a copy of it knows that it is one.
TAB_NUMBERS = {
    "Staffing": "capstaff_staffing_tab",
    "Estimation": "capstaff_estimation_tab",
    "Rota": "capstaff_rota_tab",
}

# Which queue the charts show, and the cells above the charts that repeat it.
CAPTION = "capstaff_caption"
CAPTION_CELLS = {
    "Staffing": "capstaff_staffing_caption",
    "Estimation": "capstaff_estimation_caption",
    "Rota": "capstaff_rota_caption",
}

# The table on the Quick plan tab, and the queues that drop-downs offer.
QUICK_PLAN = "quick_plan"
QUEUE_LIST = "capstaff_queue_list"

# In the live form, each column that is hidden for want of results has a name that starts so. The macro
# CapstaffShowUsedColumns knows it too.
UNUSED = "capstaff_unused_"
