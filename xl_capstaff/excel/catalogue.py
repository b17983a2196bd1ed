"""Every cell function. One that is listed here gets its VBA wrapper, its help and its place in `udfs`."""

from xl_capstaff.excel.cells import (
    fit_functions,
    plan_function,
    profit_functions,
    staffing_functions,
    study_functions,
)
from xl_capstaff.excel.cells.function import CellFunction
from xl_capstaff.excel.workbook import live

FUNCTIONS: tuple[CellFunction, ...] = (
    plan_function.capstaff_plan,
    fit_functions.capstaff_fit,
    fit_functions.capstaff_mu,
    fit_functions.capstaff_sigma,
    fit_functions.capstaff_check,
    staffing_functions.capstaff_agents,
    staffing_functions.capstaff_chance,
    profit_functions.capstaff_profit_agents,
    profit_functions.capstaff_expected_profit,
    profit_functions.capstaff_profit_loss,
    profit_functions.capstaff_implied_penalty,
    study_functions.capstaff_compare,
    study_functions.capstaff_backtest,
    live.capstaff_workbook,
)
