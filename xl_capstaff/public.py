"""The names that `import xl_capstaff` offers. Scripts depend on them, so none is ever removed."""

from xl_capstaff.api import backtest, compare, fit, fit_many, plan, reestimate, rota, write_report
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import CapstaffError, InputError, NotIdentifiedError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.tables import Table
from xl_capstaff.estimation.checks.track_record import TrackRecord
from xl_capstaff.estimation.result import Fit
from xl_capstaff.inputs.read import read_history, read_targets
from xl_capstaff.inputs.tickets.daily import daily_history
from xl_capstaff.planning.backtest import Backtest
from xl_capstaff.planning.compare import Comparison
from xl_capstaff.planning.people.rota import Rota
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.settings import Settings
from xl_capstaff.simulation import sample_centre, simulate_history
from xl_capstaff.staffing.economics import expected_profit, implied_penalty, profit_loss, staff_for_profit
from xl_capstaff.staffing.service_level import chance, rostered, staff

__all__ = [
    "Backtest",
    "CapstaffError",
    "Comparison",
    "Contract",
    "Fit",
    "History",
    "InputError",
    "NotIdentifiedError",
    "Notice",
    "Plan",
    "Rota",
    "Settings",
    "Table",
    "Targets",
    "TrackRecord",
    "backtest",
    "chance",
    "compare",
    "daily_history",
    "expected_profit",
    "fit",
    "fit_many",
    "implied_penalty",
    "plan",
    "profit_loss",
    "read_history",
    "read_targets",
    "reestimate",
    "rostered",
    "rota",
    "sample_centre",
    "simulate_history",
    "staff",
    "staff_for_profit",
    "write_report",
]
