"""The `capstaff` command. Only the subcommand that was asked for is imported, so that it starts quickly."""

import argparse
import errno
import importlib
import io
import os
import stat
import sys
from collections.abc import Sequence

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.base.startup import start_quickly
from xl_capstaff.base.version import VERSION
from xl_capstaff.cli.progress import showing_progress

COMMANDS = {
    "demo": "try it all on a simulated centre",
    "fit": "estimate what an agent can handle a day",
    "plan": "how many agents each coming day needs",
    "rota": "the people, and their days off, who cover the plan",
    "compare": "all the models side by side",
    "backtest": "what each model would have staffed in the past",
    "check": "show how a file is read, and what is left out",
    "daily": "turn a ticket export into a history",
    "report": "write an Excel report to send on",
    "new": "make a planning workbook",
    "refresh": "bring a workbook's results up to date, without Excel",
    "upgrade": "bring a workbook to this version",
    "setup": "connect Excel to this Python, once",
    "doctor": "find out why Excel cannot reach Python",
}
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """The exit status: 0 done; 1 bad input, no fit or a failed queue; 2 wrong usage."""
    if argv is None:
        start_quickly()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # An old Windows console cannot show every queue's name.
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = list(sys.argv[1:] if argv is None else argv)
        args = _parser(arguments[0] if arguments else "").parse_args(arguments)
        with showing_progress():
            status: int = args.run(args)
        sys.stdout.flush()
    except CapstaffError as error:
        return _failed(str(error))
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return _INTERRUPTED
    except Exception as error:
        if _is_closed_pipe(error):  # The reader has seen enough, as `head` does.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        if os.environ.get("CAPSTAFF_DEBUG"):
            raise
        return _failed(
            f"Something unexpected went wrong ({type(error).__name__}: {error}). "
            "To report it, run the command again with CAPSTAFF_DEBUG=1 in the environment."
        )
    return status


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="capstaff",
        description="Find a contact centre's true capacity from its daily output, and staff from it.",
        epilog="Start with: capstaff demo. For one command's options: capstaff plan --help",
    )
    parser.add_argument("--version", action="version", version=f"capstaff {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        if name == chosen:
            module = importlib.import_module(f"xl_capstaff.cli.{name}_command")
            command.description = module.__doc__
            # An abbreviated flag in a script would break when a later release adds a similar one.
            command.allow_abbrev = False
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _is_closed_pipe(error: Exception) -> bool:
    """Windows calls it an invalid argument, as it does a bad file name. But then it gives the name."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def _failed(message: str) -> int:
    print(f"capstaff: {message}", file=sys.stderr)
    return 1
