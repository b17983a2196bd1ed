"""The words and tables of the Estimation tab. In each block, a blank row comes before a heading."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from xl_capstaff.base.tables import Table, Value
from xl_capstaff.base.wording import quoted
from xl_capstaff.excel.workbook.layout import ESTIMATE_KEYS
from xl_capstaff.planning import sentences
from xl_capstaff.planning.plan import Plan
from xl_capstaff.planning.queue_plan import QueuePlan
from xl_capstaff.planning.queues import about
from xl_capstaff.planning.tables.estimates import estimates_table
from xl_capstaff.planning.tables.shaping import titled
from xl_capstaff.planning.understood import plan_reading, typical_sentence

# Text is broken into rows, because a tall row would stretch the table beside it.
_LINE = 86
_TREND = ("date", "model", "mu", "low", "high", "plain_average")


def headline(queue: QueuePlan) -> list[list[Value]]:
    """Always three rows."""
    capacity = about(queue.queue, sentences.capacity_sentence(queue.fit, queue.settings.unit))
    return [[capacity], [sentences.plan_sentence(queue)], [sentences.plain_average_sentence(queue)]]


def remarks(plan: Plan, warnings: Sequence[str]) -> Iterator[list[Value]]:
    """The warnings, whose heading is part of the tab; then what each queue's estimate rests on."""
    yield from _lines([f"{number}. {text}" for number, text in enumerate(warnings, 1)] or ["None."])
    for queue in plan.queues:
        is_only = len(plan.queues) == 1
        texts = [] if is_only else [text for (text,) in headline(queue)]
        texts += [queue.correction, sentences.basis_sentence(queue.fit), queue.estimate.robust.habit]
        texts += [queue.estimate.robust.movement, queue.track_record.sentence]
        texts.append(sentences.contract_sentence(queue.days, queue.settings.contract))
        texts.append(typical_sentence(queue.history))
        yield []
        yield ["What the estimate rests on" if is_only else f"Queue {quoted(queue.queue)}"]
        yield from _lines(str(text) for text in texts if text)
    yield []
    yield ["What was read"]
    yield from _lines([plan_reading(plan)])


def estimates(plan: Plan) -> Iterator[list[Value]]:
    """Each queue's table, with its own headings above and a blank row below. `auto` shows the paper's fit."""
    for queue in plan.queues:
        paper = queue.estimate.paper
        table = estimates_table(paper or queue.fit, queue.settings.unit).select(ESTIMATE_KEYS)
        table = titled(table, sentences.paper_title(paper)) if paper else table
        # The days used are counted in words, beside the table.
        rows = (list(row) for row in table.rows if row[1] != "days_used")
        yield from (_headings(table, queue), *rows, [])


def over_time(charted: QueuePlan, trend: Table) -> Iterator[list[Value]]:
    yield _headings(trend.select(_TREND), charted)
    for day in trend.records():
        yield [day["date"] or f"Before row {day['row']}", *(day[key] for key in _TREND[1:])]
    if not trend.rows:
        yield ["The history is too short for these."]


def _headings(table: Table, queue: QueuePlan) -> list[Value]:
    """The title takes the place of the first."""
    return [table.title if queue.queue is None else f"{table.title}: {queue.queue}", *table.headings[1:]]


def _lines(texts: Iterable[str]) -> Iterator[list[Value]]:
    wrap = textwrap.TextWrapper(_LINE, subsequent_indent="    ", break_on_hyphens=False).wrap
    return ([line] for text in texts for line in wrap(text))
