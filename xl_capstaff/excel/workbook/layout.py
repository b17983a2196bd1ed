"""The areas that a refresh fills. Their columns are fixed, so that their formats can be set once."""

from dataclasses import dataclass, replace

from xl_capstaff.base.tables import Column, Kind, Table, Value
from xl_capstaff.planning.columns import COLUMNS, QUEUE
from xl_capstaff.planning.people.rota import DAY_COLUMNS, PATTERN_COLUMNS
from xl_capstaff.planning.tables.estimates import ESTIMATE_COLUMNS
from xl_capstaff.planning.tables.totals import BRIEF_COLUMNS, SHORTAGE, WEEK, WEEK_TOTALS


@dataclass(frozen=True)
class Block:
    """A heading row with results under it. `title` names it in a message."""

    name: str
    title: str
    columns: tuple[Column, ...]

    def name_of(self, column: Column) -> str:
        """On a result tab each column has a name of its own, so users can put theirs in between."""
        return f"{self.name}_{column.key}"

    @property
    def copy_name(self) -> str:
        """Where the last refresh recorded what it wrote."""
        return f"capstaff_last_{self.name}"

    def rows_of(self, table: Table) -> list[list[Value]]:
        """The table in these columns, with blanks for those it lacks."""
        return [[record.get(column.key) for column in self.columns] for record in table.records()]


def _plotted(**headings: str) -> tuple[Column, ...]:
    return tuple(Column(key, heading, Kind.ESTIMATE) for key, heading in headings.items())


# A plan cannot be read without these. Other columns may be deleted.
ESSENTIAL = ("plan_date", "plan_queue", "plan_agents")
# What the first release's record of each block holds.
FORMAT_1_KEYS = {
    "plan": "date queue target floor cap agents chance robust_agents rostered cost profit",
    "weeks": "queue week days target agents robust_agents rostered cost profit",
    "headline": "text",
    "remarks": "text",
    "estimates": "meaning label estimate low high other pvalue",
}

PLAN = Block("plan", "the plan", COLUMNS)
WEEKS = Block("weeks", "the table of weekly totals", (QUEUE, *WEEK, *WEEK_TOTALS, *SHORTAGE))
BRIEF = Block("brief", "the line for each queue", BRIEF_COLUMNS)
HEADLINE = Block("headline", "the headline", (Column("text", "In plain words", Kind.TEXT, width=76),))
REMARKS = Block("remarks", "the list of warnings", (Column("text", "Warnings", Kind.TEXT, width=76),))
# Small tables, one under another, each with headings of its own.
ESTIMATES = Block(
    "estimates",
    "the table of estimates",
    (
        Column("meaning", "In numbers", Kind.DATE, width=42),
        Column("label", "", Kind.TEXT, width=16),
        *(Column(key, "", Kind.ESTIMATE, width=13.5) for key in ("estimate", "low", "high", "other")),
        Column("pvalue", "", Kind.P_VALUE, width=9),
    ),
)
ESTIMATE_KEYS = ("meaning", "parameter", "estimate", "low", "high", "stderr", "pvalue")
ROTA_HEADLINE = Block(
    "rota_headline", "the rota's headline", (Column("text", "In plain words", Kind.TEXT, width=66),)
)
ROTA_REMARKS = Block(
    "rota_remarks", "the rota's warnings", (Column("text", "Warnings and notes", Kind.TEXT, width=66),)
)
ROTA_DAYS = Block("rota_days", "the rota's days", (DAY_COLUMNS[0], QUEUE, *DAY_COLUMNS[1:]))
ROTA_PATTERNS = Block("rota_patterns", "the rota's days off", (QUEUE, *PATTERN_COLUMNS))
ROTA = (ROTA_HEADLINE, ROTA_REMARKS, ROTA_DAYS, ROTA_PATTERNS)
SHOWN = (PLAN, WEEKS, HEADLINE, REMARKS, ESTIMATES, BRIEF, *ROTA)

# In the live form ESTIMATES is two formulas. The one whose height has a limit goes first.
LIVE_TREND = replace(ESTIMATES, name="trend")
_BY_KEY = {column.key: column for column in ESTIMATE_COLUMNS}
LIVE_FIT = Block(
    "fit",
    "the estimates",
    tuple(
        replace(_BY_KEY[key], width=c.width) for key, c in zip(ESTIMATE_KEYS, ESTIMATES.columns, strict=True)
    ),
)
# Half a year, at two a month. Each is a fit, and somebody is waiting.
LATEST_ESTIMATES = 12

# These stand on a hidden tab, for the what-if block and the charts. Each has one name.
CAPACITY = Block("capstaff_capacity", "Capacity by queue", (QUEUE, *_plotted(mu="mu", sigma="sigma")))
AGENTS_CHART = Block(
    "capstaff_agents_chart",
    "Agents needed, day by day",
    _plotted(date="Day", agents="Agents", robust_agents="Robust agents"),
)
RATES_CHART = Block(
    "capstaff_rates_chart",
    "Output per agent against target per agent",
    _plotted(target_rate="Target per agent", realised_rate="Past days"),
)
LINES_CHART = Block(
    "capstaff_lines_chart",
    "Its lines",
    _plotted(target_rate="Target per agent", floor="Floor", cap="Cap", capacity="Estimated capacity"),
)
DAYS_CHART = Block(
    "capstaff_days_chart",
    "Targets and output, day by day",
    _plotted(date="Day", target="Target", floor="Floor", cap="Cap", resolved="Resolved"),
)
TREND_CHART = Block(
    "capstaff_trend_chart",
    "Estimates over time",
    _plotted(date="Day", mu="Estimated capacity", plain_average="Plain average"),
)
COURSE_CHART = Block(
    "capstaff_course_chart",
    "Capacity, day by day",
    _plotted(date="Day", capacity="Capacity", low="95% from", high="95% to"),
)
ROTA_CHART = Block(
    "capstaff_rota_chart",
    "On duty against needed",
    _plotted(date="Day", rostered="Needed (Rostered)", on_duty="On duty"),
)
# `quick/basis.py` fills these two. mu and sigma are the paper's fit, where it counts; mu_1 is Monday's.
BASIS = Block(
    "capstaff_basis",
    "What Quick plan knows of each queue",
    _plotted(key="Queue, without spaces", number="Number", last_day="Last day", stride="Stride")
    + _plotted(by_month="By month", is_robust="Robust", least="Least target", most="Greatest target")
    + _plotted(sigma="sigma", **{f"mu_{weekday}": f"mu {weekday}" for weekday in range(8)}),
)
POINTS = Block(
    "capstaff_points",
    "Weighted points of capacity",
    _plotted(key="Queue, series and day", weight="Weight", mu="mu", sigma="sigma", tau="tau"),
)
HIDDEN = (
    CAPACITY,
    AGENTS_CHART,
    RATES_CHART,
    LINES_CHART,
    DAYS_CHART,
    TREND_CHART,
    BASIS,
    POINTS,
    ROTA_CHART,
    COURSE_CHART,
)
# A range must have two rows for Excel to stretch it when cells are inserted.
FEWEST_HIDDEN_ROWS = 2

# The columns after Queue on a new Queues tab. Any other setting can be given one too.
USUAL_TERMS = (
    *("service_level", "lower", "upper", "shrinkage", "model", "window", "unit"),
    *("objective", "revenue", "penalty", "agent_cost", "people"),
)
