"""Changing a workbook's file without losing anyone's work."""

import os
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.files import write_atomically
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.formats.opening import opened, size_of


def read_file(path: Path) -> bytes:
    with opened(path) as stream:
        limits.check_size(path.name, size_of(stream), limits.WORKBOOK_BYTES)
        return stream.read()


def check_not_in_use(path: Path) -> None:
    """Excel and LibreOffice keep a small file beside a workbook while it is open."""
    for file in dict.fromkeys((path, path.resolve())):
        for program, lock in (("Excel", f"~${file.name}"), ("LibreOffice", f".~lock.{file.name}#")):
            if os.path.lexists(file.parent / lock):
                raise InputError(
                    f"{path.name} is open in {program}, so it was not changed. Save and close it, and try "
                    f"again. If nobody has it open, delete the hidden file {lock} beside it."
                )
    if path.is_file() and not os.access(path, os.W_OK):
        raise InputError(f"{path.name} is read-only, so it was not changed. Allow changes, or use a copy.")


def replace_file(path: Path, old: bytes, new: bytes) -> None:
    """Swap `new` in, unless somebody has opened or saved the file since it held `old`."""
    check_not_in_use(path)
    if read_file(path) != old:
        raise InputError(
            f"{path.name} was saved by somebody else meanwhile, so it was not changed. Try again."
        )
    write_atomically(path, new, overwrite=True)
