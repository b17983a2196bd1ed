"""The Refresh button's process and `capstaff refresh`, each against importing the libraries that it needs.

There is no Excel to talk to, so in the button's process the saved file stands in for the open workbook.
That leaves out the time that Excel takes to answer, and adds the time to unpack the file.

Run: python benchmarks/refresh.py
"""

import shutil
import sys
import tempfile
from pathlib import Path

from timing import best_times, process

from xl_capstaff.excel.new_workbook import new_workbook

ROUNDS = 10
# The first import is xlwings' own, from the command line that its macro builds.
BUTTON = """
import xlwings.utils
import sys, types, xlwings
import xl_capstaff.excel.button as button

def caller():
    from xl_capstaff.excel.storage.saved_book import saved_book
    global opened
    with open(sys.argv[1], "rb") as file:
        opened = saved_book(file.read(), "plan.xlsm")
    book = opened.__enter__()
    book.app = types.SimpleNamespace(calculate=lambda: None)
    return book

xlwings.Book.caller = caller
import xl_capstaff.excel.storage.open_book
xl_capstaff.excel.storage.open_book.OpenBook = lambda book: book
button.refresh()
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.xlsm")
        new_workbook(path)
        command = shutil.which("capstaff", path=Path(sys.executable).parent)
        rivals = {
            "`capstaff refresh`": ([command, "refresh", path], "numpy, scipy.special, lxml.etree"),
            "The button's process": ([sys.executable, "-c", BUTTON, path], "numpy, scipy.special, xlwings"),
        }
        print("| Work | Time | Imports alone | Their time | Ratio |\n|---|---|---|---|---|")
        for name, (ours, libraries) in rivals.items():
            bare = [sys.executable, "-c", f"import {libraries}"]
            times = best_times({"ours": process(ours), "bare": process(bare)}, ROUNDS)
            ratio = times["ours"] / times["bare"]
            print(f"| {name} | {times['ours']:.2f} s | {libraries} | {times['bare']:.2f} s | {ratio:.2f} |")


if __name__ == "__main__":
    main()
