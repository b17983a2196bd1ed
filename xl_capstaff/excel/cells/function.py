"""What makes a Python function a cell function: help for Excel, checked arguments, and failures as text."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from xl_capstaff.base.errors import CapstaffError, InputError
from xl_capstaff.excel.cells.arguments import MEANINGS, Meaning
from xl_capstaff.excel.cells.ranges import Cells, as_cells
from xl_capstaff.excel.cells.spills import Spill, failure, for_excel
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import FIRST_RELEASED, SETTINGS


@dataclass(frozen=True)
class Argument:
    name: str
    optional: bool
    meaning: Meaning

    @property
    def help(self) -> str:
        return self.meaning.help


@dataclass(frozen=True)
class CellFunction:
    """Called with what the formula gives: values, lists of rows or `Cells`, and None for one left out."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    calculate: Callable[..., Spill]

    def __call__(self, *given: object, **named: object) -> Spill:
        names = [argument.name for argument in self.arguments]
        if len(given) > len(names) or named.keys() - names:
            return failure(f"{self.name} has no such argument in this release. Update xl_capstaff.")
        cells = {
            name: as_cells(value) for name, value in (dict(zip(names, given, strict=False)) | named).items()
        }
        try:
            return for_excel(self.calculate(**self._read(cells)))
        except CapstaffError as error:
            return failure(error.in_sheet)
        except Exception as error:  # A traceback in a cell helps nobody.
            return failure(f"Something unexpected went wrong ({type(error).__name__}: {error}).")

    def _read(self, cells: Mapping[str, Cells]) -> dict[str, object]:
        values: dict[str, object] = {}
        for argument in self.arguments:
            given = cells.get(argument.name, as_cells(None))
            if given.is_scattered:
                raise InputError(f"{argument.name} is made of separate ranges. Give one block of cells.")
            if not given.is_empty or (argument.meaning.is_range and not argument.optional):
                values[argument.name] = argument.meaning.read(given, argument.name)
            elif not argument.optional:
                raise InputError(f"{argument.name} is blank. Give it a number.")
        return values


def cell_function(
    *options: str, later: Stage | None = None, **own: Meaning
) -> Callable[[Callable[..., Spill]], CellFunction]:
    """The docstring is the function's help. An argument means what `MEANINGS` says, unless given in `own`.

    `options` follow the function's positional arguments in a formula, and reach it by name where given. After
    them comes what the first release did not have for the stages `later`: the tables, then settings in order.
    """

    def define(calculate: Callable[..., Spill]) -> CellFunction:
        optional = {
            name: parameter.default is not parameter.empty
            for name, parameter in inspect.signature(calculate).parameters.items()
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD
        } | dict.fromkeys(options, True)
        optional |= dict.fromkeys(_later_options(later) if later else (), True)
        meanings = MEANINGS | own
        arguments = tuple(Argument(name, optional[name], meanings[name]) for name in optional)
        summary = " ".join((calculate.__doc__ or "").split())
        return CellFunction(calculate.__name__.upper(), summary, arguments, calculate)

    return define


def _later_options(stages: Stage) -> list[str]:
    tables = ["queues", "decisions"] if Stage.ROSTER in stages else ["queues"]
    return [*tables, *(each.key for each in SETTINGS[FIRST_RELEASED:] if each.stage in stages)]
