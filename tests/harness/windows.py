"""xlwings' real Windows code, loaded on any system. Only pywin32 and Windows' own DLLs are stood in for."""

import ctypes
import datetime as dt
import functools
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

from xl_capstaff.excel.macros.xlwings_parts import spare_other_excels

# What pywin32 hands over for an argument left out, and for an error cell (xlErrNA is 2042, and so on).
MISSING = -2_147_352_572
ERROR_CODES = {"#NULL!": 2000, "#DIV/0!": 2007, "#VALUE!": 2015, "#REF!": 2023, "#NAME?": 2029, "#NUM!": 2036}
ERROR_CODES |= {"#N/A": 2042, "#SPILL!": 2045, "#CALC!": 2050}
ERRORS = {name: -2_146_828_288 + code for name, code in ERROR_CODES.items()}
RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"

_PYWIN32 = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process"),
    *("win32timezone", "win32com", "win32com.client", "win32com.server", "win32com.server.dispatcher"),
    *("win32com.server.policy", "win32com.server.util"),
)


class ComTime(dt.datetime):
    """pywintypes' datetime: always in UTC, whatever the cell meant."""


if sys.platform == "win32":
    from pywintypes import IID
    from pywintypes import com_error as _ComError  # noqa: N812
else:
    IID, _ComError = str, Exception


class ComError(_ComError):
    def __init__(self, message):
        super().__init__(-2_147_352_567, message, None, None)
        self.hresult = self.args[0]


class RangeType:
    """How xlwings tells a Range from a value."""

    _oleobj_ = SimpleNamespace(
        GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: SimpleNamespace(iid=IID(RANGE_INTERFACE)))
    )


def com_time(moment):
    return ComTime(*moment.timetuple()[:6], tzinfo=dt.UTC)


@functools.cache
def xlwings_for_windows():
    """The xlwings package, with its Windows engine, its real decorators and its function server."""
    import xlwings

    if sys.platform != "win32":
        _load_windows_modules(xlwings)
    spare_other_excels()
    return xlwings


def _load_windows_modules(xlwings):
    stand_ins = _pywin32()
    sys.modules.update(stand_ins)
    try:
        with patch.multiple(ctypes, create=True, oledll=MagicMock(), windll=MagicMock(), PyDLL=MagicMock()):
            from xlwings import _xlwindows, com_server, udfs  # noqa: F401
    finally:
        for name in stand_ins:
            del sys.modules[name]
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    # If it was imported already, it has the decorators that do nothing.
    sys.modules.pop("xl_capstaff.udfs", None)


def _pywin32():
    modules = {name: MagicMock(name=name) for name in _PYWIN32}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pywintypes"].configure_mock(TimeType=ComTime, IID=IID, com_error=ComError)
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["pythoncom"].CoInitialize = lambda: None
    modules["win32process"].GetWindowThreadProcessId = lambda window: (1, 1)
    modules["win32timezone"].TimeZoneInfo.utc = lambda: dt.UTC
    modules["win32com.server.util"].unwrap = _not_wrapped
    client = modules["win32com.client"]
    client.CDispatch, client.DispatchBaseClass = type("CDispatch", (), {}), type("DispatchBaseClass", (), {})
    client.Dispatch = lambda wrapped, **_: wrapped
    return modules


def _not_wrapped(value):
    raise ValueError


def call_udf(name, *arguments, module="xl_capstaff.udfs", workbook=None):
    """Through `XLPython.CallUDF`, with exactly these arguments. It returns a value, a row, or rows."""
    return xlwings_for_windows().com_server.XLPython().CallUDF(module, name, arguments, workbook)
