"""Scoring a way of staffing against a simulated centre whose truth we know."""

import argparse
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

import xl_capstaff as cs
from xl_capstaff.simulation import Habit

METHODS = ("naive", "censored", "truncated", "default plan")
# From a number of agents to the true chance that their capacity reaches the floor.
Truth = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Centre:
    name: str
    mu: float
    sigma: float
    target: float
    contract: cs.Contract = cs.Contract()  # noqa: RUF009 (it is frozen)

    def histories(
        self, count: int, days: int, habit: Habit, staffing: str, seed: str
    ) -> Iterator[cs.History]:
        random = seeded(self.name, days, staffing, seed)
        for _ in range(count):
            yield cs.simulate_history(
                days,
                mu=self.mu,
                sigma=self.sigma,
                habit=habit,
                staffing=staffing,
                typical_target=self.target,
                contract=self.contract,
                seed=random,
            )

    def truth(self, agents: np.ndarray) -> np.ndarray:
        return cs.chance(agents, self.target, self.mu, self.sigma, self.contract)


PAPER = Centre("paper", mu=57, sigma=83.7, target=4800)
STEADY = Centre("steady", mu=120, sigma=60, target=3000)


def seeded(*names: object) -> np.random.Generator:
    """Each cell has a stream of its own, so that it can be rerun alone."""
    return np.random.default_rng(zlib.crc32(repr(names).encode()))


def agents_by(method: str, history: cs.History, centre: Centre, level: float) -> float:
    """The agents for the centre's target; NaN where the model gives no estimate."""
    if method == "default plan":
        plan = cs.plan(history, [centre.target], service_level=level, contract=centre.contract)
        return float(plan.queues[0].agents[0])
    try:
        return float(cs.fit(history, method, centre.contract).staff(centre.target, level))
    except cs.NotIdentifiedError:
        return np.nan


def score(
    method: str,
    histories: Sequence[cs.History],
    centre: Centre,
    level: float = 0.95,
    truth: Truth | None = None,
) -> str:
    """The mean true chance, and the agents beyond those of someone who knew the truth."""
    truth = truth or centre.truth
    agents = np.array([agents_by(method, history, centre, level) for history in histories])
    answered = agents[~np.isnan(agents)]
    teams = np.arange(1, 5 * centre.target / centre.mu)
    text = summary(truth(answered), answered / teams[truth(teams) >= level][0])
    return text if len(answered) == len(agents) else f"{text} ({len(agents) - len(answered)})"


def summary(chance: np.ndarray, staff_ratio: np.ndarray) -> str:
    """Both in percent, each with its standard error."""
    means = [100 * np.mean(values) for values in (chance, staff_ratio - 1)]
    errors = [100 * np.std(values, ddof=1) / np.sqrt(len(values)) for values in (chance, staff_ratio)]
    return f"{means[0]:.1f} ±{errors[0]:.1f}, {means[1]:+.1f} ±{errors[1]:.1f}"


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def run(description: str | None, tables: Mapping[str, Callable[[int], None]]) -> None:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", nargs="+", choices=tables, default=tables, help="the tables to print")
    parser.add_argument("--histories", type=int, default=200, help="simulated histories in each cell")
    args = parser.parse_args()
    for name in args.only:
        tables[name](args.histories)
