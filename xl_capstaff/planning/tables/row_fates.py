"""What became of every row, and every warning, over all the queues of a plan."""

from xl_capstaff.base.tables import Column, Kind, Table
from xl_capstaff.planning.columns import DATE, QUEUE, ROW, TARGET
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queues import Failure
from xl_capstaff.planning.tables.past_days import rows_table
from xl_capstaff.planning.tables.shaping import without_empty_columns


def history_record(plan: Plan) -> Table:
    """In the source's order. A row that names no queue is in every queue's history, and is listed once."""
    rows = set()
    for each in plan.outcomes:
        days = each.history if isinstance(each, Failure) else each.fit.days
        table = rows_table(days, "not used: no estimate") if isinstance(each, Failure) else rows_table(days)
        unnamed = {left.row for left in days.left_out if left.queue is None}
        rows |= {(row, None if row in unnamed else each.queue, *rest) for row, *rest in table.rows}
    note = (
        "Row is the row's number in the source. Used means used for the plan's estimate; the backtest and "
        "the other models may also draw on days before the window or above the cap."
    )
    columns, ordered = (ROW, QUEUE, *table.columns[1:]), sorted(rows, key=lambda row: (row[0], str(row[1])))
    return without_empty_columns(Table(table.title, columns, ordered, [note]))


def targets_record(plan: Plan) -> Table:
    """The rows of the targets that were read but not planned. There are usually none."""
    left_out = sorted(
        {row for each in plan.outcomes for row in each.targets.left_out}, key=lambda row: row.row
    )
    columns = (ROW, QUEUE, DATE, TARGET, Column("reason", "Why", Kind.TEXT))
    rows = ([row.row, row.queue, row.date, row.target, row.reason] for row in left_out)
    return without_empty_columns(Table("Rows of the targets left out", columns, rows))


def queue_warnings(plan: Plan) -> Table:
    rows = ([each.queue, notice.in_sheet] for each in plan.outcomes for notice in plan.warnings_of(each))
    return Table("Warnings", (QUEUE, Column("message", "Warning", Kind.TEXT)), rows)
