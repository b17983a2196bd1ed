"""What the Rota tab shows."""

import textwrap
from collections.abc import Iterable, Sequence

from xl_capstaff.base.tables import Value
from xl_capstaff.base.wording import counted
from xl_capstaff.excel.workbook import layout
from xl_capstaff.excel.workbook.layout import Block
from xl_capstaff.planning.people.queue_rota import people_phrase
from xl_capstaff.planning.people.rota import Rota, days_table
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.setting_rules import Stage
from xl_capstaff.planning.settings import settings_of

HEADLINE_ROWS = 4
_LINE = 70


def rota_blocks(rota: Rota, charted: str | None) -> dict[Block, Sequence[Sequence[Value]]]:
    remarks = [notice.in_sheet for notice in rota.warnings] or ["No warnings about the rota."]
    if len(rota.outcomes) > 1:
        remarks += [about(queue.queue, queue.sentence) for queue in rota.queues]
    own = rota.of(charted)
    plotted = layout.ROTA_CHART.rows_of(days_table(own)) if own else []
    return {
        layout.ROTA_HEADLINE: _lines([_headline(rota)]),
        layout.ROTA_REMARKS: _lines([*remarks, *rota.patterns.notes]),
        layout.ROTA_DAYS: layout.ROTA_DAYS.rows_of(rota.table),
        layout.ROTA_PATTERNS: layout.ROTA_PATTERNS.rows_of(rota.patterns),
        layout.ROTA_CHART: sorted([date or day, *people] for day, (date, *people) in enumerate(plotted, 1)),
    }


def is_asked_for(rota: Rota) -> bool:
    """Whether any of its rules has been changed."""
    terms = [rota.settings.values, *map(rota.settings.queues.of, rota.settings.queues.names)]
    rules = settings_of(Stage.PEOPLE)
    return any(each.get(rule.key, rule.default) != rule.default for each in terms for rule in rules)


def _headline(rota: Rota) -> str:
    if not rota.queues:
        return (
            "There is no rota. The warnings below say why." if rota.failures else "There are no days to plan."
        )
    if len(rota.outcomes) == 1:
        return rota.queues[0].sentence
    queues = counted(len(rota.outcomes), "queue")
    covered = f"only {len(rota.queues):,} of the {queues}" if rota.failures else f"the {queues}"
    return f"The rotas of {covered} have {people_phrase(rota.people)} in all. Each queue has its own people."


def _lines(texts: Iterable[str]) -> list[list[Value]]:
    """A tall row would stretch the tables beside it, so each text is broken into rows, with a gap after."""
    rows: list[list[Value]] = []
    for text in texts:
        if rows:
            rows.append([None])
        rows += [[line] for line in textwrap.wrap(text, _LINE, break_on_hyphens=False)]
    return rows
