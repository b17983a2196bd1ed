"""Finding a queue's own terms on the Queues tab by formula, so that Quick plan follows each edit."""

from xl_capstaff.excel.workbook.status import unless_deleted
from xl_capstaff.loading.planning_workbook import OPTIONAL_TABS
from xl_capstaff.loading.small_tables import spellings_of
from xl_capstaff.planning.settings import DECLARED

# The settings that the formulas follow.
TERMS = ("service_level", "lower", "shrinkage", "objective")
TAB = OPTIONAL_TABS["Queues"]
# The hidden cells that say which column of the tab holds each of these, or 0.
COLUMNS, HEADED = "capstaff_term_columns", ("queue", *TERMS)

_TOP = f"INDEX({TAB},1,1):INDEX({TAB},12,40)"
_MOST_ROWS = 600
_IGNORED = " _-%()"


def column_formula(key: str) -> str:
    """An array formula."""
    headings = _TOP
    for mark in _IGNORED:
        headings = f'SUBSTITUTE({headings},"{mark}","")'
    plain = dict.fromkeys(
        each.translate(dict.fromkeys(map(ord, _IGNORED))).lower() for each in spellings_of(key)
    )
    matches = "+".join(f'({headings}="{each}")' for each in plain)
    return f"=IF(ISREF({TAB}),MAX(IF(IFERROR({matches},0),COLUMN({_TOP}),0)),0)"


def row_formula(queue_key: str) -> str:
    """The queue's row, or 0."""
    column = _column("queue")
    queues = f"INDEX({TAB},1,{column}):INDEX({TAB},{_MOST_ROWS},{column})"
    # As in the reader, a last full stop makes no other queue.
    names, wanted = f'SUBSTITUTE({queues}," ","")&"|"', f'{queue_key}&"|"'
    is_same = "=".join(f'SUBSTITUTE({text},".|","|")' for text in (names, wanted))
    found = f"SUMPRODUCT(MAX(({is_same})*ROW({queues})))"
    return f'IF(OR({queue_key}="",{column}=0),0,{found})'


def term_formula(key: str, row: str) -> str:
    """The queue's own, or else the general one."""
    own, general = f"INDEX({TAB},{row},{_column(key)})", unless_deleted(DECLARED[key].cell_name)
    return f'IF(IF({row}*{_column(key)}=0,TRUE,TRIM({own})=""),{general},{own})'


def _column(key: str) -> str:
    return f"INDEX({COLUMNS},{HEADED.index(key) + 1},1)"
