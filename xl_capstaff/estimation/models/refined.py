"""The refined model (end of §5.2): a day that would pass the cap lands between some point and the cap."""

from collections.abc import Callable

import numpy as np

from xl_capstaff.base.amounts import TOLERANCE, Floats
from xl_capstaff.base.contract import Contract
from xl_capstaff.base.errors import NotIdentifiedError
from xl_capstaff.base.history import History
from xl_capstaff.base.notices import Notice
from xl_capstaff.estimation.fit_options import FitOptions
from xl_capstaff.estimation.models.truncated import NO_PEAK, WEAK, is_vague
from xl_capstaff.estimation.numerics.newton import Surface, climb, made_concave
from xl_capstaff.estimation.numerics.regression import (
    Solutions,
    design_for,
    for_each_problem,
    in_batches,
    in_real_units,
    naive_start,
)
from xl_capstaff.estimation.numerics.scaling import scale
from xl_capstaff.estimation.numerics.tails import below, between
from xl_capstaff.estimation.numerics.truncated_normal import day_terms, means, summed
from xl_capstaff.estimation.result import Fit

# The landing zone is at least this share of the target wide; a narrower one fits any single day perfectly.
_NARROWEST = 0.01
# A bound that cuts nothing off, in scaled output.
_FAR = 1e6
_BRANCHES = 24


class RefinedFit(Fit):
    model = "refined"

    @property
    def habit(self) -> str:
        return f"On light days the team ends between {self.params['landing']:.0%} of the target and the cap."

    def expected_output(self) -> Floats:
        mean, spread = self.mu * self.days.agents, self.sigma * np.sqrt(self.days.agents)
        landing = (self.params["landing"] * self.days.target - mean) / spread
        short, slowed = (
            below(landing),
            between(landing, (self.contract.cap(self.days.target) - mean) / spread),
        )
        return mean + spread * (slowed.mean + np.exp(short.log_mass) * (short.mean - slowed.mean))


def fit_refined(days: History, contract: Contract, options: FitOptions) -> Fit:
    """The likelihood rises with the landing point until it passes a day, so only those can be peaks."""
    scaled, share = scale(days), days.resolved / days.target
    highest = contract.upper - _NARROWEST
    if contract.lower > highest * (1 + TOLERANCE):
        raise NotIdentifiedError(
            "The refined model needs the cap at least 1% above the floor.", "Use truncated."
        )
    landings = np.unique(np.clip([contract.lower, highest, *share], contract.lower, highest))

    def solve(spans: Floats) -> Solutions:
        """Days count as landed from a span's first point, in the narrow zone that starts at its last."""
        first, last = spans[..., 0], spans[..., 1]
        design = design_for(scaled, scaled.mu + 0 * first, [1.0])
        landed = (share >= first * (1 - TOLERANCE)).astype(float)
        data = for_each_problem(
            design, [scaled.output, scaled.bound(contract.upper), scaled.bound(last), landed]
        )
        return in_real_units(climb(made_concave(likelihood), naive_start(design), design, *data), scaled)

    landing, best = _best_landing(landings, lambda spans: in_batches(solve, spans, len(days)))
    if not best.found[0]:
        raise NotIdentifiedError(*NO_PEAK)
    params, stderr = best.named(["mu", "sigma"])
    params["mu"] += scaled.mu.item()
    params["landing"] = landing
    notices = [WEAK] if is_vague(params["mu"], stderr["mu"]) else []
    if not (share >= contract.lower * (1 - TOLERANCE)).any():
        notices.append(Notice("not_identified", "No day reached the floor, so the landing point is unknown."))
    return RefinedFit(days, contract, params, stderr, best.loglik.item(), tuple(notices))


def _best_landing(landings: Floats, solve: Callable[[Floats], Solutions]) -> tuple[float, Solutions]:
    """Branch and bound. A span fits at least as well as any point in it, so most can be dropped whole."""
    spans, best = [landings], (landings[0], solve(landings[None, [0, 0]]))
    while spans:
        parts = [part for span in spans for part in np.array_split(span, min(len(span), _BRANCHES))]
        points = solve(np.array([part[[0, 0]] for part in parts]))
        index = points.highest()
        if not points.loglik[index] <= best[1].loglik[0]:
            best = parts[index][0], points.row(index)
        if spans := [part[1:] for part in parts if len(part) > 1]:
            bounds = solve(np.array([span[[0, -1]] for span in spans])).loglik
            spans = [span for span, bound in zip(spans, bounds, strict=True) if not bound < best[1].loglik[0]]
    return float(best[0]), best[1]


def likelihood(
    point: Floats, design: Floats, output: Floats, cap: Floats, landing: Floats, landed: Floats
) -> Surface:
    """A day in the landing zone has the chance of passing its start, times the density within it."""
    mean, precision, far = means(point, design), point[:, -1:], np.full_like(cap, _FAR)
    uncut = day_terms(mean, precision, output, far, None)
    within = day_terms(mean, precision, output, cap, landing)
    past_start = day_terms(mean, precision, output, far, landing)
    return summed(uncut + np.where(landed[:, None], within - past_start, 0), design)
