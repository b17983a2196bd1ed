"""The lines above the Quick plan: how old its estimate is, and what has changed since."""

from xl_capstaff.excel.workbook import names, status
from xl_capstaff.excel.workbook.names import FAILURE, SUMMARY, WATCH
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.loading.planning_workbook import INPUT_TABS, OPTIONAL_TABS
from xl_capstaff.planning.plan_checks import STALE_DAYS
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import SETTINGS

STATUS, AGE, WARNING = "quick_plan_status", "quick_plan_age", "quick_plan_warning"
# Whether what the estimate rests on has been edited. Formulas follow the floor, but the estimate does not.
OUTDATED, FLOOR_MOVED = "capstaff_estimate_outdated", "capstaff_floor_moved"

NO_DATES = "Type the dates to see how old the estimate will be by then."
_STALE = "STALE"
_FAILED = "THE LAST REFRESH FAILED: see Staffing. "
_NO_ESTIMATE = "NO ESTIMATE: see Staffing."
_OUTDATED = "THE HISTORY OR THE MODEL HAS CHANGED. These numbers rest on the old estimate until a refresh."
_FLOOR_MOVED = (
    "The floor or a queue's terms have changed. These numbers follow the floor, the service level and "
    "shrinkage, but only a refresh moves the estimate."
)
_FROM_THE_PLAN, _LONGEST = "From Staffing: ", 140


def line_formulas(form: str, ages: str) -> dict[str, str]:
    """`ages` is the column of each row's days since the history ended."""
    since = f'"By your last day the estimate is "&MAX({ages})&IF(MAX({ages})=1," day"," days")&" old."'
    stale = f'"{_STALE}. "&{since}&" Add recent days to History before you rely on it."'
    age = f'IF(MAX({ages})>{STALE_DAYS},{stale},IF(MAX({ages})>0,{since},""))'
    watch = f'"{_FROM_THE_PLAN}"&LEFT({WATCH},{_LONGEST})&IF(LEN({WATCH})>{_LONGEST}," ...","")'
    warning = f'IF(OR({WATCH}="",LEFT({WATCH},{len(status.ALL_WELL)})="{status.ALL_WELL}"),"",{watch})'
    if form == names.LIVE:
        first, warning = f'IF({FAILURE}<>"","{_NO_ESTIMATE}",{SUMMARY})', f'IF({FAILURE}<>"","",{warning})'
    else:
        first = f'IF({FAILURE}<>"","{_FAILED}","")&{SUMMARY}'
        warning = f'IF({OUTDATED},"{_OUTDATED}",IF({FLOOR_MOVED},"{_FLOOR_MOVED}",{warning}))'
    return {STATUS: f"={first}", AGE: f'=IF(COUNT({ages})=0,"{NO_DATES}",{age})', WARNING: f"={warning}"}


def line_texts(summary: str, watch: str, failure: str = "", *, live: bool = False) -> dict[str, str]:
    """What the lines that need no entries give, where that is known."""
    if failure:
        return {STATUS: _NO_ESTIMATE if live else _FAILED + summary}
    shortened = watch[:_LONGEST] + " ..." * (len(watch) > _LONGEST)
    is_calm = not watch or watch.startswith(status.ALL_WELL)
    return {STATUS: summary, WARNING: "" if is_calm else _FROM_THE_PLAN + shortened}


def is_warning(name: str, cell: Area) -> str:
    """The condition under which a line is coloured."""
    line = f"$A${cell.top}"
    return {STATUS: f'{FAILURE}<>""', AGE: f'LEFT({line},{len(_STALE)})="{_STALE}"', WARNING: f'{line}<>""'}[
        name
    ]


def change_formulas() -> dict[str, str]:
    fitted = [
        each.cell_name if each.stage in Stage.FIT and each.key != "lower" else None for each in SETTINGS
    ]
    floor = [each.cell_name if each.key == "lower" else None for each in SETTINGS]
    history = [(INPUT_TABS["History"], names.INPUT_COPIES["History"])]
    queues = [(OPTIONAL_TABS["Queues"], names.OPTIONAL_COPIES["Queues"])]
    return {
        OUTDATED: status.changed_formula(history, fitted, names.SETTINGS_COPY),
        FLOOR_MOVED: status.changed_formula(queues, floor, names.SETTINGS_COPY),
    }
