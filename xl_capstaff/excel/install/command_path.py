"""Making `capstaff` a command in every new terminal, with no environment to activate."""

import contextlib
import os
import shlex
import sysconfig
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import write_atomically
from xl_capstaff.excel.install.machine import Machine, System
from xl_capstaff.excel.install.setup import holds
from xl_capstaff.excel.install.windows import change_user_path

_PROFILE_LINE = b'\nexport PATH="$PATH:$HOME/.capstaff/bin"  # Added by capstaff setup.\n'
_ZSH = ".zshrc"
# bash reads only the first of these that exists.
_BASH = (".bash_profile", ".bash_login", ".profile")


def add_command(machine: Machine) -> None:
    command = _command(machine)
    try:
        if machine.system is System.WINDOWS:  # pip's launcher holds the full path of its Python.
            content = Path(sysconfig.get_path("scripts"), command.name).read_bytes()
        else:
            content = f'#!/bin/sh\nexec {shlex.quote(str(machine.python))} -P -m xl_capstaff "$@"\n'.encode()
        if not holds(command, content):
            command.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(command, content, overwrite=True)
        command.chmod(0o755)
        if machine.system is System.WINDOWS:
            change_user_path(command.parent, listed=True)
            return
        with _profile(machine).open("a+b") as profile:
            profile.seek(0)
            if _PROFILE_LINE not in profile.read():
                profile.write(_PROFILE_LINE)
    except OSError as error:
        raise InputError(
            f"capstaff could not be put on the PATH ({error}).",
            f'Type "{machine.python}" -m xl_capstaff in its place.',
        ) from error


def remove_command(machine: Machine) -> list[str]:
    """Returns what was removed."""
    command, removed = _command(machine), []
    if machine.system is System.WINDOWS and change_user_path(command.parent, listed=False):
        removed.append(f"{command.parent} from your PATH")
    for profile in (machine.home / name for name in (_ZSH, *_BASH)):
        if profile.is_file() and _PROFILE_LINE in (content := profile.read_bytes()):
            before, _, after = content.partition(_PROFILE_LINE)
            joint = b"\n" if before and after and not before.endswith(b"\n") else b""
            write_atomically(profile, before + joint + after, overwrite=True)
            removed.append(f"our line from {profile}")
    # Windows cannot delete a program that is running, and this may be it.
    with contextlib.suppress(OSError):
        command.unlink()
        removed.append(str(command))
        command.parent.rmdir()
    return removed


def _command(machine: Machine) -> Path:
    return machine.command_folder / ("capstaff.exe" if machine.system is System.WINDOWS else "capstaff")


def _profile(machine: Machine) -> Path:
    if os.environ.get("SHELL", "zsh").endswith("zsh"):
        return machine.home / _ZSH
    return machine.home / next((name for name in _BASH if (machine.home / name).exists()), _BASH[-1])
