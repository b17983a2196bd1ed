"""One day's staffing as a chain of small formulas, in functions that every spreadsheet has.

They do what `Estimate.staff` and `Capacity.fewest_agents` do. In a formula, {step} stands for the cell of an
earlier step.
"""

from collections.abc import Mapping

from xl_capstaff.excel.workbook.layout import BASIS, POINTS, Block
from xl_capstaff.excel.workbook.quick import own_terms
from xl_capstaff.excel.workbook.quick.basis import DAY_ZERO, FARTHEST, PER_QUEUE, PER_SERIES
from xl_capstaff.planning.plan_checks import STALE_DAYS, UNUSUAL_TARGET
from xl_capstaff.staffing.compression import HIGHEST_LEVEL, LOWEST_LEVEL

# The agents are found one binary digit at a time.
_DIGITS = 16
MOST_AGENTS = 2**_DIGITS - 1
# 1982 to 2119, so that a target or a day of the month is not taken for a date.
_EARLIEST, _LATEST = 30_000, 80_000
_REFRESH = "use the Targets tab and refresh"


def steps(entries: Mapping[str, str], used: str | None = None) -> dict[str, str]:
    """Each step's formula. `entries` has the cells of the date, the target, the queue and the people.

    `used` replaces the test of whether any is filled.
    """
    typed = {key: f'IFERROR(IF({cell}="","",{cell}),"?")' for key, cell in entries.items()}
    typed["used"] = used or '{date}&{target}&{queue}&{people}<>""'
    return typed | _when("{used}", _checks()) | _when('AND({used},{problem}="")', _staffing()) | _remarks()


def chance_of(team: str) -> str:
    """The weighted points of the two stored days on either side, each day counting by its nearness."""
    key, weight, mu, sigma, tau = (
        f"INDEX({POINTS.name},{{first}},{column}):INDEX({POINTS.name},{{last}},{column})"
        for column in range(1, len(POINTS.columns) + 1)
    )
    score = f"({mu}-{{floor}}/({team}))/SQRT({sigma}^2/({team})+({tau}*{mu})^2)"
    return f"SUMPRODUCT((1-ABS({key}-{{key}})/MAX(1,{{after}}-{{before}}))*{weight}*NORMSDIST({score}))"


def _when(condition: str, formulas: Mapping[str, str]) -> dict[str, str]:
    return {key: f'IF({condition},{formula},"")' for key, formula in formulas.items()}


def _keys(block: Block) -> str:
    return f"INDEX({block.name},1,1):INDEX({block.name},ROWS({block.name}),1)"


def _stored(key: str, further: str = "") -> str:
    column = [column.key for column in BASIS.columns].index(key) + 1
    return f"INDEX({BASIS.name},{{row}},{column}{further})"


def _checks() -> dict[str, str]:
    # MATCH would take these three for wildcards.
    plain = 'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({name},"~","~~"),"*","~*"),"?","~?")'
    is_unnamed = f'INDEX({BASIS.name},2,1)=""'
    is_date = f"AND(N({{date}})>={_EARLIEST},N({{date}})<={_LATEST})"
    is_followed = f"AND({{level}}>={LOWEST_LEVEL},{{level}}<={HIGHEST_LEVEL})"
    problems = {
        '{target}=""': "Type a target.",
        "IF(ISNUMBER({target}),{target}<0,TRUE)": "The target must be a number above 0.",
        "{target}=0": "A closed day.",
        f'AND({{date}}<>"",NOT({is_date}))': "Type a real date, or leave it blank.",
        f'AND({{name}}="",INDEX({BASIS.name},3,1)<>"")': "Type the queue.",
        "{row}=0": "No such queue.",
        f"NOT(ISNUMBER({_stored('number')}))": "No estimate: see the Staffing tab.",
        "ISERROR({own_row})": "Check the names on the Queues tab.",
        'TRIM({typed_objective})="profit"': f"Formulas cannot staff for profit: {_REFRESH}.",
        "OR({level}<=0,{level}>=1)": "Check the service level.",
        "OR({lower}<0.001,{lower}>5)": "Check the floor.",
        "OR({shrinkage}<0,{shrinkage}>=1)": "Check the shrinkage.",
        f"AND({_stored('is_robust')}=1,NOT({is_followed}))": f"For this service level, {_REFRESH}.",
        f"AND({_stored('by_month')}=1,N({{age}})<0)": f"For a past day's month, {_REFRESH}.",
    }
    problem = "".join(f'IF({test},"{text}",' for test, text in problems.items()) + '""' + ")" * len(problems)
    return {
        "name": 'SUBSTITUTE(SUBSTITUTE({queue}," ",""),"\N{NO-BREAK SPACE}","")',
        "row": f'IFERROR(IF(OR({{name}}="",{is_unnamed}),2,MATCH({plain},{_keys(BASIS)},0)),0)',
        "own_row": f"IF({{row}}=0,0,{own_terms.row_formula(_stored('key'))})",
        **{f"typed_{key}": own_terms.term_formula(key, "{own_row}") for key in own_terms.TERMS},
        "level": _share("service_level"),
        "lower": _share("lower", percent_above=10),
        "shrinkage": _share("shrinkage"),
        "age": f"IFERROR(IF(AND({is_date},{{row}}>0,N({_stored('stride')})>0),"
        f'INT({{date}})-{_stored("last_day")},""),"")',
        "problem": f'IFERROR({problem},"No estimate: see the Staffing tab.")',
    }


