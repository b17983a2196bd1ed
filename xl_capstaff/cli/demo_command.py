"""Try it all on a simulated centre: the fit, the next two weeks' staffing, and workbooks to open.

A file that is in the folder already is kept as it is.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

from xl_capstaff.base.csv_output import write_csv
from xl_capstaff.base.errors import InputError
from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.cli.fit_command import show_fit
from xl_capstaff.cli.plan_command import show_staffing
from xl_capstaff.cli.terminal import say, show, warn
from xl_capstaff.excel.new_workbook import new_workbook
from xl_capstaff.loading.load import Inputs
from xl_capstaff.planning.estimate import fit_as
from xl_capstaff.planning.plan import make_plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.settings import Settings
from xl_capstaff.planning.tables.past_days import daily_table
from xl_capstaff.report.write import save_report
from xl_capstaff.simulation import TRUE_MU, TRUE_SIGMA, typical_centre
from xl_capstaff.staffing.capacity import Capacity

_SETTINGS = Settings(unit="e-mails")
# The prices of the paper's vendor (§7), and a penalty within the range that it examines.
_WITH_PRICES = _SETTINGS.changed(revenue=0.30, penalty=1.00, agent_cost=11)
_REPORT_TITLE = "Staffing report: simulated sample centre"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        type=Path,
        nargs="?",
        default=Path("capstaff-demo"),
        help="where to put the files (default: capstaff-demo)",
    )


def run(args: argparse.Namespace) -> int:
    try:
        args.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The folder {args.folder} cannot be made ({error.strerror}). Choose another."
        ) from None
    history, targets = typical_centre()
    plan = make_plan(history, targets, _SETTINGS)
    say(
        f"This centre is simulated. Its agents can truly handle {TRUE_MU} e-mails a day. On light days "
        "they pace themselves to finish between the target and the cap."
    )
    print()
    show_fit(plan.fit, _SETTINGS.unit)
    show_staffing(plan, plan.queues[0])
    show(_beside_the_truth(plan.queues[0]))
    warn(plan.warnings)

    past = daily_table(history, _SETTINGS.contract).select(["date", "agents", "resolved", "target"])
    files: dict[str, tuple[str, Callable[[Path], object]]] = {
        "plan.xlsx": (
            "the planning workbook: open this first",
            lambda path: new_workbook(path, history, targets, _SETTINGS),
        ),
        "plan.xlsm": (
            "the same with a Refresh button, after capstaff setup",
            lambda path: new_workbook(path, history, targets, _SETTINGS),
        ),
        "report.xlsx": (
            "a report to send on",
            lambda path: save_report(path, Inputs(history, targets, _WITH_PRICES), title=_REPORT_TITLE),
        ),
        "history.csv": ("the past days: lay yours out like this", lambda path: _write_sample(past, path)),
        "targets.csv": (
            "the days to plan",
            lambda path: _write_sample(plan.table.select(["date", "target"]), path),
        ),
    }
    print(f"\nIn {args.folder}:")
    for name, (purpose, write) in files.items():
        kept = (args.folder / name).exists()
        if not kept:
            write(args.folder / name)
        print(f"  {name:12} {'was there already, and is kept as it is' if kept else purpose}", flush=True)
    return 0


def _beside_the_truth(queue: QueuePlan) -> Table:
    targets, truth = queue.targets.target, Capacity.known(TRUE_MU, TRUE_SIGMA)
    naive, paper = (fit_as(queue.days, model, _SETTINGS) for model in ("naive", "truncated"))
    staffing = {
        "The truth": (TRUE_MU, _SETTINGS.staff(truth, targets)),
        "The plain average": (naive.mu, naive.staff(targets)),
        "The paper's model": (paper.mu, paper.staff(targets)),
        "This plan": (queue.fit.mu, queue.agents),
    }
    columns = (
        Column("basis", "Staffing from", Kind.TEXT),
        Column("mu", "Capacity", Kind.ESTIMATE),
        Column("agents", "Agent-days", Kind.COUNT),
        Column("chance", "True chance", Kind.SHARE),
    )
    floor = _SETTINGS.contract.floor(targets)
    rows = ([name, mu, n.sum(), truth.chance(n, floor).mean()] for name, (mu, n) in staffing.items())
    note = (
        "True chance is that of reaching the floor, where 95% was asked for. Only a simulation can know it."
    )
    return Table("Beside the truth", columns, rows, [note])


def _write_sample(table: Table, path: Path) -> None:
    columns = (*table.columns, Column("note", "Note", Kind.TEXT))
    write_csv(Table(table.title, columns, ((*row, "simulated") for row in table.rows)), path)
