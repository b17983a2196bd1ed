"""Stands for Excel's VBA: starts xlwings' COM server through its DLL, and calls cell functions in it.

The request is JSON on standard input. The results go to results.json.
"""

import ctypes
import json
import os
import sys
from pathlib import Path

import pythoncom
import win32com.client

START, STOP = 1, -1


class Variant(ctypes.Structure):
    _fields_ = [("tags", ctypes.c_ushort * 4), ("pointer", ctypes.c_void_p), ("more", ctypes.c_void_p)]


def main(dll, command, calls):
    activate, found = ctypes.WinDLL(dll).XLPyDLLActivateAuto, Variant()
    command = command.encode("mbcs")  # As VBA passes a String.
    if activate(ctypes.byref(found), command, START):
        sys.exit(ctypes.wstring_at(found.pointer))
    server = win32com.client.Dispatch(pythoncom.ObjectFromAddress(found.pointer, pythoncom.IID_IDispatch))
    results = {
        name: server.CallUDF("xl_capstaff.udfs", name, arguments, None, None) for name, arguments in calls
    }
    Path("results.json").write_text(json.dumps(results, default=lambda date: f"{date:%Y-%m-%d}"))
    activate(ctypes.byref(Variant()), command, STOP)
    os._exit(0)  # The server has gone, and COM would wait for it.


if __name__ == "__main__":
    main(**json.load(sys.stdin))
