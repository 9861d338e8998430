"""Every cell of a study's report, in each format, against the public objects and plain pandas."""

import io
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from pcamixpy._output.documents.blocks import Figure
from pcamixpy._output.reports import figures
from tests.output.reports.files import READERS, assert_shows, tables_of

N_ROWS = 240
KEYS = {"calm": ["a1", "a2", "a3", "a4"], "zest": ["b1", "b2", "b3"]}
ITEMS = [*KEYS["calm"], *KEYS["zest"]]


class Case(NamedTuple):
    frame: pd.DataFrame
    weights: pd.Series
    options: dict
    study: object


def make_case(seed):
    """Draw a table of items or of measurements, and a combination of options."""
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "arm": rng.choice(["drug", "placebo"], N_ROWS, p=[0.4, 0.6]),
            "site": rng.choice(["east", "north", "west"], N_ROWS, p=[0.2, 0.3, 0.5]),
        }
    )
    traits = rng.normal(size=(N_ROWS, 2)) @ [[1, 0.3], [0, 1]]
    traits += np.outer(frame["arm"] == "drug", [0.7, -0.6]) + np.outer(frame["site"] == "east", 0.6)
    values = traits.repeat([4, 3], axis=1) * [1, 1, -1, 1, 1, 1, 1]
    values += rng.normal(size=values.shape) * np.linspace(0.5, 0.9, 7)

    kind = ("found", "known", "mixed")[seed % 3]
    options = {"by": ["arm", "site"]}
    if kind == "mixed":
        frame[ITEMS] = values * np.arange(1, 8) + 50
        frame["b3"] = pd.cut(frame["b3"], [0, 47, 54, 100], labels=list("xyz")).astype(object)
    else:
        frame[ITEMS] = np.digitize(values, [-1.3, -0.4, 0.4, 1.3]).astype(float)
        frame["age"] = rng.normal(40, 12, N_ROWS).round(1)
        options |= {"score": str(rng.choice(["mean", "sum"])), "ends": (0, 4)}
        options["correlation"] = str(rng.choice(["pearson", "polychoric"]))
    if kind == "known":
        options |= {"keys": KEYS, "reverse": "a3"}
    if rng.random() < 0.75:
        frame[ITEMS] = frame[ITEMS].mask(rng.random(values.shape) < 0.08)
        frame.loc[:29, KEYS["zest"]] = np.nan
        frame.loc[::17, "site"] = None
        options["missing"] = str(rng.choice(["pairwise", "fill", "drop"]))

    weights = pd.Series(1.0, frame.index)
    if rng.random() < 0.6:
        weights = options["weights"] = pd.Series(rng.lognormal(0, 0.5, N_ROWS), frame.index)
    if rng.random() < 0.4:
        options["psu"] = np.arange(N_ROWS) % 30
    study = frame.pcamix.study(2, **options)
    kept = study.result.scores.index
    return Case(frame.loc[kept], weights[kept], options, study)


@pytest.fixture(scope="module", params=range(9))
def case(request):
    return make_case(request.param)


@pytest.fixture(autouse=True)
def _without_drawing(monkeypatch):
    png = io.BytesIO()
    Image.new("RGB", (1, 1)).save(png, "png")
    monkeypatch.setattr(figures, "_figure", lambda title, *_: Figure(title, png.getvalue(), 1, 1))


def described(columns, weights):
    """Give the n, M and SD of some Series."""
    found = {"n": [], "M": [], "SD": []}
    for column in columns:
        values = column.dropna()
        found["n"].append(len(values))
        found["M"].append(np.average(values, weights=weights[values.index]))
        found["SD"].append(np.sqrt(np.cov(values, aweights=weights[values.index])))
    return found


def correlation(first, second, weights):
    both = first.notna() & second.notna()
    covariance = np.cov(first[both], second[both], aweights=weights[both])
    return covariance[0, 1] / np.sqrt(covariance.diagonal().prod())


def intervals(table, lower="lower", upper="upper"):
    return list(zip(table[lower], table[upper], strict=True))


def check_sample(tables, case):
    numbers = [name for name in case.frame if case.frame[name].dtype.kind == "f"]
    if case.study.scales is not None:
        numbers = ["age"]
    rows = [("", name) for name in numbers]
    of_numbers = described((case.frame[name] for name in numbers), case.weights)
    counts = of_numbers["n"]
    shares = [np.nan] * len(rows)
    for name in ["arm", "site"] + ["b3"] * (case.study.scales is None):
        column = case.frame[name]
        for level, weights in case.weights.groupby(column):
            rows.append((name, level))
            counts.append(len(weights))
            shares.append(weights.sum() / case.weights[column.notna()].sum())
        if column.hasnans:
            rows.append((name, "Missing"))
            counts.append(column.isna().sum())
            shares.append(np.nan)
    blanks = [np.nan] * (len(rows) - len(numbers))
    moments = {name: of_numbers[name] + blanks for name in ("M", "SD")}
    assert_shows(tables.pop("The sample"), rows, {"n": counts, "Percent": shares, **moments})


