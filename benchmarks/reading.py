"""How reading grows with the input, and what happens at and past the limits.

    python benchmarks/reading.py

Each file is read in a fresh process that may use 1 GB, so this runs on Linux only. The peer is pandas, with
the same cap, doing the bare job: no checks, and told where everything is. It needs the test extras.
"""

import csv
import datetime as dt
import itertools
import os
import random
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from timing import process

from tests.inputs.writers import ods_row, with_ods_tables, with_sheet_data, write_book

MEASURED = """
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
{imports}
path, start = sys.argv[1], time.process_time()
try:
    {job}
    outcome = "read"
except (ValueError, MemoryError) as error:
    outcome = str(error).partition(": ")[2].partition(". ")[0] or repr(error)
peak = open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]
print(time.process_time() - start, int(peak) / 1000, outcome)
"""
PANDAS = """
import openpyxl, pandas as pd
load = pd.read_csv if sys.argv[1].endswith("csv") else lambda path: pd.read_excel(path, engine="openpyxl")
"""
HISTORY = ("from xl_capstaff.inputs.read import read_history", "read_history(path)")
HISTORY_PEER = (PANDAS, "pd.to_datetime(load(path)['date'])")
TICKETS = ("from xl_capstaff.inputs.tickets.daily import daily_history", "daily_history(path)")
TICKETS_PEER = (
    PANDAS,
    "t = load(path).drop_duplicates('Ticket ID'); day = pd.to_datetime(t['Resolved time']).dt.floor('D'); "
    "t.groupby([day, 'Group'])['Agent'].agg(['size', 'nunique'])",
)


def days(count):
    """Five years for each queue."""
    draw = random.Random(1).randint
    yield ["date", "queue", "agents", "resolved", "target"]
    for index in range(count):
        queue, day = divmod(index, 1825)
        date = dt.date(2021, 1, 1) + dt.timedelta(day)
        yield [date, f"Queue {queue}", draw(100, 250) / 2, draw(3000, 6000), draw(3000, 6000)]


def tickets(count):
    """A year of 300 agents in ten queues."""
    draw = random.Random(2).randrange
    yield ["Ticket ID", "Subject", "Agent", "Group", "Resolved time"]
    for index in range(count):
        agent, when = draw(300), dt.datetime(2025, 1, 1) + dt.timedelta(seconds=draw(365 * 86_400))
        yield [10**7 + index, f"Order {draw(10**6)}, late", f"Agent {agent}", f"Queue {agent % 10}", when]


def written(path, rows):
    if path.suffix != ".csv":
        return write_book(path, list(rows))
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(rows)
    return path


def padded(path, megabytes):
    with (
        zipfile.ZipFile(write_book(path, list(days(30))), "a", zipfile.ZIP_DEFLATED) as package,
        package.open("xl/worksheets/sheet2.xml", "w", force_zip64=True) as part,
    ):
        part.writelines(itertools.repeat(b"<row/>" * 166_667, megabytes))
    return path


def oversized_files(folder):
    table = "".join(
        "<row>" + "".join(f'<c t="str"><v>{cell}</v></c>' for cell in row) + "</row>" for row in days(30)
    )
    empty_rows = "".join(f'<row r="{number}"><c r="A{number}" s="0"/></row>' for number in range(32, 2**20))
    far_cells = "".join(f'<row><c r="XFD{number}"><v>1</v></c></row>' for number in range(32, 100_000))
    repeated = ods_row([80, 4000, 4100]).replace("row>", 'row table:number-rows-repeated="1000000000">', 1)
    ods_table = (
        f'<table:table table:name="A">{ods_row(["agents", "resolved", "target"])}{repeated}</table:table>'
    )
    line = folder / "line.csv"
    line.write_bytes(b"1," * 100_000_000)
    yield "history of 600,000 rows, CSV", written(folder / "long.csv", days(600_000))
    yield "one line of 200 MB", line
    yield "xlsx that unpacks to 2 GB", padded(folder / "a.xlsx", 2000)
    yield "xlsx that unpacks to 400 MB", padded(folder / "b.xlsx", 400)
    yield "xlsx of 30 days and a million empty rows", with_sheet_data(folder / "c.xlsx", table + empty_rows)
    yield "xlsx with 100,000 cells in its last column", with_sheet_data(folder / "d.xlsx", table + far_cells)
    yield "ods that repeats a row a billion times", with_ods_tables(folder / "e.ods", ods_table)


def measure(reader, path):
    """Processor seconds after imports, peak megabytes, and what came of it."""
    imports, job = reader
    command = [sys.executable, "-c", MEASURED.format(imports=imports, job=job), path]
    output = subprocess.check_output(command, text=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    seconds, megabytes, outcome = output.strip().split(maxsplit=2)
    return float(seconds), float(megabytes), outcome


def whole_command(folder):
    """`capstaff daily` against a pandas script that does the same count, each from its start to its end."""
    path, output = written(folder / "export.csv", tickets(500_000)), folder / "days.csv"
    script = "import sys, pandas as pd; load, path = pd.read_csv, sys.argv[1]; "
    script += f"{TICKETS_PEER[1]}.to_csv(sys.argv[2])"
    ours = process([sys.executable, "-m", "xl_capstaff", "daily", path, "-o", output, "--overwrite"])
    theirs = process([sys.executable, "-c", script, path, output])
    times = [[processor_time(run) for run in (ours, theirs)] for _ in range(5)]
    best = [min(each) for each in zip(*times, strict=True)]
    print("capstaff daily on 500,000 tickets: {:.2f} s, against {:.2f} s for pandas".format(*best), end="")
    print(f" ({best[0] / best[1]:.1f} times)\n", flush=True)


def processor_time(run):
    start = sum(os.times()[2:4])
    run()
    return sum(os.times()[2:4]) - start


def show(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def main(folder):
    whole_command(folder)
    show("Input", "Seconds", "Peak MB", "Time ÷ pandas")
    show(*["---"] * 4)
    for make, reader, peer, suffix, counts in (
        (days, HISTORY, HISTORY_PEER, ".csv", (5_000, 50_000, 500_000)),
        (days, HISTORY, HISTORY_PEER, ".xlsx", (5_000, 50_000)),
        *((days, HISTORY, None, suffix, (5_000, 50_000)) for suffix in (".xls", ".xlsb", ".ods")),
        (tickets, TICKETS, TICKETS_PEER, ".csv", (100_000, 1_000_000)),
        (tickets, TICKETS, None, ".csv", (2_000_000,)),
        (tickets, TICKETS, TICKETS_PEER, ".xlsx", (100_000,)),
        (tickets, TICKETS, None, ".xlsx", (1_000_000,)),
    ):
        for count in counts:
            path = written(folder / f"data{suffix}", make(count))
            seconds, megabytes, outcome = measure(reader, path)
            assert outcome == "read", outcome
            ratio = f"{seconds / measure(peer, path)[0]:.1f}" if peer else ""
            show(f"{count:,} {make.__name__}, {suffix[1:]}", f"{seconds:.2f}", f"{megabytes:.0f}", ratio)
    print()
    show("Input", "File MB", "Seconds", "Peak MB", "Outcome")
    show(*["---"] * 5)
    for name, path in oversized_files(folder):
        seconds, megabytes, outcome = measure(HISTORY, path)
        show(name, f"{path.stat().st_size / 1e6:.1f}", f"{seconds:.2f}", f"{megabytes:.0f}", outcome)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
