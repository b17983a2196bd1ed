"""Who may open a file, and whether it came from outside: what a new copy of the file must not lose."""

import contextlib
import ctypes
import os
import shutil
import sys
from pathlib import Path

_DACL_SECURITY_INFORMATION = 4
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4


def downloaded_mark(path: Path) -> bytes | None:
    """By this, kept in a second stream of the file, Windows has Excel block an e-mailed workbook's macros."""
    try:
        return _mark_stream(path).read_bytes()
    except OSError:
        return None


def copy_protections(original: Path, copy: Path) -> None:
    """As far as the drive keeps them. A downloaded file's mark is copied, or this raises."""
    if sys.platform == "win32":
        if mark := downloaded_mark(original):
            _mark_stream(copy).write_bytes(mark)
        _copy_access_list(original, copy)
        return
    before = original.stat()
    # Anyone may pass a file to a group of their own, but only an administrator to another owner.
    for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
        with contextlib.suppress(OSError):
            os.chown(copy, owner, group)
    if sys.platform == "darwin":  # Its mark, com.apple.quarantine, is an extended attribute.
        flags = _COPYFILE_ACL | _COPYFILE_XATTR
        ctypes.CDLL(None).copyfile(os.fsencode(original), os.fsencode(copy), None, flags)
    else:
        with contextlib.suppress(OSError):
            for name in os.listxattr(original):
                os.setxattr(copy, name, os.getxattr(original, name))
    with contextlib.suppress(OSError):
        shutil.copymode(original, copy)


def _mark_stream(path: Path) -> Path:
    return Path(f"{path}:Zone.Identifier")


def _copy_access_list(original: Path, copy: Path) -> None:
    if sys.platform != "win32":
        return
    windows, size = ctypes.windll.advapi32, ctypes.c_ulong()
    windows.GetFileSecurityW(str(original), _DACL_SECURITY_INFORMATION, None, 0, ctypes.byref(size))
    access = ctypes.create_string_buffer(size.value)
    if windows.GetFileSecurityW(str(original), _DACL_SECURITY_INFORMATION, access, size, ctypes.byref(size)):
        windows.SetFileSecurityW(str(copy), _DACL_SECURITY_INFORMATION, access)
