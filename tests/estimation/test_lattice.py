"""The quadrature, on densities whose moments are known."""

import numpy as np
import pytest

from xl_capstaff.estimation.numerics.lattice import Accuracy, Axis, integrate
from xl_capstaff.estimation.robust.posterior import central_intervals, smeared

AXIS = Axis(first=-2, step=0.5, count=9, limits=(-50, 50))


def nodes_of(log_density, accuracy=Accuracy()):  # noqa: B008 (it is frozen)
    return integrate(lambda x, y: (log_density(x, y), np.array([x * y])), AXIS, AXIS, accuracy)


@pytest.mark.parametrize(("centre", "width"), [(0.1, 1), (0.13, 0.002), (9.3, 0.05), (-20, 3)])
def test_it_finds_a_normal_density_wherever_it_lies(centre, width):
    nodes = nodes_of(lambda x, y: -(((x - centre) / width) ** 2 + (y - 1) ** 2) / 2)
    assert nodes.x @ nodes.weight == pytest.approx(centre, abs=0.02 * width)
    assert (nodes.x - centre) ** 2 @ nodes.weight == pytest.approx(width**2, rel=0.03)
    assert (nodes.values @ nodes.weight).item() == pytest.approx(centre, rel=0.03)


@pytest.mark.parametrize(("accuracy", "error"), [(Accuracy(), 0.05), (Accuracy(12, 0.9, 5000), 0.005)])
def test_it_converges_on_a_sharply_bent_ridge(accuracy, error):
    # y is x² give or take 0.2, so its mean is the variance of x. A coarse lattice loses the thin ends.
    nodes = nodes_of(lambda x, y: -(x**2 + ((y - x**2) / 0.2) ** 2) / 2, accuracy)
    assert nodes.y @ nodes.weight == pytest.approx(1, rel=error)


def test_it_weighs_two_peaks():
    nodes = nodes_of(lambda x, y: np.logaddexp(-8 * (x + 1.3) ** 2, np.log(3) - 8 * (x - 1.2) ** 2) - y**2)
    assert nodes.weight[nodes.x > 0].sum() == pytest.approx(0.75, abs=0.01)


def test_its_work_is_bounded_on_a_density_without_end():
    visited = []

    def level(x, y):
        visited.append(len(x))
        return np.zeros_like(x)

    nodes_of(level, Accuracy(most_points=100))
    assert sum(visited) < 1500


def test_the_interval_of_a_lognormal():
    nodes = nodes_of(lambda x, y: -((x / 0.3) ** 2 + y**2) / 2)
    logs, smear = smeared(nodes.x, nodes.weight)
    (interval,) = central_intervals(logs, np.full_like(logs, smear), nodes.weight[None])
    assert interval == pytest.approx(np.exp([-0.588, 0.588]), rel=0.02)


def test_it_does_not_need_a_default_integer_of_64_bits(monkeypatch):
    def density(x, y):
        return -(x**2 + y**2) / 2

    usual, arange = nodes_of(density), np.arange
    monkeypatch.setattr(np, "arange", lambda *ends, dtype=np.int32: arange(*ends, dtype=dtype))
    assert nodes_of(density).weight.tolist() == usual.weight.tolist()
