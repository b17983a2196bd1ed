"""Every cell function. One that is listed here gets its VBA wrapper, its help and its place in `udfs`."""

from xl_capstaff.excel.cells import (
    fit_functions,
    known_capacity,
    plan_function,
    rota_function,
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
    known_capacity.capstaff_agents,
    known_capacity.capstaff_chance,
    known_capacity.capstaff_profit_agents,
    known_capacity.capstaff_expected_profit,
    known_capacity.capstaff_profit_loss,
    known_capacity.capstaff_implied_penalty,
    study_functions.capstaff_compare,
    study_functions.capstaff_backtest,
    study_functions.capstaff_track_record,
    rota_function.capstaff_rota,
    live.capstaff_workbook,
)
