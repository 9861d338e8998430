"""The polychoric correlation of a cross-table, against a search on SciPy's normal distribution."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, ndtri

from pcamixpy._core.solvers import polychoric as solver
from pcamixpy._core.solvers.polychoric import polychoric


def below(h, k, rho):
    """Give P(X < h, Y < k) by integrating over X."""
    spread = np.sqrt(1 - rho**2)
    return quad(lambda x: np.exp(-(x**2) / 2) * ndtr((k - rho * x) / spread), -9, h)[0] / np.sqrt(
        2 * np.pi
    )


def most_likely(table):
    shares = table / table.sum()
    rows, columns = (ndtri(shares.sum(axis).cumsum().clip(max=1)).clip(max=9) for axis in (1, 0))

    def misfit(rho):
        corners = np.pad([[below(h, k, rho) for k in columns] for h in rows], ((1, 0), (1, 0)))
        chances = np.diff(np.diff(corners, axis=0), axis=1)
        return -(table * np.log(chances.clip(1e-300))).sum()

    return minimize_scalar(misfit, bounds=(-0.999, 0.999), options={"xatol": 1e-7}).x


def solved(table, start):
    shares = table[None] / table.sum()
    return polychoric(table[None], shares.sum(axis=2), shares.sum(axis=1), np.array([start]))[0]


SKEWED = np.array([[50.0, 20, 3], [15, 30, 10], [1, 6, 9]])


def test_newtons_steps_reach_the_maximum_in_a_few_turns(monkeypatch):
    monkeypatch.setattr(solver, "_MAX_STEPS", 3)
    assert solved(SKEWED, 0.6) == pytest.approx(most_likely(SKEWED), abs=1e-5)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_start_that_makes_some_rows_impossible_still_finds_it(sign):
    table = np.array([[5.0, 2, 1], [3, 900, 2], [1, 2, 4]])[:, ::sign]
    expected = most_likely(table)
    for start in (-0.95, 0.95):
        assert solved(table, start) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("table", "filled"),
    [
        ([[30, 0], [10, 20]], [[29.5, 0.5], [10.5, 19.5]]),
        ([[0, 30], [20, 10]], [[0.5, 29.5], [19.5, 10.5]]),
        ([[0.4, 0], [10, 20]], [[0.2, 0.2], [10.2, 19.8]]),
    ],
)
def test_an_empty_cell_of_four_gets_half_a_row_and_the_margins_stay(table, filled):
    found = solved(np.array(table, dtype=float), 0.0)
    assert found == pytest.approx(most_likely(np.array(filled)), abs=1e-5)
