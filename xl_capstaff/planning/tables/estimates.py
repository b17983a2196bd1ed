"""The estimates of one fit: the paper's Tables 1, 2 and A.1, its capacity by day, and its track record."""

from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.estimation.checks.track_record import FIRST_DAYS, SURE, TrackRecord
from xl_capstaff.estimation.result import Fit
from xl_capstaff.planning.columns import DATE

ESTIMATE_COLUMNS = (
    Column("parameter", "Parameter", Kind.TEXT),
    Column("estimate", "Estimate", Kind.ESTIMATE),
    Column("stderr", "Standard error", Kind.ESTIMATE),
    Column("pvalue", "p-value", Kind.P_VALUE),
    Column("low", "95% from", Kind.ESTIMATE),
    Column("high", "95% to", Kind.ESTIMATE),
    Column("meaning", "Meaning", Kind.TEXT),
)
_MEANINGS = {
    "mu": "The {unit} an agent can handle a day",
    "sigma": "How much one agent's day varies",
    "landing": "Share of the target where light days start to end",
    "gamma": "The most that hurrying adds to an agent's day",
    "theta": "Speed on understaffed days (tested against 1)",
}


def estimates_table(fit: Fit, unit: str = "items") -> Table:
    """Each parameter, the test of each group of effects, then the measures of fit."""
    pvalues, rows = fit.pvalues, list[list[object]]()
    for name, value in fit.params.items():
        interval = fit.mu_interval if name == "mu" else fit.interval(name)
        meaning = _MEANINGS.get(name, f"Added to mu for {name.title()}").format(unit=unit)
        rows.append([name, value, fit.stderr.get(name), pvalues.get(name), *interval, meaning])
    for test in fit.group_tests:
        meaning = f"Whether {test.name}s differ at all (chi-square, {test.degrees_of_freedom} d.f.)"
        rows.append([f"{test.name}_test", test.statistic, None, test.pvalue, None, None, meaning])
    measures = (
        ("loglik", fit.loglik, f"Log-likelihood of the {fit.model} model"),
        ("r2", fit.r2, "R²: share of the variation in output explained"),
        ("days_used", fit.days_used, "Days that the estimate rests on"),
    )
    rows += [[name, value, None, None, None, None, meaning] for name, value, meaning in measures]
    return Table("Estimates", ESTIMATE_COLUMNS, rows)


def capacity_by_day_table(fit: Fit) -> Table:
    mu, low, high = fit.mu_by_day()
    values = {
        DATE: fit.days.calendar(),
        Column("capacity", "Capacity", Kind.ESTIMATE): mu,
        Column("low", "95% from", Kind.ESTIMATE): low,
        Column("high", "95% to", Kind.ESTIMATE): high,
        Column("realised_rate", "Resolved per agent", Kind.ESTIMATE): fit.days.resolved / fit.days.agents,
    }
    return Table("Capacity, day by day", values, zip(*values.values(), strict=True))


def track_record_table(record: TrackRecord) -> Table:
    columns = (
        Column("which", "Past days", Kind.TEXT),
        Column("days", "Days judged", Kind.COUNT),
        Column("expected", "Expected to reach the floor", Kind.ESTIMATE),
        Column("reached", "Reached the floor", Kind.COUNT),
    )
    parts = {"All": record, f"Those given {SURE:.0%} or more": record.sure_days}
    note = (
        f"After the first {FIRST_DAYS}, each day is judged by the robust model from the days before it, with "
        "the agents who really worked."
    )
    rows = ([which, part.days, part.expected, part.reached] for which, part in parts.items())
    return Table("Track record", columns, rows, [note])
