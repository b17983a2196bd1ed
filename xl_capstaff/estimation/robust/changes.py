"""How capacity moved, in a planner's words.

The filter says whether it moved. To say how, a step, a slope and a spell that passed are each set against the
recent days, and the one that explains them best is told.
"""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax

from xl_capstaff.base.amounts import Floats, Ints
from xl_capstaff.base.notices import Notice
from xl_capstaff.base.wording import rounded, shown
from xl_capstaff.estimation.checks.diagnostics import CAPACITY_SHIFT
from xl_capstaff.estimation.robust.posterior import Posterior

# With these chances that capacity moved, a change is mentioned as possible, or stated and warned of.
_POSSIBLE, _CLEAR = 0.91, 0.965
_SMALLEST, _SHORTEST, _MOST_DAYS, _MOST_CUTS = 0.04, 3, 180, 45
# Two levels lie about this far apart in ln mu, before the days are seen.
_USUAL_CHANGE = 0.25
# A step is the plainest story, so the others must do better by this much, in logs.
_HANDICAP = 0.7


@dataclass(frozen=True)
class _Shape:
    """Capacity went from `before` to `after` on day `start`, or gradually, and went back on day `end`."""

    evidence: float
    before: float
    after: float
    start: int | None = None
    end: int | None = None


def movement_in_words(posterior: Posterior) -> tuple[str | None, Notice | None]:
    """A sentence for any dated history, and a warning where the change is clear."""
    dates = posterior.likelihood.history.dates
    if dates is None:
        return None, None
    recent = dates[-_MOST_DAYS:].tolist()
    calm = "Capacity shows no clear change over these days."
    if posterior.moved < _POSSIBLE or len(recent) < 4 * _SHORTEST:
        return calm, None
    is_clear, now = posterior.moved >= _CLEAR, rounded(posterior.estimate("mu"))
    if posterior.restless > 0.5:
        low, high = np.quantile(posterior.path[0], [0.05, 0.95])
        sentence = f"Capacity comes and goes in spells, from about {rounded(low)} to {rounded(high)} a day."
    elif shape := _best_shape(posterior):
        sentence = _told(shape, recent, is_clear)
    elif is_clear and len(dates) > _MOST_DAYS:
        return f"Capacity has moved over these days, but shows no clear change since {_day(recent[0])}.", None
    else:
        return calm, None
    advice = (
        f"The robust model follows this, and now takes an agent to handle {now} a day. If nothing changed in "
        "the team or its work, check that the days are all counted the same way."
    )
    return sentence, Notice(CAPACITY_SHIFT, f"{sentence} {advice}") if is_clear else None


def _told(shape: _Shape, dates: list[dt.date], is_clear: bool) -> str:
    rose = shape.after > shape.before
    verb = ("rose" if rose else "fell") if is_clear else f"may have {'risen' if rose else 'fallen'}"
    change = f"Capacity {verb} by about {shown(abs(shape.after / shape.before - 1), '.0%')}"
    sizes = f"from {rounded(shape.before)} to {rounded(shape.after)} a day for each agent"
    if shape.start is None:
        return f"{change}, little by little since {_day(dates[0])}, {sizes}."
    back = "" if shape.end is None else f", and came back around {_day(dates[shape.end])}"
    return f"{change} around {_day(dates[shape.start])}, {sizes}{back}."


def _day(date: dt.date) -> str:
    return f"{date.day} {date:%B} {date.year}"


def _best_shape(posterior: Posterior) -> _Shape | None:
    levels = posterior.course.mesh.levels
    rates, dates = np.exp(levels), posterior.likelihood.history.dates
    assert dates is not None
    density = posterior.likelihood.each_day(rates, posterior.sigma_at(rates), posterior.habit_shares)
    logs, time = np.log(density[-_MOST_DAYS:]), dates[-_MOST_DAYS:].astype(np.float64)
    count, so_far = len(logs), np.vstack([np.zeros(len(levels)), logs.cumsum(axis=0)])
    pairs = np.log(softmax(-0.5 * ((levels[:, None] - levels) / _USUAL_CHANGE) ** 2, axis=1))

    def shape(log: Floats, *days: Ints) -> _Shape:
        """`log` is by placing, level before and level after, and `days` are the placings' days."""
        by_placing = logsumexp(log + pairs, axis=(1, 2))
        best = int(by_placing.argmax())
        weight = softmax(log[best] + pairs)
        evidence = logsumexp(by_placing) - np.log(len(log)) - _HANDICAP * (len(days) != 1)
        before, after = (float(np.exp(weight.sum(axis=axis) @ levels)) for axis in (1, 0))
        return _Shape(evidence, before, after, *(int(each[best]) for each in days))

    def stretch(start: Ints, end: Ints) -> Floats:
        inside = so_far[end] - so_far[start]
        log: Floats = (so_far[-1] - inside)[:, :, None] + inside[:, None, :]
        return log

    cuts = np.arange(_SHORTEST, count - _SHORTEST + 1)
    few = cuts[:: -(-len(cuts) // _MOST_CUTS)]
    starts, ends = (few[each] for each in np.nonzero(few[:, None] + _SHORTEST <= few))
    # Only the likeliest spells are worth weighing in full.
    inside = so_far[ends] - so_far[starts]
    likely = np.argsort(-inside.max(axis=1) - (so_far[-1] - inside).max(axis=1))[:_MOST_CUTS]
    spell = shape(stretch(starts[likely], ends[likely]), starts[likely], ends[likely])
    spell = replace(spell, evidence=spell.evidence + np.log(len(likely) / len(starts)))

    along = (time - time[0]) / max(time[-1] - time[0], 1)
    lines = (levels[:, None] + share * (levels - levels[:, None]) for share in along)
    slope = np.sum([np.interp(line, levels, log) for line, log in zip(lines, logs, strict=True)], axis=0)

    step = shape(stretch(cuts, np.full_like(cuts, count)), cuts)
    best = max(step, shape(slope[None]), spell, key=lambda each: each.evidence)
    is_worth_telling = best.evidence > logsumexp(so_far[-1]) and abs(best.after / best.before - 1) > _SMALLEST
    return best if is_worth_telling else None
