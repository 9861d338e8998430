"""Sampling designs, the means of classes, and quantiles."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.patches import Ellipse
from scipy import stats

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._cli import main
from pcamixpy._core.moments import batches
from pcamixpy.sklearn import PCAmix
from tests.designs import schools
from tests.support import assert_close, assert_same_analysis, chunked, items, quietly, reference

ITEMS = [f"q{j}" for j in range(5)]
ALL = {"weights": "w", "strata": "stratum", "psu": "school"}
DESIGNS = {"all": ALL} | {key: {key: name} for key, name in ALL.items()}


def fit(frame, count=2, **options):
    return frame[[*ITEMS, "group", *options.values()]].pcamix.fit(
        count, supplementary="group", **options
    )


@pytest.mark.parametrize("name", DESIGNS)
def test_means_errors_and_f_are_surveys(name):
    found = schools().pcamix.scales({"y": ITEMS}, **DESIGNS[name]).compare("group")
    for key, expected in reference("surveys")["survey"][name].items():
        assert_close(found.tests["wald_F"] if key == "F" else found.means[key], expected, 1e-8)


def test_a_result_compares_its_scores_through_every_entry_point(capsys):
    frame = schools().drop(columns="sex")
    result, options = fit(frame, **ALL), {"supplementary": "group", **ALL}
    assert_same_analysis(result, fit(frame, weights="w"))
    found = result.compare("group")
    assert_close(found.means["mean"].unstack().T, result.supplementary.level_coordinates.to_numpy())
    assert_close(found.tests["eta2"], result.supplementary.squared_loadings.loc["group"])
    given = frame[ITEMS].pcamix.fit(**{key: frame[name].to_numpy() for key, name in ALL.items()})
    assert_close(given.compare(frame["group"]).means, found.means)
    result.save("result.json")
    streamed, loaded = chunked(frame).fit(**options), pcamixpy.load("result.json")
    for other in (streamed, loaded):
        assert_close(other.compare("group", df=frame).means, found.means)
    step = PCAmix(supplementary="group", strata="stratum", psu="school")
    for other in (loaded, step.fit(frame.drop(columns="w"), sample_weight=frame["w"]).result_):
        pd.testing.assert_frame_equal(other.describe().levels, result.describe().levels)
    with pytest.raises(ValueError, match="needs each PSU's rows"):
        streamed.describe()
    frame.to_csv("a.csv", index=False)
    assert main(["a.csv", "--compare", "group", *(f"--{k}={v}" for k, v in ALL.items())]) == 0
    assert repr(found) in capsys.readouterr().out


def test_ellipses_and_the_bootstrap_widen_with_the_design(monkeypatch):
    frame = schools()

    def width(**options):
        ax = fit(frame, **options).plot(hue="group", confidence=0.95)
        return next(one.width for one in ax.patches if isinstance(one, Ellipse))

    se = fit(frame, **ALL).compare("group").means["se"].iloc[0]
    assert 2.45 < width(**ALL) / 2 / se < 3.3
    assert width(**ALL) > 2 * width(weights="w")

    def interval(**options):
        table = frame[[*ITEMS, *options.values()]]
        found = table.pcamix.stability(1, sparsity=0, random_state=0, **options).intervals
        return np.ptp(found.loc["variance"].to_numpy())

    by_rows = interval(**ALL)
    assert by_rows > 1.4 * interval(weights="w")
    monkeypatch.setattr(batches, "_PATIENCE", 0)
    assert interval(**ALL) == pytest.approx(by_rows)
    monkeypatch.setattr(batches, "_FEWEST", 30)
    monkeypatch.setattr(batches, "_MOST", 30)
    assert 0.7 < interval(**ALL) / by_rows < 1.4


def test_thin_designs_are_named():
    frame = schools()
    with pytest.raises(ValueError, match=r"psu \('school'\) is missing in 1 row"):
        fit(frame.assign(school=frame["school"].mask(frame.index == 7)), **ALL)
    with pytest.warns(PCAmixWarning, match="one PSU has no variance of its own: 9.*overall mean"):
        fit(frame.assign(stratum=frame["stratum"].mask(frame.index < 20, 9)), **ALL)
    with pytest.warns(PCAmixWarning, match="fewer than two clusters.*'alone'"):
        found = fit(frame, **ALL).compare(frame["group"].mask(frame.index < 20, "alone"))
    assert found.means.loc["dim1", "se"].isna().tolist() == [False, True, False, False]
    assert found.tests.notna().all(axis=None)


@pytest.mark.parametrize(
    "call",
    [
        lambda df: df.pcamix.suggest_components(n_permutations=2, psu="school"),
        lambda df: df.pcamix.sparse(1, sparsity="auto", psu="school"),
        lambda df: df.pcamix.adequacy(psu="school"),
        lambda df: df.pcamix.fit(psu="school").cluster(2),
    ],
)
def test_what_takes_rows_as_independent_says_so(call):
    with pytest.warns(PCAmixWarning, match="does not follow the sampling design"):
        call(schools()[[*ITEMS, "school"]])


@pytest.mark.parametrize("word", [lambda n: 1990 + n, "Wave {}".format])
def test_ordered_classes_keep_their_places(word):
    waves = pd.Series([word(n) for n in np.arange(1200)[::-1] % 31])
    found = schools()[ITEMS].pcamix.fit().compare(waves.mask(waves.index < 5))
    assert found.means.loc["dim1"].index.tolist() == [word(n) for n in range(31)]
    assert found.means.loc["dim1", "n"].sum() == 1195
    assert_close(found.plot().lines[0].get_ydata(), found.means.loc["dim1", "mean"].to_numpy())


def test_quantiles_have_equal_weight_and_keep_ties_together():
    frame = items(3000, 3).round()
    w = np.where(frame["q0"] > 0, 4, 1)
    result = frame.pcamix.fit(1, weights=w)
    found = result.quantiles()
    assert_close(np.bincount(found.cat.codes, w) / w.sum(), 0.2, 0.02)
    assert result.scores["dim1"].groupby(found, observed=True).mean().is_monotonic_increasing
    assert (found.groupby([frame[name] for name in frame]).nunique() == 1).all()
    with pytest.warns(PCAmixWarning, match="fill only 2 of the 5"):
        (frame[["q0"]] > 0).pcamix.fit(1).quantiles()


def test_one_component_is_drawn_as_each_classs_weighted_density():
    result = fit(schools(), 1, weights="w")
    lines = result.plot(hue="group").lines
    means = [np.average(line.get_xdata(), weights=line.get_ydata()) for line in lines]
    assert_close(means, result.supplementary.level_coordinates["dim1"], 0.01)


def test_more_quantiles_than_rows_are_refused(heart):
    with pytest.raises(ValueError, match="more classes than the 270 rows"):
        heart.pcamix.fit().quantiles(271)


def test_another_wave_is_cut_where_the_reference_was():
    frame = items().assign(w=np.arange(600) % 4)
    result = frame.pcamix.fit(1, weights="w")
    first = result.quantiles()
    richer = frame[first >= 4]
    assert result.quantiles(df=richer, reference=frame).equals(first[first >= 4])
    with pytest.warns(PCAmixWarning, match="cut afresh.*reference="):
        assert result.quantiles(df=richer).min() == 1


def test_the_pairs_that_differ_are_named():
    doses = np.resize([0.5, 1, 2], 600)
    printed = repr(items().add(1.0 * (doses == 2), axis=0).pcamix.fit(1).compare(doses))
    assert "2.0 is higher than" in printed
    assert printed.count("higher than") == 1


@pytest.mark.parametrize(
    ("classes", "message"),
    [
        (lambda result: "site", "'site' helped to build the scores"),
        (lambda result: result.quantiles(3), "do not overlap"),
        (lambda result: result.cluster(3).labels, "do not overlap"),
    ],
)
def test_a_circular_comparison_is_pointed_out(classes, message):
    result = items(strength=0).assign(site=np.tile(["a", "b"], 300)).pcamix.fit()
    with pytest.warns(PCAmixWarning, match=message):
        result.compare(classes(result))


def test_a_test_that_cannot_be_made_says_why():
    with pytest.warns(PCAmixWarning) as caught:
        comparison = items().pcamix.fit(1).compare(np.arange(600) < 1)
    assert comparison.tests["p_value"].isna().all()
    assert "fewer than two groups have scores in two observations" in str(caught[-1].message)


@pytest.mark.parametrize("doses", [(1, 2, 3), (0.5, 1.5, 2.5)])
def test_codes_that_count_as_missing_are_no_group(doses):
    frame = items().assign(dose=np.resize([*doses, 99], 600))
    result = frame.pcamix.fit(1, supplementary="dose", codebook={"dose": {"missing": [99]}})
    assert result.compare("dose").means.loc["dim1", "n"].to_dict() == dict.fromkeys(doses, 150)


@pytest.mark.parametrize("order", [["Pre-test", "Post-test"], ["before", "after", "Follow up"]])
def test_occasions_come_in_the_order_of_time(order):
    occasions = np.resize(order[::-1], 600)
    assert items().pcamix.fit(1).compare(occasions).means.loc["dim1"].index.tolist() == order


def test_deviations_and_t_are_those_of_the_textbook():
    result = items().pcamix.fit(1)
    arms = np.resize(["a", "a", "b"], 600)
    record = result.compare(arms)._record
    scores = result.scores["dim1"]
    assert_close(record.deviations.to_numpy(), scores.groupby(arms).std().to_numpy())
    welch = stats.ttest_ind(scores[arms == "a"], scores[arms == "b"], equal_var=False)
    assert record.t_values.abs().item() == pytest.approx(abs(welch.statistic))


def test_a_key_that_repeats_is_named_if_its_rows_are_alike():
    people = items(40).loc[np.repeat(range(40), 3)].reset_index(names="patient")
    visits = people.assign(arm=people["patient"] % 2, room_id=np.arange(120) % 7)
    visits[ITEMS] += items(120, strength=0, seed=1)[ITEMS]
    visits = visits[["room_id", "patient", "arm", *ITEMS]]
    scales = {"y": ITEMS}
    with pytest.warns(PCAmixWarning, match="120 observations have only 40 values.*psu='patient'"):
        visits.pcamix.scales(scales).compare("arm")
    with pytest.warns(PCAmixWarning, match="the index's 'patient'"):
        visits.set_index("patient").pcamix.scales(scales).compare("arm")
    visits.pcamix.scales(scales, psu="patient").compare("arm")
    visits.rename(columns={"patient": "age"}).pcamix.scales(scales).compare("arm")


def test_groups_are_named_by_their_value_labels():
    frame = items()
    frame["sex"] = 1 + (frame.pop("q5") > 0)
    book = {"sex": {"value_labels": "1 = male | 2 = female", "role": "supplementary"}}
    assert "'female' is higher than 'male'" in str(
        frame.pcamix.fit(1, codebook=book).compare("sex")
    )


@pytest.mark.parametrize(
    ("means", "sentence"),
    [
        ([0, 0, 0, 9], "'d' is higher than 'c', 'b' and 'a'."),
        (
            [0] * 6 + [9],
            "'g' is higher than 'f', 'e', 'd', 'c', 'b' and 1 more. In all, 6 of 21 pairs differ.",
        ),
        (
            [0] + [9] * 6,
            "; ".join(f"'{name}' is higher than 'a'" for name in "gfedc")
            + ". In all, 6 of 21 pairs differ.",
        ),
    ],
)
def test_a_sentence_names_five_classes_and_counts_the_rest(means, sentence):
    values = np.add.outer(
        np.array(means) + np.arange(len(means)) / 100, np.linspace(-8, 8, 30)
    ).ravel()
    group = np.repeat(list("abcdefg")[: len(means)], 30)
    scales = pd.DataFrame({"x": values, "y": values + np.sin(values)}).pcamix.scales(
        {"s": ["x", "y"]}
    )
    assert scales.compare(group)._record.differences["s"] == sentence


def test_a_class_of_equal_scores_and_a_constant_scale_are_each_named():
    frame = items(30, 2).assign(same=1.0)
    frame.iloc[:10, :2] = 0.5
    with quietly():
        scales = frame.pcamix.scales({"varies": ["q0", "q1"], "flat": ["same"]})
        said = " ".join(map(str, scales.compare(np.repeat(list("abc"), 10))._record.cautions))
    assert "have the same score: 'a'." in said
    assert "not tested on 'flat', since every observation has the same score" in said
