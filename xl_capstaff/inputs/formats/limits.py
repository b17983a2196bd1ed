"""How much we read. Each limit is far above what a centre brings, and keeps memory under 1 GB."""

from xl_capstaff.base.errors import InputError

MEGABYTE = 1_000_000

DAY_ROWS = 500_000
TICKET_ROWS = 2_000_000
TEXT_FILE_BYTES = 1_000 * MEGABYTE
TEXT_LINES = 10_000_000
LINE_LENGTH = 1_000_000
WORKBOOK_BYTES = 100 * MEGABYTE
# xlrd holds a whole workbook in memory.
XLS_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
# Real sheets pack to a tenth or so. Far beyond that, a workbook that is not small holds only padding.
UNPACKED_TIMES = 200
SMALL_UNPACKED_BYTES = 30 * MEGABYTE
SHEET_CELLS = 20_000_000
SHEET_TEXTS = 3_000_000
# The headings are looked for in this many rows that hold anything.
HEADING_ROWS = 100


def too_large(source: str | None, problem: str) -> InputError:
    return InputError(
        f"{source or 'The data'} is too large to read: {problem}. "
        "Save only the rows and columns you need in a new CSV file."
    )


def check_size(source: str, size: int, most: int, verb: str = "is") -> None:
    if size > most:
        raise too_large(
            source, f"it {verb} {size / MEGABYTE:,.0f} MB, and the limit is {most // MEGABYTE:,} MB"
        )
