"""Clusters of the rows."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from scipy.cluster.hierarchy import linkage
from sklearn.metrics import adjusted_rand_score

import pcamixpy
import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy._core.solvers import clusters
from pcamixpy._core.solvers.ward import ward
from pcamixpy._interpret.segments.clusters import _verdict
from tests.designs import planted, planted_clusters
from tests.support import assert_close, chunked, items, quietly, reference, with_holes


def within(scores, labels):
    return ((scores - scores.groupby(np.asarray(labels)).transform("mean")) ** 2).sum().sum()


@pytest.mark.parametrize("count", range(2, 7))
@pytest.mark.parametrize("name", ["heart", "acs"])
def test_the_partition_is_hcpcs(heart, name, count):
    with quietly():
        result = (heart if name == "heart" else pcamixpy.datasets.load_acs().dropna()).pcamix.fit(5)
    ours, theirs = result.cluster(count).labels, reference("clusters")[name][str(count)]
    if (name, count) == ("heart", 4):
        # R's own k-means moves these eight rows when it visits the rows in the reverse order.
        assert pd.crosstab(ours, np.array(theirs)).max(axis=1).sum() == 270 - 8
        assert within(result.scores, ours) == pytest.approx(within(result.scores, theirs), rel=1e-3)
    else:
        assert adjusted_rand_score(ours, theirs) >= 0.95


@pytest.mark.parametrize("least", [1, 3], ids=["unequal", "equal"])
def test_the_weighted_tree_is_scipys_on_repeated_points(least):
    rng = np.random.default_rng(0)
    points, counts = rng.normal(size=(60, 3)), rng.integers(least, 4, 60)
    expected = linkage(points.repeat(counts, axis=0), "ward")[-59:, 2] ** 2 / 2
    assert_close(ward(points, counts.astype(float))[:, 2], expected)


@pytest.mark.parametrize("count", [None, 4])
def test_weights_count_as_repeated_rows(count):
    frame, counts = planted_clusters(1)[0], np.arange(600) % 3
    weighted = frame.pcamix.fit(4, weights=counts).cluster(count)
    repeated = frame.loc[frame.index.repeat(counts)].pcamix.fit(4).cluster(count)
    assert_close(weighted.centers, repeated.centers)
    assert_close(weighted.sizes, repeated.sizes)
    assert weighted.labels.equals(repeated.predict(frame))


def test_the_sample_of_a_long_table_follows_the_weights(monkeypatch):
    monkeypatch.setattr(clusters, "_SAMPLE", 2000)
    points = np.random.default_rng(0).normal(size=(5000, 2))
    weights = np.where(points[:, 0] > 0, 9.0, 1.0)
    grove = clusters.Grove.of(points, weights, np.random.default_rng(0))
    share = np.average(grove.points[:, 0] > 0, weights=grove.weights)
    assert share == pytest.approx(0.9, abs=0.02)


def test_the_elbows_are_those_of_repeated_points():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(200, 2))
    counts = np.where(points[:, 0] > 0.5, 6, 1)
    grove, repeated = clusters.Grove.of(points, 1.0 * counts, rng), points.repeat(counts, axis=0)
    within = [
        ((repeated[:, None] - grove.centres(count, True)) ** 2).sum(axis=2).min(axis=1).sum()
        for count in (1, 2, 3)
    ]
    first, second = -np.diff(np.log(within))
    assert grove.elbows(2) == {2: pytest.approx(first / (second + 0.05))}


def test_the_rule_finds_planted_clusters_and_says_when_there_are_none():
    for seed in range(200, 206):
        frame, truth = planted_clusters(seed, spread=3)
        found = frame.pcamix.fit(5).cluster()
        assert adjusted_rand_score(found.labels, truth) > 0.95
        assert "sharpest elbow" in found.reason
        with pytest.warns(PCAmixWarning, match="no real clusters"):
            assert "no real clusters" in planted(seed, 1000)[0].pcamix.fit().cluster().reason


def test_a_large_table_is_reduced_with_a_seed(monkeypatch):
    result = planted_clusters(3, 9000, 4, spread=3)[0].pcamix.fit(4)
    exact = result.cluster(4)
    monkeypatch.setattr(clusters, "MAX_LEAVES", 1500)
    monkeypatch.setattr(clusters, "_SAMPLE", 4000)
    found = result.cluster(random_state=1)
    assert adjusted_rand_score(found.labels, exact.labels) > 0.99
    assert found.labels.equals(result.cluster(random_state=1).labels)
    assert_close(found.centers, result.scores.groupby(found.labels.to_numpy()).mean())


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.fit(3, missing="drop"),
        lambda df: df.pcamix.fit(3, missing="pairwise").rotate(method="oblimin"),
        lambda df: df.pcamix.sparse(sparsity=0.2).flip(1).rename({1: "size"}),
        lambda df: df.pcamix.mfa({1: df.columns[:6], 2: df.columns[6:]}),
    ],
)
def test_every_kind_of_result_with_its_rows_or_given_them(heart, fit):
    frame = with_holes(heart).rename(index="p{}".format)
    with quietly():
        result = fit(frame)
        result.save("result.json")
        found, loaded = result.cluster(3), pcamixpy.load("result.json")
        for other in (found.predict(frame), loaded.cluster(3, df=frame).labels):
            assert other.equals(found.labels)
        assert_close(loaded.outliers(df=frame).iloc[:, :2], result.outliers().iloc[:, :2])
    assert found.labels.index.equals(result.scores.index)
    assert found.labels.cat.categories.tolist() == [1, 2, 3]
    assert found.centers.iloc[:, 0].is_monotonic_increasing
    assert "Cluster 3" in repr(found.describe()) and "size" in repr(found)  # noqa: PT018


def test_chunks_take_their_rows_and_weights_from_df(patients):
    frame = patients.assign(w=1 + np.arange(270) % 3)
    options = {"weights": "w", "supplementary": "heart_disease"}
    streamed, expected = chunked(frame).fit(**options), frame.pcamix.fit(**options).cluster(2)
    assert_close(
        streamed.cluster(2, df=frame).describe().numbers["mean"],
        expected.describe().numbers["mean"],
    )
    assert expected.predict(dd.from_pandas(frame, 3)).compute().equals(expected.labels)
    for call in (streamed.cluster, streamed.outliers, streamed.explore):
        with pytest.raises(ValueError, match="needs the rows.*df="):
            call()
    with pytest.warns(PCAmixWarning, match="count alike"):
        streamed.cluster(2, df=patients.iloc[:, :13])


def test_the_description_is_in_own_units_on_the_answered_rows(patients):
    frame = with_holes(patients)
    found = frame.pcamix.fit(missing="pairwise", supplementary=["age", "heart_disease"]).cluster(2)
    described, own = found.describe(alpha=1), frame[found.labels == 2]
    n, k, ages = frame["age"].count(), own["age"].count(), frame["age"]
    test = (own["age"].mean() - ages.mean()) / np.sqrt(ages.var(ddof=0) / k * (n - k) / (n - 1))
    age = described.numbers.loc[2].loc["age"]
    assert_close(
        age[["mean", "overall", "test_value"]].tolist(), [own["age"].mean(), ages.mean(), test]
    )
    thal = described.levels.loc[2].loc["thal=7"]
    assert_close(
        [thal["share"], thal["overall"]], [(df["thal"].dropna() == 7).mean() for df in (own, frame)]
    )
    assert (found.labels[described.typical.index].to_numpy() == described.typical["cluster"]).all()
    assert "heart_disease=2" in repr(described)


def test_refusals(heart):
    few = pd.DataFrame({"a": list("xy") * 20, "b": list("uuvv") * 10}).pcamix.fit()
    with pytest.raises(ValueError, match="too many: the rows lie on only 4 distinct points"):
        few.cluster(5)
    with pytest.raises(ValueError, match="limit is 100"):
        heart.pcamix.fit().cluster(200)
    with pytest.raises(ValueError, match="same scores"):
        heart.pcamix.fit().cluster(df=heart.iloc[[0] * 30])
    with quietly():
        none, one = (
            heart.pcamix.sparse(sparsity=1),
            heart.pcamix.sparse(sparsity=[0.2, 1], method="deflation"),
        )
    with pytest.raises(ValueError, match="Every component vanished"):
        none.cluster(2)
    with pytest.warns(PCAmixWarning, match="dim2 vanished"):
        assert len(one.cluster(2).sizes) == 2
    assert few.cluster(4).sizes.tolist() == [10] * 4
    assert heart.pcamix.fit().cluster(1).describe().levels.empty


@pytest.mark.parametrize("worded", [False, True])
def test_coarse_items_of_one_trait_are_no_clusters(worded):
    frame = items(1500, 4).apply(lambda one: pd.cut(one, [-99, -0.8, 0.8, 99], labels=[1, 2, 3]))
    with pytest.warns(PCAmixWarning, match="no real clusters"):
        (frame if worded else frame.astype(int)).pcamix.fit(3).cluster()


def test_names_follow_clusters_everywhere(heart):
    numbered = heart.pcamix.fit().cluster(3)
    names = {1: "zest $a$", 2: 2, 3: "apathy"}
    named = numbered.rename({1: "first", 3: "apathy"}).rename({"first": "zest $a$"})
    assert named.labels.tolist() == numbered.labels.map(names).tolist()
    assert named.predict(heart).equals(named.labels)
    assert list(named.sizes.index) == list(named.centers.index) == list(names.values())
    found, before = named.describe(), numbered.describe()
    assert found.numbers.loc["apathy"].equals(before.numbers.loc[3])
    assert list(found.typical["cluster"].unique()) == list(names.values())
    assert "Cluster 3, apathy: " in repr(found)
    for ax in (named.plot.map(), named.plot.tree()):
        assert [text.get_text() for text in ax.get_legend().get_texts()] == [
            "zest $a$",
            "2",
            "apathy",
        ]
    assert named.plot.profiles().get_xticklabels()[2].get_text().startswith("apathy")
    for mapping, message in [
        ({4: "a"}, "no cluster 4"),
        ({1: "2"}, "Two clusters"),
        ({1: 5}, "text"),
    ]:
        with pytest.raises(ValueError, match=message):
            numbered.rename(mapping)


def test_the_verdict_names_the_clusters_that_touch():
    assert _verdict(np.array([0.1, 0.6, 0.7])).startswith("Clusters 2, 3 run into")
    assert _verdict(np.array([0.6, 0.6])).startswith("The clusters run into")


def test_renamed_clusters_have_the_same_colours_in_the_tree_and_on_the_map(heart):
    clusters = heart.pcamix.fit().cluster(3).rename({1: "often", 2: "never", 3: "sometimes"})

    def colours(ax):
        legend = ax.get_legend()
        pairs = zip(legend.get_texts(), legend.legend_handles, strict=True)
        return {text.get_text(): to_hex(handle.get_color()) for text, handle in pairs}

    assert colours(clusters.plot.tree()) == colours(clusters.plot.map())


def test_a_chance_valley_among_few_rows_makes_no_real_clusters():
    for seed in range(10):
        cloud = pd.DataFrame(np.random.default_rng(seed).normal(size=(40, 2)))
        assert "only slice one cloud" in cloud.pcamix.fit().cluster(2).reason
    with pytest.warns(PCAmixWarning, match="no real clusters"):
        pd.DataFrame(np.random.default_rng(0).normal(size=(300, 2))).pcamix.fit().cluster()
