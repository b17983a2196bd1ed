"""What each chart shows, in words and in the keys of a table's columns. Drawing it is the caller's job."""

from dataclasses import dataclass
from enum import Enum

from xl_capstaff.base.tables import Table
from xl_capstaff.base.wording import percent
from xl_capstaff.planning.settings import Settings


class Form(Enum):
    COLUMNS = "columns"
    LINES = "lines"
    SCATTER = "scatter"


@dataclass(frozen=True)
class Figure:
    """`series` are plotted against `x`. `reading` is both its caption and its alternative text."""

    form: Form
    title: str
    x: str
    x_title: str
    series: tuple[str, ...]
    y_title: str
    reading: str


def staffing_figure(days: Table) -> Figure:
    """Of `beside_plain_average`."""
    return Figure(
        Form.COLUMNS,
        "Agents for each coming day",
        *_time_axis(days, "day", "Day"),
        ("agents", "plain_average"),
        "Agents",
        "Each day's agents in this plan, beside what staffing on the plain average would take.",
    )


def rota_figure(days: Table) -> Figure:
    """Of a rota's `days_table`."""
    return Figure(
        Form.COLUMNS,
        "On duty against needed",
        *_time_axis(days, "day", "Day"),
        ("rostered", "on_duty"),
        "People",
        "The people whom each day needs (Rostered), beside those whom the rota has on duty.",
    )


def queues_figure(*, planned: bool, unit: str) -> Figure:
    """Of `overview_table`."""
    if planned:
        reading = (
            "Each queue's agent-days in this plan, beside what staffing on the plain average would take."
        )
        series = ("agents", "plain_average")
        return Figure(Form.COLUMNS, "Agent-days by queue", "queue", "Queue", series, "Agent-days", reading)
    reading = (
        f"How many {unit} an agent in each queue can handle a day, between the ends of its 95% interval."
    )
    return Figure(
        Form.COLUMNS, "Capacity by queue", "queue", "Queue", ("low", "mu", "high"), _rate(unit), reading
    )


def output_figure(days: Table, unit: str) -> Figure:
    """The paper's Figure 2, of `daily_table`."""
    return Figure(
        Form.LINES,
        "Output against the contract",
        *_time_axis(days),
        ("cap", "target", "floor", "resolved"),
        f"{_capital(unit)} a day",
        "Each past day's output, target, floor and cap. A day below the floor fell short of the contract.",
    )


def share_figure() -> Figure:
    """The paper's Figure 3, of `share_table`."""
    return Figure(
        Form.COLUMNS,
        "Days by output as a share of target",
        "share",
        "Output as a share of target",
        ("days",),
        "Days",
        "How many days ended at each share of their target. A pile at the target or the cap, with little "
        "beyond it, is the mark of a team that slows down on light days.",
    )


def rate_figure(unit: str) -> Figure:
    """The paper's Figure 4, of `daily_table`, with the lines of `rate_lines_table`."""
    return Figure(
        Form.SCATTER,
        "What was asked of each agent, and what was done",
        "target_rate",
        f"Target per agent ({unit} a day)",
        ("realised_rate",),
        "Resolved per agent",
        "Each point is a past day. On light days, to the left, output follows the target. Only on busy days, "
        "to the right, can it level off and show capacity.",
    )


def capacity_figure(unit: str) -> Figure:
    """Of `capacity_by_day_table`."""
    return Figure(
        Form.LINES,
        "Capacity, day by day",
        "date",
        "Date",
        ("high", "capacity", "low", "realised_rate"),
        _rate(unit),
        "What an agent could handle on each past day, with hindsight, inside its 95% band. The points are "
        "what agents did, which is less on light days.",
    )


def over_time_figure(estimates: Table, unit: str) -> Figure:
    """Of `estimates_over_time`."""
    return Figure(
        Form.LINES,
        "Capacity as estimated over time",
        *_time_axis(estimates),
        ("high", "mu", "low", "plain_average"),
        _rate(unit),
        "The estimate of capacity on each date, with its 95% interval, beside the plain average.",
    )


def backtest_figure(days: Table) -> Figure:
    """The paper's Figure 6, of a backtest's `daily`."""
    return Figure(
        Form.LINES,
        "Actual staffing, and what each model would have staffed",
        *_time_axis(days),
        tuple(days.keys[days.keys.index("actual") :]),
        "Agents",
        "The agents who worked each day, beside each model's number. Naive is the plain average.",
    )


def penalty_figure(settings: Settings) -> Figure:
    """The paper's Figure 8, of `economics_table`."""
    level = percent(settings.service_level)
    return Figure(
        Form.SCATTER,
        f"The penalty that a {level} service level implies",
        "target",
        f"Target ({settings.unit} a day)",
        ("highest_penalty", "lowest_penalty"),
        "Penalty for each one short",
        f"Where the real penalty lies between the two lines, staffing for {level} also gives the best "
        "profit. Below them, fewer agents would earn more; above them, more agents would.",
    )


def loss_figure(economics: Table, settings: Settings) -> Figure:
    """The paper's Figure 9, of `economics_table`."""
    level = percent(settings.service_level)
    return Figure(
        Form.SCATTER,
        f"Profit given up by staffing for {level}",
        "target",
        f"Target ({settings.unit} a day)",
        tuple(key for key in economics.keys if key.startswith("loss")),
        "Share of the best profit",
        f"The share of the best profit that staffing for {level} gives up. The heavy line is at your "
        "penalty.",
    )


def _time_axis(table: Table, key: str = "row", title: str = "Row of the history") -> tuple[str, str]:
    return ("date", "Date") if "date" in table.keys and any(table.column("date")) else (key, title)


def _rate(unit: str) -> str:
    return f"{_capital(unit)} per agent a day"


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
