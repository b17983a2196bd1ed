"""Find out why Excel cannot reach Python, and say what to do about it. Changes no settings.

With --excel it also opens simulated samples in your Excel, presses Refresh, calculates each cell function and
compares the results with Python's. What it prints then names no person or folder, so it suits a bug report.
"""

import argparse
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path

from xl_capstaff.base.wording import counted
from xl_capstaff.excel.install.doctor import examine, examine_last_refresh
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine
from xl_capstaff.excel.install.workbook_check import examine_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("workbook", nargs="?", type=Path, metavar="WORKBOOK", help="check this workbook too")
    choice.add_argument("--excel", action="store_true", help="also try it all in Excel, on simulated samples")


def run(args: argparse.Namespace) -> int:
    machine = Machine.current()
    if args.excel:
        from xl_capstaff.excel.install.excel_check import anonymous, check_in_excel, versions

        print(versions(), flush=True)
        findings = chain(examine(machine), check_in_excel(machine))
        faults = report(findings, lambda text: anonymous(text, machine))
    else:
        of_workbook = list(examine_workbook(args.workbook, machine)) if args.workbook else []
        faults = report(chain(examine(machine), examine_last_refresh(machine), of_workbook))
    print(f"\n{counted(faults, 'fault')} to mend." if faults else "\nNo fault found.")
    return 1 if faults else 0


def report(findings: Iterable[Finding], edit: Callable[[str], str] = str) -> int:
    """Print each as it comes, and count the faults."""
    faults = 0
    for finding in findings:
        print(edit(str(finding)), flush=True)
        faults += finding.verdict is Verdict.FAULT
    return faults
