"""The distances of rows with missing values or rare levels, against a regression on each row."""

import numpy as np
import pytest

from pcamixpy._interpret.segments.distances import Plane, measure
from tests.support import assert_close, items, quietly


def measured(frame, n_components=2, **options):
    with quietly():
        result = frame.pcamix.fit(n_components, **options)
    fit = result._fit
    return measure(Plane.of(fit.model), fit.rows, fit.scores), result


def test_an_incomplete_row_is_measured_on_its_answers_as_if_it_had_them_all():
    frame = items(200, 6)
    frame.iloc[:40, 0] = frame.iloc[20:60, 3] = np.nan
    found, result = measured(frame, variable_weights={"q0": 2})
    filled = frame.fillna(frame.mean())
    X = ((filled - filled.mean()) / filled.std(ddof=0) * np.sqrt([2, 1, 1, 1, 1, 1])).to_numpy()
    Z = result.weighted_loadings.to_numpy()
    lacks = frame.isna().to_numpy()
    squares = []
    for row, is_missing in zip(X, lacks, strict=True):
        scores = np.linalg.solve(np.eye(2) - 0.98 * Z[is_missing].T @ Z[is_missing], row @ Z)
        squares.append(((row - Z @ scores)[~is_missing] ** 2).sum())
    unexplained = (X - X @ Z @ Z.T).var(axis=0)
    seen = 1 - 6 / 4 * (lacks @ unexplained) / unexplained.sum()
    usual = np.mean(squares) / seen.mean()
    assert_close(found.squares[1], np.maximum(usual + (squares / seen - usual) * np.sqrt(seen), 0))
    assert_close(found.missing_share, lacks.mean(axis=1))


@pytest.mark.parametrize("values", [["rare", "usual"], [7, 5]], ids=["levels", "numbers"])
def test_a_row_is_excused_what_its_rare_level_adds(values):
    is_member = np.arange(200) < 10
    frame = items(200, 4).assign(kind=np.where(is_member, *values))
    found, result = measured(frame, 1)
    encoded = frame.pcamix.encode()
    X = (encoded.matrix * np.sqrt(encoded.column_weights)).to_numpy()[:10, :4]
    Z = result.weighted_loadings.to_numpy()[:4]
    without = [
        (X @ Z)[:, 0] ** 2 / result.eigenvalues.iloc[0],
        ((X - X @ Z @ Z.T) ** 2).sum(axis=1),
    ]
    assert_close(found.excused[:, :10], np.maximum(found.squares[:, :10] - without, 0))
    assert not found.excused[:, 10:].any()


@pytest.mark.parametrize(("n_columns", "is_diffuse"), [(15, False), (30, True)])
def test_residuals_are_diffuse_from_about_twenty_like_parts(n_columns, is_diffuse):
    assert measured(items(400, n_columns), 1)[0].is_diffuse == is_diffuse
