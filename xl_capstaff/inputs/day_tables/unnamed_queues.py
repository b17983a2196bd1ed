"""Several queues in a table whose queue column has a heading that we do not know."""

from collections import Counter

from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.day_tables.days import Days
from xl_capstaff.inputs.day_tables.repeats import repeated
from xl_capstaff.inputs.grid import Cell, cell_at
from xl_capstaff.inputs.read_options import ReadOptions

_MOST_COLUMNS = 30


def refuse_unnamed_queues(days: Days, options: ReadOptions) -> None:
    """Where most dates repeat and a spare column tells their rows apart, one fit would mix unlike teams."""
    header = days.listing.header
    if days.queues is not None or "queue" in options.headings or 2 * repeated(days).sum() <= len(days.rows):
        return
    used = {position for positions in header.positions.values() for position in positions}
    spare = [position for position, text in enumerate(header.texts) if text and position not in used]
    dates = {row: date for row, (date, _) in zip(days.rows.tolist(), days.keys(), strict=True)}
    most_a_day = max(Counter(dates.values()).values())
    labels: dict[int, list[Cell]] = {position: [] for position in spare[:_MOST_COLUMNS]}
    for number, row in days.listing.grid.filled_rows():
        if number in dates:
            for position, cells in labels.items():
                cells.append(cell_at(row, position))
    for position, cells in labels.items():
        few_names = len(set(cells)) <= min(2 * most_a_day, len(cells) / 2)
        if few_names and len(set(zip(dates.values(), cells, strict=True))) > 0.9 * len(cells):
            raise InputError(
                f"{days.listing.grid.source or f'The {header.form.noun}'} has several rows for each date, "
                f"which {header.describe(position)} tells apart. If those are queues, head that column "
                '"queue". If they are parts of one day, add them up into one row a day.',
                option=f'For queues, you can also give {header.form.column_option} queue="its heading".',
            )
