"""A workbook with a formula for each cell function, and what Python gives for the same arguments."""

import io
from dataclasses import dataclass

import xlsxwriter

from xl_capstaff.excel.catalogue import FUNCTIONS
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.excel.macros.project import add_macros
from xl_capstaff.excel.workbook.live import capstaff_workbook
from xl_capstaff.inputs.formats.areas import Area
from xl_capstaff.planning.settings import Settings
from xl_capstaff.planning.tables.past_days import daily_table
from xl_capstaff.simulation import sample_centre

_DATA, _RESULTS = "Data", "Results"
# The one that is left out has the whole live workbook for its sample.
SAMPLED = tuple(function for function in FUNCTIONS if function is not capstaff_workbook)


@dataclass(frozen=True)
class SampleFormula:
    function: str
    area: Area
    expected: Spill


def sample_arguments() -> dict[str, Spill]:
    """By name, for every argument that some function requires."""
    history, _ = sample_centre()
    past = daily_table(history, Settings().contract).select(["date", "agents", "resolved", "target"])
    numbers = {"mu": 57, "sigma": 83.7, "agents": 49, "revenue": 0.3, "penalty": 1, "agent_cost": 11}
    return {
        "history": [[column.key for column in past.columns], *map(list, past.rows)],
        "targets": [[2000], [7000]],
        "needed": [[17], [13], [15], [19], [14], [16], [11]],
        **{name: [[number]] for name, number in numbers.items()},
    }


def formulas_workbook() -> tuple[bytes, list[SampleFormula]]:
    """The formulas are in the file, since Excel would read typed ones in the user's own language."""
    package, formulas = io.BytesIO(), []
    with xlsxwriter.Workbook(package, {"default_date_format": "yyyy-mm-dd"}) as workbook:
        workbook.set_vba_name("ThisWorkbook")
        results, data = workbook.add_worksheet(_RESULTS), workbook.add_worksheet(_DATA)
        results.set_vba_name("Sheet1")
        data.set_vba_name("Sheet2")

        samples, places, left = sample_arguments(), {}, 1
        for name, rows in samples.items():
            places[name] = Area(_DATA, 1, left, len(rows), len(rows[0]))
            for index, row in enumerate(rows):
                data.write_row(index, left - 1, row)
            left = places[name].right + 2

        top = 1
        for function in SAMPLED:
            required = [argument.name for argument in function.arguments if not argument.optional]
            expected = function(*(Cells(samples[name], 1, _DATA) for name in required))
            area = Area(_RESULTS, top, 1, len(expected), len(expected[0]))
            formula = f"={function.name}({','.join(places[name].reference for name in required)})"
            results.write_dynamic_array_formula(top - 1, 0, area.bottom - 1, area.right - 1, formula)
            formulas.append(SampleFormula(function.name, area, expected))
            top = area.bottom + 2
    return add_macros(package.getvalue(), live=True), formulas