def check_scales(tables, case):
    scales = case.study.scales
    reliability = scales.reliability
    scores = scales.scores
    of_scores = described((scores[name] for name in scores), case.weights)
    tops = 4 * (reliability["n_items"] if case.options["score"] == "sum" else np.ones(2, int))
    columns = {
        "Items": reliability["n_items"],
        "n": of_scores["n"],
        "Range": [f"0 to {top}" for top in tops],
        "M": of_scores["M"],
        "SD": of_scores["SD"],
        "Alpha": reliability["alpha"],
        "95% CI": intervals(reliability, "alpha_lower", "alpha_upper"),
        "Omega": reliability["omega"],
    }
    rows = [("", name) for name in scores]
    assert_shows(tables.pop("Scores and reliability of the scales"), rows, columns)

    first, second = scores
    between = {"1": [np.nan, correlation(scores[first], scores[second], case.weights)]}
    rows = [("", f"1. {first}"), ("", f"2. {second}")]
    assert_shows(tables.pop("Correlations of the scales"), rows, between)

    items = scales.items
    rows = [(scale, item + " (R)" * (item in scales.reverse)) for scale, item in items.index]
    columns = described((case.frame[item] for _, item in items.index), case.weights)
    columns |= {"Item–rest r": items["item_rest"], "Alpha if dropped": items["alpha_if_dropped"]}
    assert_shows(tables.pop("Items of the scales"), rows, columns)


def check_components(tables, case):
    result = case.study.result
    scales = case.study.scales
    noun = "Variable" if scales is None else "Item"
    matrix = result.component_matrix()
    every = result.correlations.reindex(matrix.index).fillna(result.squared_loadings**0.5)
    rows = [("", name) for name in matrix.index]
    if scales is not None:
        keys = scales.keys.items()
        rows = [(scale, name) for scale, items in keys for name in matrix.index if name in items]
    order = [name for _, name in rows]
    columns = {**every.loc[order], "h²": matrix.loc[order, "communality"]}
    assert_shows(tables.pop("Component matrix"), rows, columns)

    table = tables.pop("Variance and correlations of the components")
    variance = result.explained_variance
    columns = {f"{noun}s": result.selected.sum(), "Variance": variance["variance"]}
    columns["Share"] = variance["proportion"]
    # Otherwise the components' correlation is the matrix's, and not that of the rows' scores.
    if (
        case.options.get("correlation") != "polychoric"
        and case.options.get("missing") != "pairwise"
    ):
        scores = result.scores
        columns["dim1"] = [np.nan, correlation(scores["dim1"], scores["dim2"], case.weights)]
    assert_shows(table[list(columns)], [("", "dim1"), ("", "dim2")], columns)

    sizes = ", ".join(map(str, result.selected.sum()))
    columns = {f"{noun}s in each": [sizes], "Variance reproduced": [result.reproduced]}
    assert_shows(tables.pop("Fewer and more components").iloc[[1]], [("", "2")], columns)


def check_poles(tables, case):
    table = tables.pop("The two ends of each component")
    result = case.study.result
    expected = []
    for component, words in table.index:
        if words.startswith("high "):
            expected.append(result.correlations.loc[words.removeprefix("high "), component])
        else:
            term = words.replace(" = ", "="), component
            expected.append(
                np.sign(result.level_coordinates.loc[term]) * result.cos2.loc[term] ** 0.5
            )
    sides = ["high scores" if r > 0 else "low scores" for r in expected]
    assert len(table) >= 6
    assert_shows(table, table.index, {"Goes with": sides, "r": expected})


def of_pairs(pairs):
    return {
        "Diff.": pairs["difference"],
        "95% CI": intervals(pairs),
        "t": pairs["difference"] / pairs["se"],
        "df": pairs["df"],
        "p": pairs["p_value"],
        "d": pairs["d"],
    }


def check_groups(tables, case):
    study = case.study
    scores = (study.scales or study.result).scores

    def of_groups(by):
        rows = list(study.comparisons[by].means.index)
        parts = (scores[name][case.frame[by] == group] for name, group in rows)
        return rows, described(parts, case.weights)

    rows, columns = of_groups("arm")
    pairs = study.comparisons["arm"].pairs
    assert [pair[1:] for pair in pairs.index] == [("drug", "placebo")] * 2
    in_first_rows = pairs.set_axis([0, 2]).reindex(range(4))
    assert_shows(tables.pop("Mean scores by arm"), rows, columns | of_pairs(in_first_rows))

    comparison = study.comparisons["site"]
    rows, columns = of_groups("site")
    columns["95% CI"] = intervals(comparison.means)
    assert_shows(tables.pop("Mean scores by site"), rows, columns)

    headings = {"F": "F", "df₁": "df1", "df₂": "df2", "p": "p_value", "η²": "eta2"}
    columns = {heading: comparison.tests[name] for heading, name in headings.items()}
    rows = [("", name) for name in scores]
    assert_shows(tables.pop("Tests of equal means, by site"), rows, columns)

    rows = [(name, f"{first} vs {second}") for name, first, second in comparison.pairs.index]
    assert_shows(tables.pop("Pairs of groups, by site"), rows, of_pairs(comparison.pairs))


def check_agreement(tables, case):
    selected = case.study.result.selected
    homes = [selected.loc[items[0]].idxmax() for items in KEYS.values()]
    columns = {"Component": homes, "Items": [4, 3], "In that component": [4, 3]}
    rows = [("", name) for name in KEYS]
    assert_shows(tables.pop("The scales beside the components"), rows, columns)


@pytest.mark.parametrize("form", READERS)
def test_every_cell_is_true(case, form):
    tables = tables_of(case.study, form)
    check_sample(tables, case)
    check_components(tables, case)
    check_groups(tables, case)
    if case.study.scales is None:
        check_poles(tables, case)
    else:
        check_scales(tables, case)
    if "keys" in case.options:
        check_agreement(tables, case)

    decisions = case.study.decisions
    rows = [("", decision) for decision in decisions["decision"]]
    columns = {"Reason": decisions["reason"], "To change it": decisions["to_change"]}
    assert_shows(tables.pop("Decisions"), rows, columns)
    assert not tables
