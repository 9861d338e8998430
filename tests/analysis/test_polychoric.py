"""correlation="polychoric"."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy.sklearn import PCAmix
from tests.designs import easy_and_hard, rating_items
from tests.support import assert_close, assert_same_analysis, items, quietly, reference

LATENT = {"correlation": "polychoric"}
LAVAAN = reference("surveys")["polychoric"]


def test_the_eigenvalues_are_lavaans():
    assert_close(
        rating_items().iloc[:, :9].pcamix.fit(**LATENT).eigenvalues, LAVAAN["complete"], 1e-5
    )
    incomplete = rating_items(missing=0.1).iloc[:, :9].pcamix.fit(missing="pairwise", **LATENT)
    assert_close(incomplete.eigenvalues, LAVAAN["gaps"], 1e-5)
    # lavaan's polyserial correlations are by maximum likelihood, and ours by moments.
    assert_close(rating_items().pcamix.fit(**LATENT).eigenvalues, LAVAAN["mixed"], 0.01)


def test_an_empty_cell_gets_half_a_count_as_in_lavaan():
    frame = easy_and_hard(n_rows=300)
    assert sum(not pd.crosstab(frame["q0"], frame[name]).all(axis=None) for name in frame) > 2
    pairs = (frame[["q0", name]].pcamix.fit(1, **LATENT) for name in frame.columns[1:])
    assert_close([pair.eigenvalues.iloc[0] - 1 for pair in pairs], LAVAAN["empty_cells"][1:], 1e-5)


@pytest.mark.parametrize("rho", [0.97, -0.995, 0.9995])
def test_correlations_near_one_maximise_the_likelihood(rho):
    from scipy.integrate import quad
    from scipy.optimize import minimize_scalar
    from scipy.stats import norm

    x, noise = np.random.default_rng(0).normal(size=(2, 5000))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    frame = pd.DataFrame({"x": np.digitize(x, [-1, 0, 0.5]), "y": np.digitize(y, [-1, 0, 0.6])})
    counts = pd.crosstab(frame["x"], frame["y"]).to_numpy()
    h, k = (np.r_[-8, norm.ppf(counts.sum(side).cumsum()[:-1] / 5000), 8] for side in (1, 0))

    def misfit(r):
        def inside(t, j):
            return (
                np.exp(-t * t / 2) * np.diff(ndtr((k[j : j + 2] - r * t) / np.sqrt(1 - r * r)))[0]
            )

        cells = np.argwhere(counts)
        return -sum(counts[i, j] * np.log(quad(inside, h[i], h[i + 1], j)[0]) for i, j in cells)

    bounds = sorted(np.sign(rho) * (1 - (1 - abs(rho)) * np.array([0.5, 2])))
    best = minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-7}).x
    assert frame.pcamix.fit(1, **LATENT).eigenvalues.iloc[0] - 1 == pytest.approx(
        abs(best), abs=1e-6
    )


def test_a_repair_is_said():
    with pytest.warns(PCAmixWarning, match="were repaired: chiefly 'q"):
        result = easy_and_hard(n_rows=80).pcamix.fit(**LATENT)
    assert result.eigenvalues.sum() == pytest.approx(16)


def test_which_columns_are_ordinal():
    frame = pd.DataFrame(
        {
            "eight": np.arange(90) % 8,
            "nine": np.arange(90) % 9,
            "halves": np.arange(90) % 2 + 0.5,
            "words": ["yes", "no", "Don't know"] * 30,
            "pets": ["cat", "dog", "eel"] * 30,
            "declared": np.arange(90) % 3,
        }
    )
    kinds = frame.pcamix.types(numeric="declared", **LATENT)["kind"]
    assert "".join(kinds.str[0]) == "onoocn"


def test_rows_are_scored_by_their_normal_scores_and_come_back():
    from scipy.stats import norm

    frame = rating_items().iloc[:, :4]
    result = frame.pcamix.fit(4, **LATENT)

    def normal_scores(column):
        shares = column.value_counts(normalize=True).sort_index()
        density = norm.pdf(norm.ppf(np.r_[0, shares.to_numpy().cumsum()[:-1], 1]))
        return column.map(-np.diff(density) / shares)

    assert_close(result.scores, frame.apply(normal_scores) @ result.loadings)
    assert_close(result.inverse_transform(result.scores).astype(float), frame)


def test_difficulty_makes_a_component_for_pearson_alone():
    frame = easy_and_hard()
    with pytest.warns(PCAmixWarning, match="sorts items.*in dim2.*correlation='polychoric'"):
        frame.pcamix.fit()
    with quietly():
        assert "difficulty" not in frame.pcamix.fit(**LATENT).diagnostics()["check"].tolist()
    counts = (frame.pcamix.suggest_components(0, n_permutations=20, **one) for one in ({}, LATENT))
    assert [found.n_components for found in counts] == [2, 1]


def test_two_traits_of_unlike_difficulty_are_not_taken_for_one():
    frame = easy_and_hard().assign(**easy_and_hard(1).iloc[:, 8:])
    assert frame.pcamix.fit().diagnostics().empty


def test_every_entry_point_and_the_bootstrap(capsys):
    frame, options = rating_items(missing=0.04), {"missing": "pairwise", **LATENT}
    result = frame.pcamix.fit(**options)
    assert_same_analysis(dd.from_pandas(frame, 3).pcamix.fit(**options), result)
    assert_close(PCAmix(**options).fit_transform(frame), result.scores)
    frame.to_csv("a.csv", index=False)
    assert main(["a.csv", "--correlation", "polychoric", "--missing", "pairwise"]) == 0
    assert capsys.readouterr().out.strip() == result.summary()
    stable = frame.pcamix.stability(1, sparsity=0, n_resamples=30, random_state=0, **options)
    _, lower, upper = stable.intervals.loc["variance"].iloc[0]
    assert (lower + upper) / 2 == pytest.approx(result.eigenvalues.iloc[0], abs=0.15)
    with pytest.raises(ValueError, match="Pass missing='pairwise'"):
        frame.pcamix.fit(missing="impute", **LATENT)


def test_a_level_lies_at_the_mean_of_its_rows():
    frame = items(2000) > 0
    frame["site"] = np.where(frame.sum(axis=1) > 3, "a", np.resize(["b", "c"], 2000))
    result = frame.pcamix.fit(2, correlation="polychoric").rotate()
    result.save("result.json")
    means = result.scores.groupby(frame["site"]).mean().to_numpy()
    for same in (result, pcamixpy.load("result.json")):
        assert_close(same.level_coordinates, means)


def test_the_unit_of_the_weights_does_not_matter():
    frame = items(60, 4) > 0
    frame["q1"] &= frame["q0"]  # an empty cell
    weights = np.resize([1, 2], 60)
    small, large = (
        frame.pcamix.fit(1, correlation="polychoric", weights=unit * weights) for unit in (1, 1000)
    )
    assert_close(small.eigenvalues, large.eigenvalues)


def test_a_pair_that_shares_few_rows_is_drawn_towards_zero():
    def correlation(n_copies):
        shared = [(1, 1)] * 4 + [(0, 0)] * 4 + [(1, 0), (0, 1)]
        apart = [(1, None), (0, None), (None, 1), (None, 0)] * 25
        frame = pd.DataFrame((shared + apart) * n_copies, dtype=float)
        with quietly():
            return frame.pcamix.fit(1, missing="pairwise", **LATENT).eigenvalues.iloc[0] - 1

    # With even margins, the tetrachoric correlation is the cosine of π times the share that differ.
    assert_close(correlation(2), np.cos(0.2 * np.pi), 1e-6)
    assert_close(correlation(1), correlation(2) * 10 / 20, 1e-6)
