"""The cell function behind all of a live workbook that CAPSTAFF_PLAN and CAPSTAFF_FIT do not fill."""

from collections.abc import Sequence
from dataclasses import replace

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.tables import Value
from xl_capstaff.base.wording import listed, quoted
from xl_capstaff.excel.cells.arguments import Meaning, as_table
from xl_capstaff.excel.cells.function import cell_function
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.excel.cells.remembering import remembered
from xl_capstaff.excel.cells.spills import Spill
from xl_capstaff.excel.workbook import layout, names
from xl_capstaff.excel.workbook.contents import Results, results_of
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.loading.load import load_tabs
from xl_capstaff.loading.planning_workbook import settings_in
from xl_capstaff.planning.queues import NO_TARGETS
from xl_capstaff.planning.setting_rules import fitted_model

# A chart cannot follow a formula that spills, so these always have this many rows.
CHART_ROWS = {
    layout.AGENTS_CHART: 100,
    layout.RATES_CHART: 400,
    layout.LINES_CHART: 2,
    layout.DAYS_CHART: 400,
    layout.TREND_CHART: layout.LATEST_ESTIMATES,
    layout.ROTA_CHART: 100,
    layout.COURSE_CHART: 400,
}
# The cells that say which fit the plan used for the charted queue, by the argument that each supplies.
FIT_USED = {"model": "model_used", "queue": "queue_shown", "effects": "effects_used"}
TEXTS = (names.SUMMARY, names.WATCH, names.CAPTION, *FIT_USED.values())
_BLOCKS = (
    layout.WEEKS,
    layout.HEADLINE,
    layout.REMARKS,
    layout.LIVE_TREND,
    layout.BRIEF,
    *layout.ROTA,
    *layout.HIDDEN,
)
# An upgraded workbook has the columns of format 1 in their old place, and the later ones in another.
HALVES = {layout.WEEKS.name: ("weeks_first", "weeks_rest")}
PARTS = (*TEXTS, *(block.name for block in _BLOCKS), *(half for pair in HALVES.values() for half in pair))


def _as_given(help_text: str) -> Meaning:
    return Meaning(help_text, lambda cells, _: cells, is_range=True)


@cell_function(
    part=Meaning("Which part of the results to give, such as weeks.", lambda cells, _: str(cells.rows[0][0])),
    history=_as_given("The cells of the History tab."),
    targets=_as_given("The cells of the Targets tab."),
    settings=_as_given("Two columns: the name of each setting, and its value."),
    queues=Meaning("The cells of the Queues tab.", as_table, is_range=True),
    decisions=Meaning("The cells of the Decisions tab.", as_table, is_range=True),
)
def capstaff_workbook(
    part: str,
    history: Cells,
    targets: Cells,
    settings: Cells,
    queues: Cells | None = None,
    decisions: Cells | None = None,
) -> Spill:
    """One part of a live planning workbook. In a sheet of your own, use CAPSTAFF_PLAN and CAPSTAFF_FIT."""
    found = _parts_from(history, targets, settings, queues, decisions)
    if part not in found:
        raise InputError(f"There is no part called {quoted(part)}, only {listed(list(found), 20)}.")
    return found[part]


def part_name(name: str) -> str:
    return name.removeprefix("capstaff_")


@remembered
def _parts_from(
    history: Cells, targets: Cells, settings: Cells, queues: Cells | None, decisions: Cells | None
) -> dict[str, Spill]:
    """A format-1 workbook passes neither of the last two."""
    others = {tab: cells.grid(tab) for tab, cells in (("Queues", queues), ("Decisions", decisions)) if cells}
    chosen = settings_in({str(row[0]): row[-1] for row in settings.rows}, lambda _: "Settings", {})
    inputs = load_tabs(history.grid("History"), targets.grid("Targets"), chosen, others)
    # Like CAPSTAFF_PLAN, this plans no days but those on the Targets tab.
    results = results_of(replace(inputs, targets=inputs.targets or NO_TARGETS))
    results = results if others else results.in_format_1()
    parts = {name: [[text]] for name, text in zip(TEXTS, _texts(results), strict=True)}
    parts |= {block.name: _fitted(block, results.blocks[block]) for block in _BLOCKS}
    for name, (first, rest) in HALVES.items():
        width = len(layout.FORMAT_1_KEYS[name].split())
        parts[first], parts[rest] = [row[:width] for row in parts[name]], [row[width:] for row in parts[name]]
        parts[name] = parts[name if others else first]
    return {part_name(name): rows for name, rows in parts.items()}


def _texts(results: Results) -> list[Value]:
    """Where the robust model has taken over, it goes without effects if the history is too short for them."""
    queue = results.charted
    model, effects = fitted_model(queue.settings.model), queue.settings.options.effects
    if queue.estimate.used_robust:
        model, effects = queue.fit.model, effects if queue.fit.group_tests else None
    shown = queue.queue if len(results.plan.outcomes) > 1 else None
    summary = f"Up to date with the inputs. From {results.basis}."
    return [summary, results.watch, results.caption, model, shown, effects or "none"]


def _fitted(block: Block, rows: Sequence[Sequence[Value]]) -> Spill:
    width = len(block.columns)
    if height := CHART_ROWS.get(block):
        # A point that is drawn again changes nothing, where a blank would be drawn as 0.
        kept = (rows[:height] if block in (layout.AGENTS_CHART, layout.ROTA_CHART) else rows[-height:]) or [
            [0] * width
        ]
        rows = [*kept, *[kept[-1]] * (height - len(kept))]
    return [[*row, *[None] * (width - len(row))] for row in rows or [[]]]
