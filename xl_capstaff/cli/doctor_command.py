"""Find out why Excel cannot reach Python, and say what to do about it. Changes no settings."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from xl_capstaff.base.wording import counted
from xl_capstaff.excel.install.doctor import examine, examine_last_refresh
from xl_capstaff.excel.install.finding import Finding, Verdict
from xl_capstaff.excel.install.machine import Machine
from xl_capstaff.excel.install.workbook_check import examine_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", nargs="?", type=Path, metavar="WORKBOOK", help="check this workbook too")


def run(args: argparse.Namespace) -> int:
    machine = Machine.current()
    of_workbook = list(examine_workbook(args.workbook, machine)) if args.workbook else []
    faults = report(examine(machine)) + report(examine_last_refresh(machine)) + report(of_workbook)
    print(f"\n{counted(faults, 'fault')} to mend." if faults else "\nNo fault found.")
    return 1 if faults else 0


def report(findings: Iterable[Finding]) -> int:
    """Print each as it comes, and count the faults."""
    faults = 0
    for finding in findings:
        print(finding, flush=True)
        faults += finding.verdict is Verdict.FAULT
    return faults