def _share(key: str, percent_above: int = 1) -> str:
    """As in Python, 95, "95%" and 0.95 are the same. What is no number gives -1."""
    term = f"{{typed_{key}}}"
    return f'IFERROR(IF({term}="",0,{term}/IF({term}+0>{percent_above},100,1)),-1)'


def _staffing() -> dict[str, str]:
    stride, keys = _stored("stride"), _keys(POINTS)

    def last_row(key: str) -> str:
        return f'1+COUNTIF({keys},"<="&{key})'

    # Days outside those stored are like the nearest one of their series.
    ahead = f"IF({{age}}<0,-MOD(-{{age}},{stride}),MIN({{age}},{FARTHEST}+MOD({{age}}-{FARTHEST},{stride})))"
    dated = f"IF({stride}=1,1,{{weekday}})*{PER_SERIES}+{ahead}"
    found = {
        "floor": "{target}*{lower}",
        "weekday": 'IF({age}="",0,WEEKDAY({date},2))',
        "key": f'{_stored("number")}*{PER_QUEUE}+{DAY_ZERO}+IF({{age}}="",0,{dated})',
        "before": f"INDEX({POINTS.name},{last_row('{key}')},1)",
        "after": f"IF({{before}}={{key}},{{key}},INDEX({POINTS.name},{last_row('{key}')}+1,1))",
        "first": f"MATCH({{before}},{keys},0)",
        "last": last_row("{after}"),
    }
    # A team that is plainly large enough saves trying the larger ones.
    guess = f"20+2*{{floor}}/INDEX({POINTS.name},{{first}},3)"
    ample = f"IF({chance_of(guess)}<{{level}},{MOST_AGENTS},{guess})"
    found["ample"], too_few = f"IF({_stored('is_robust')}=1,{ample},0)", "0"
    for digit in reversed(range(_DIGITS)):
        more = f"{too_few}+{2**digit}"
        found[f"too_few_{digit}"] = (
            f"IF({more}>{{ample}},{too_few},IF({chance_of(more)}<{{level}},{more},{too_few}))"
        )
        too_few = f"{{too_few_{digit}}}"
    margin, mu = f"NORMSINV({{level}})*{_stored('sigma')}", _stored("mu_0", "+{weekday}")
    root = f"({margin}+SQRT(({margin})^2+4*{mu}*{{floor}}))/(2*{mu})"
    found["paper"] = f"IF(ISNUMBER({_stored('sigma')}),ROUNDUP(({root})^2*(1-10^-12),0),0)"
    found["needed"] = f"IFERROR(MAX(1,{{paper}},{_stored('is_robust')}*({too_few}+1)),{MOST_AGENTS + 1})"
    return found


def _remarks() -> dict[str, str]:
    is_unusual = (
        f"OR({{target}}>{UNUSUAL_TARGET}*{_stored('most')},{{target}}<{_stored('least')}/{UNUSUAL_TARGET})"
    )
    doubts = {
        is_unusual: "Check the target: it is far from any in the history.",
        f"N({{age}})>{STALE_DAYS}": "The estimate is old by then.",
        "N({age})<0": "The history runs past this day.",
    }
    warnings = "&".join(f'IF({test},"{text} ","")' for test, text in doubts.items())
    too_many = "Too many agents: check the target."
    return {
        "agents": f'IF(ISNUMBER({{needed}}),IF({{needed}}>{MOST_AGENTS},"",{{needed}}),"")',
        "rostered": 'IF({agents}="","",ROUNDUP({agents}/(1-{shrinkage})*(1-10^-9),0))',
        "note": f'IF({{needed}}="",{{problem}},IF({{agents}}="","{too_many}",TRIM({warnings})))',
    }
