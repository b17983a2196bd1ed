"""The estimates of one fit: the paper's Tables 1, 2 and A.1."""

from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.estimation.result import Fit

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
