"""One user's computer, and the places where Excel looks for our files."""

import locale
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Self

from xl_capstaff.excel.install import windows
from xl_capstaff.excel.macros.xlwings_parts import PROJECT_NAME


class System(Enum):
    WINDOWS = "win32"
    MAC = "darwin"
    OTHER = "other"


@dataclass(frozen=True)
class Machine:
    """`encoding` is the one in which VBA reads a text file and starts a program."""

    system: System
    home: Path
    app_data: Path
    python: Path
    encoding: str
    read_registry: Callable[[str, str], object] = windows.read_registry
    short_path: Callable[[Path], Path] = windows.short_path

    @classmethod
    def current(cls) -> Self:
        system = next((system for system in System if system.value == sys.platform), System.OTHER)
        app_data = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        encoding = locale.getencoding() if system is System.WINDOWS else "ascii"
        # Not resolved: a virtual environment's Python is a link to one that lacks our package.
        return cls(system, Path.home(), app_data, Path(sys.executable), encoding)

    @property
    def own_folder(self) -> Path:
        return self.home / f".{PROJECT_NAME}"

    @property
    def record(self) -> Path:
        """Where `GetConfigFilePath` in xlwings' VBA looks. On a Mac that is inside Excel's sandbox."""
        sandbox = self.home / "Library" / "Containers" / "com.microsoft.Excel" / "Data"
        return (sandbox if self.system is System.MAC else self.own_folder) / f"{PROJECT_NAME}.conf"

    @property
    def mac_log(self) -> Path:
        """What Python said at the last press of Refresh. xlwings deletes it once Excel has shown it."""
        return self.record.with_name("xlwings.log")

    @property
    def command_folder(self) -> Path:
        """Holds `capstaff` alone, so that putting it on the PATH changes no other command."""
        return self.own_folder / "bin"

    @property
    def add_in(self) -> Path:
        """Excel opens and trusts whatever is in XLSTART, with no entry in the registry."""
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / f"{PROJECT_NAME}.xlam"

    @property
    def mac_script(self) -> Path:
        scripts = self.home / "Library" / "Application Scripts" / "com.microsoft.Excel"
        return scripts / f"{PROJECT_NAME}.applescript"

    @property
    def mac_launcher(self) -> Path:
        return self.own_folder / "python"

    def can_spell(self, path: Path) -> bool:
        try:
            # Windows may swap a letter for a similar one instead of refusing it.
            return str(path).encode(self.encoding).decode(self.encoding) == str(path)
        except UnicodeError:
            return False
