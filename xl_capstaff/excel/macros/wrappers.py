"""The VBA that makes each cell function callable from a formula, and describes it to Excel."""

from collections.abc import Sequence

from xl_capstaff.excel.cells.function import CellFunction

_PYTHON_MODULE = "xl_capstaff.udfs"

_HEADER = """\
Attribute VB_Name = "CapstaffFunctions"
' Written by capstaff, and replaced by "capstaff upgrade". Keep your own code in another module.
Option Explicit
"""

_WRAPPER = """
Public Function {name}({parameters})
Attribute {name}.VB_Description = {summary}
    On Error GoTo failed
    If CapstaffNeedsAddIn() Then
        {name} = Application.Run(CapstaffInAddIn("{name}"), {names})
    Else
        {name} = XLPy.CallUDF("{module}", "{name}", Array({names}), ThisWorkbook, Application.Caller)
    End If
    Exit Function
failed:
    {name} = CapstaffCellFailure(Err.Description)
End Function
"""


def wrappers_module(functions: Sequence[CellFunction]) -> str:
    descriptions = "".join(map(_description, functions))
    return (
        _HEADER
        + "".join(map(_wrapper, functions))
        + f"\nPublic Sub CapstaffDescribeFunctions()\n{descriptions}End Sub\n"
    )


def _wrapper(function: CellFunction) -> str:
    return _WRAPPER.format(
        name=function.name,
        module=_PYTHON_MODULE,
        summary=_literal(function.summary),
        parameters=", ".join(f"Optional {a.name}" if a.optional else a.name for a in function.arguments),
        names=", ".join(argument.name for argument in function.arguments),
    )


def _description(function: CellFunction) -> str:
    texts = [_literal(argument.help) for argument in function.arguments]
    # VBA allows a statement 25 lines, and a line 1,023 characters.
    helps = ", _\n        ".join(", ".join(texts[start : start + 3]) for start in range(0, len(texts), 3))
    return (
        f'    CapstaffDescribe "{function.name}", {_literal(function.summary)}, Array( _\n        {helps})\n'
    )


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
