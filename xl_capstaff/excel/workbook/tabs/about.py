"""The About tab: three steps, the plan's columns, limits and version."""

from xl_capstaff.base.version import VERSION
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook import layout, names
from xl_capstaff.excel.workbook.tabs.canvas import LEFT, RULED, SECTION, WRAPPED, Page
from xl_capstaff.loading.planning_workbook import (
    FORMAT,
    FORMAT_VERSION,
)

_TEXT_WIDTH, _LINE = 120, 130


def draw_about(page: Page, form: str) -> None:
    words = texts()["about"]
    page.column(page.at("A1"), 24)
    page.column(page.at("B1"), _TEXT_WIDTH)
    page.put(page.at("A2"), words["lead"])
    page.sheet.fit_to_pages(1, 1)
    version = {
        names.RELEASE: ("xl_capstaff version", VERSION),
        FORMAT: ("Workbook format", FORMAT_VERSION),
        names.FORM: ("Form", form),
    }
    sections = {
        "Three steps": [*words["steps"], words["last_step"][form]],
        "The plan's columns": [(c.heading, c.help) for c in layout.PLAN.columns if c.help],
        "Limits": words["limits"],
        "Version": list(version.values()),
    }
    row = page.at("A2")
    for heading, entries in sections.items():
        row = row.cell(down=2)
        page.put_row(row, [heading, None], SECTION)
        for label, text in entries:
            row = row.cell(down=1)
            page.put(row, label, RULED | {"bold": True})
            page.put(row.cell(across=1), text, RULED | WRAPPED | LEFT)
            page.sheet.set_row(row.top - 1, 5 + 15 * (1 + len(str(text)) // _LINE))
    for up, name in enumerate(reversed(version)):
        page.define(name, row.cell(-up, 1))
