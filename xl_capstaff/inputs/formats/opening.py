"""Opening a user's file, and telling its kind from its first bytes rather than its name."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.formats import limits

ZIPPED_WORKBOOK = b"PK\x03\x04"
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@contextlib.contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """A stream that can be read more than once. Whatever goes wrong while it is open is put in words."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file in it.")
        with path.open("rb") as stream:
            yield stream if stream.seekable() else _piped(stream, path)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"There is no file called {path}. Check the name and the folder.") from None
    except PermissionError:
        raise InputError(
            f"{path} cannot be read: another program has locked it, or you may not open it. "
            "Close it, or work from a copy."
        ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None
    except MemoryError:
        raise limits.too_large(path.name, "the computer ran out of memory") from None


def starts_with(stream: BinaryIO, *signatures: bytes) -> bool:
    stream.seek(0)
    start = stream.read(16)
    stream.seek(0)
    return start.startswith(signatures)


def size_of(stream: BinaryIO) -> int:
    size = stream.seek(0, io.SEEK_END)
    stream.seek(0)
    return size


def _piped(stream: BinaryIO, path: Path) -> BinaryIO:
    content = stream.read(limits.WORKBOOK_BYTES + 1)
    if len(content) > limits.WORKBOOK_BYTES:
        raise limits.too_large(path.name, f"a pipe can bring {limits.WORKBOOK_BYTES // limits.MEGABYTE} MB")
    return io.BytesIO(content)
