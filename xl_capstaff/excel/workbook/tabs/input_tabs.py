"""The History, Targets and Settings tabs."""

from collections.abc import Sequence

from xl_capstaff.base.tables import Kind, Value
from xl_capstaff.excel.template import texts
from xl_capstaff.excel.workbook.tabs.canvas import (
    HEADING,
    LEFT,
    NOTE,
    RIGHT,
    RULED,
    SECTION,
    TYPED,
    WRAPPED,
    Page,
    Style,
)
from xl_capstaff.excel.workbook.tabs.what_if_block import QUEUE_LIST
from xl_capstaff.inputs.formats.areas import LAST_COLUMN, LAST_ROW, Area
from xl_capstaff.loading.planning_workbook import (
    INPUT_TABS,
)
from xl_capstaff.planning.setting_rules import Setting, Stage
from xl_capstaff.planning.settings import SETTINGS, Settings

HISTORY_HEADINGS = ("Date", "Agents", "Resolved", "Target", "Queue", "Exclude", "Note")
TARGETS_HEADINGS = ("Date", "Target", "Queue", "Exclude", "Note", "Available")

WHOLE_PEOPLE = "Type a whole number, 0 or more."

_HEADING_ROW = 4
_INSET: Style = LEFT | {"indent": 1}
_NUMBERS = ("Agents", "Resolved", "Target")
# Agents counted from hours have decimals, which must stay in sight.
_TYPED_NUMBER = "[<1000]General;#,##0"
_WIDTHS = {"Date": 18, "Queue": 18, "Note": 52}


def draw_days(
    page: Page, headings: Sequence[str], rows: Sequence[Sequence[Value]], *, is_sample: bool
) -> None:
    words = texts()[page.name.lower()]
    page.put(page.at("A2"), words["lead"], NOTE)
    page.put(page.at("A3"), texts()["sample"] if is_sample else words["more"], NOTE | {"bold": is_sample})
    table = Area(page.name, _HEADING_ROW, 1, max(len(rows), 1) + 1, len(headings))
    looks = [_look(heading) for heading in headings]
    columns = [
        {
            "header": heading,
            "header_format": page.format(HEADING | {"align": look["align"], "indent": 1}),
            "format": page.format(look | TYPED),
        }
        for heading, look in zip(headings, looks, strict=True)
    ]
    page.sheet.add_table(
        table.address, {"name": page.name, "columns": columns, "style": None, "autofilter": False}
    )
    for across, (heading, look) in enumerate(zip(headings, looks, strict=True)):
        first = table.cell(1, across)
        page.column(first, _WIDTHS.get(heading, 12), look)
        _guard(page, first.with_height(LAST_ROW - _HEADING_ROW), heading)
        for down, row in enumerate(rows or [[None] * len(headings)]):
            page.put(first.cell(down), row[across], look | TYPED)
    page.define(INPUT_TABS[page.name], Area(page.name, 1, 1, LAST_ROW, LAST_COLUMN))
    page.sheet.freeze_panes(_HEADING_ROW, 0)
    page.sheet.repeat_rows(_HEADING_ROW - 1)
    page.sheet.set_portrait()


def _look(heading: str) -> Style:
    style = (RIGHT if heading in (*_NUMBERS, "Available") else LEFT) | {"indent": 1}
    if heading in _NUMBERS:
        return style | {"num_format": _TYPED_NUMBER}
    return style | {"num_format": Kind.DATE.number_format} if heading == "Date" else style


def _guard(page: Page, cells: Area, heading: str) -> None:
    if heading in _NUMBERS:
        page.check(
            cells, validate="decimal", criteria=">=", value=0, error_message="Type a number, 0 or more."
        )
    elif heading == "Available":
        page.check(cells, validate="integer", criteria=">=", value=0, error_message=WHOLE_PEOPLE)
    elif heading == "Exclude":
        page.check(cells, validate="list", source=["yes", "no"])


def draw_settings(page: Page, settings: Settings) -> None:
    page.put(page.at("A2"), texts()["settings_lead"], NOTE)
    for address, width in {"A1": 30, "B1": 18, "C1": 24, "D1": 92}.items():
        page.column(page.at(address), width)
    page.put_row(page.at(f"A{_HEADING_ROW}"), ["Setting", "Value", "Unit", "Note"], HEADING | _INSET)
    label = page.at(f"A{_HEADING_ROW}")
    for section in dict.fromkeys(setting.section for setting in SETTINGS):
        label = label.cell(down=1)
        page.put_row(label, [section, None, None, None], SECTION | _INSET)
        for setting in (each for each in SETTINGS if each.section == section):
            label = label.cell(down=1)
            _draw_setting(page, label, setting, settings.values[setting.key])
    page.sheet.fit_to_pages(1, 1)
    page.sheet.freeze_panes(_HEADING_ROW, 0)
    page.sheet.repeat_rows(_HEADING_ROW - 1)


def _draw_setting(page: Page, label: Area, setting: Setting, value: object) -> None:
    cell, form = label.cell(across=1), setting_format(setting)
    page.put(label, setting.label, RULED | _INSET)
    page.put(cell, setting.in_cell(value), TYPED | _INSET | {"num_format": form})
    page.put_row(label.cell(across=2), [setting.unit, setting.help], NOTE | RULED | WRAPPED | _INSET)
    page.sheet.set_row(label.top - 1, 33 if len(setting.help) > 105 else 20)
    page.define(setting.cell_name, cell)
    guard_setting(page, cell, setting)


def setting_format(setting: Setting) -> str:
    return "0.0#%" if setting.is_share else _TYPED_NUMBER


def guard_setting(page: Page, cell: Area, setting: Setting) -> None:
    """`cell` may run on down a column."""
    if setting.stage is Stage.CHARTS:
        page.check(cell, validate="list", source=QUEUE_LIST, show_error=False)
    elif setting.choices:
        page.check(cell, validate="list", source=list(setting.choices))
    else:
        rule = "=" + setting.valid.replace("#", cell.cell().address)
        page.check(cell, validate="custom", value=rule, error_title=setting.label, error_message=setting.help)
