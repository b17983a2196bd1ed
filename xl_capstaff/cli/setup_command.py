"""Connect your Excel to this Python, once. Needs no administrator rights.

It records where Python is, and installs the add-in with the CAPSTAFF_ functions (Windows) or the script that
the Refresh button needs (Mac). Your own xlwings settings are not touched. Run it again after an update.
"""

import argparse
import compileall
from pathlib import Path

import xl_capstaff
from xl_capstaff.cli.doctor_command import report
from xl_capstaff.excel.install.command_path import add_command, remove_command
from xl_capstaff.excel.install.doctor import examine
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.setup import set_up, undo


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--undo", action="store_true", help="remove everything that setup wrote")
    choice.add_argument(
        "--add-to-path", action="store_true", help="also make capstaff a command in every new terminal"
    )


def run(args: argparse.Namespace) -> int:
    machine = Machine.current()
    if args.undo:
        removed = [*remove_command(machine), *undo(machine)]
        print("\n".join(f"Removed {each}" for each in removed) or "There was nothing to remove.")
        return 0
    try:
        return _connect_excel(machine)
    finally:  # Also after a fault, whose remedy is a capstaff command.
        if args.add_to_path:
            add_command(machine)
            print("In a new terminal, capstaff is now a command.")


def _connect_excel(machine: Machine) -> int:
    if machine.system is System.OTHER:
        print("There is no Excel for this system, so nothing to set up. Use capstaff refresh on a workbook.")
        return 0

    set_up(machine)
    # Excel starts Python with -B, which would compile our code anew at every press of Refresh.
    compileall.compile_dir(Path(xl_capstaff.__file__).parent, quiet=2)
    if report(examine(machine)):
        print("\nThe files are in place, but each FAULT above needs mending.")
        return 1
    print("\nSet up. Restart Excel if it is open. To remove it all: capstaff setup --undo")
    return 0
