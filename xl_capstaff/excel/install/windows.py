"""The few things that we ask of Windows itself."""

import contextlib
import sys
from pathlib import Path

_LONGEST_PATH = 32_768
_HWND_BROADCAST, _WM_SETTINGCHANGE, _SMTO_ABORTIFHUNG = 0xFFFF, 0x1A, 2


def read_registry(key: str, name: str) -> object:
    """A value under a key such as HKEY_CURRENT_USER\\Software, or None where it is absent or unreadable."""
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        with contextlib.suppress(OSError), winreg.OpenKey(getattr(winreg, hive), path) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    return None


def short_path(path: Path) -> Path:
    """The 8.3 spelling of a path, or the path itself on a disk that keeps none."""
    if sys.platform == "win32":
        import ctypes

        spelling = ctypes.create_unicode_buffer(_LONGEST_PATH)
        if ctypes.windll.kernel32.GetShortPathNameW(str(path), spelling, _LONGEST_PATH):
            return Path(spelling.value)
    return path


def change_user_path(folder: Path, *, listed: bool) -> bool:
    """Put a folder last on the user's own PATH, or take it off. Returns whether that changed anything."""
    if sys.platform != "win32":
        return False
    import ctypes
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        old, kind = "", winreg.REG_EXPAND_SZ
        with contextlib.suppress(FileNotFoundError):
            old, kind = winreg.QueryValueEx(key, "Path")
        entries = old.split(";") if old else []
        others = [entry for entry in entries if Path(entry) != folder]
        if listed == (others != entries):
            return False
        winreg.SetValueEx(key, "Path", 0, kind, ";".join([*others, str(folder)] if listed else others))
    # Otherwise new terminals would not see it until the user next signs in.
    ctypes.windll.user32.SendMessageTimeoutW(
        _HWND_BROADCAST, _WM_SETTINGCHANGE, 0, "Environment", _SMTO_ABORTIFHUNG, 2000, None
    )
    return True
