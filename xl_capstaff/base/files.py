"""Writing a file so that it is whole or untouched, whatever happens."""

import contextlib
import errno
import os
from collections.abc import Iterable
from pathlib import Path

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.protections import copy_protections


def check_destination(path: Path, *, overwrite: bool, sources: Iterable[object] = ()) -> None:
    """Refuse a destination before the work starts. Not even `overwrite` replaces one of the `sources`."""
    files = [Path(source) for source in sources if isinstance(source, str | os.PathLike)]
    if path.exists() and any(file.exists() and path.samefile(file) for file in files):
        raise InputError(f"{path} holds the data itself. Choose another name for the result.")
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if not path.absolute().parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist. Create it, or choose another.")
    if path.exists() and not overwrite:
        raise InputError(
            f"{path} already exists.", "Choose another name.", option="Or add --overwrite to replace it."
        )


def write_atomically(
    path: Path, content: bytes, *, overwrite: bool = False, like: Path | None = None
) -> None:
    """Write beside `path`, then swap the finished file in.

    It takes the permissions and any downloaded mark of the file that it replaces, or of the file `like`.
    """
    check_destination(path, overwrite=overwrite)
    final = path.resolve()
    draft = final.with_name(f".capstaff-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if like or final.exists():
                copy_protections(like or final, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(final)
    except OSError as error:
        raise InputError(f"{path} was not written: {_remedy(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _remedy(error: OSError) -> str:
    if error.errno == errno.ENOSPC:
        return "the disk is full. Free some space and try again."
    if isinstance(error, PermissionError):
        return "it is open in another program, or you may not write there. Close it and try again."
    return f"{error.strerror or error}."
