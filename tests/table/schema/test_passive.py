"""Answers that build nothing."""

import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from tests.designs import rating_items
from tests.support import assert_close, in_thirds, items, quietly, reference


def test_the_eigenvalues_are_those_of_specific_mca():
    frame = rating_items().iloc[:, :4].astype("category")
    with quietly():
        result = frame.pcamix.fit(passive=3)
    assert_close(result.eigenvalues[:6] / 4, reference("surveys")["specific_mca"])
    assert_close(
        result.level_contributions.groupby(result.terms["variable"]).sum(), result.contributions
    )


@pytest.mark.parametrize("options", [{}, {"missing": "pairwise", "correlation": "polychoric"}])
def test_a_passive_answer_is_a_missing_value_that_keeps_its_place(options):
    incomplete = rating_items().iloc[:, [0, 2, 6, 10]]
    unsure, coded = (
        (incomplete["q2"] == 1) & (incomplete.index % 2 == 0),
        incomplete.index % 40 == 1,
    )
    incomplete = incomplete.assign(
        q0=incomplete["q0"].mask(unsure), q10=incomplete["q10"].mask(coded)
    )
    frame = incomplete.assign(
        q0=incomplete["q0"].astype(object).fillna("don't know"), q10=incomplete["q10"].fillna(99)
    )
    result = frame.pcamix.fit(passive=["Don't know", 99], **options)
    with quietly():
        assert_close(result.scores, incomplete.pcamix.fit(**options).scores)
    places = result.supplementary.level_coordinates
    assert places.index.tolist() == ["q0=Don't know", "q10=99"]
    assert_close(places, [result.scores[unsure].mean(), result.scores[coded].mean()])
    assert result.supplementary.squared_loadings.empty
    assert "q0=Don't know" in result.describe().levels.index
    assert "q0=Don't know" in [text.get_text() for text in result.plot.levels().texts]
    result.save("result.json")
    loaded = pcamixpy.load("result.json")
    assert_close(loaded.transform(frame), result.scores)
    shares = loaded.cluster(2, df=frame).describe(alpha=1).levels.loc[1]
    assert shares.loc["q0=Don't know", "overall"] == pytest.approx(unsure.mean())


def test_a_misspelt_value_and_the_rule_level():
    with pytest.warns(PCAmixWarning, match="passive= names 'mabye'"):
        in_thirds(items()).pcamix.fit(passive="mabye")
    with pytest.raises(ValueError, match="Leave out missing='level'"):
        in_thirds(items()).pcamix.fit(passive="maybe", missing="level")


@pytest.mark.parametrize("said", [{"passive": 9}, {"codebook": {"q3": {"missing": "9"}}}])
def test_a_column_in_no_block_may_have_answers_that_count_as_missing(said):
    frame = items(count=4).round()
    frame.iloc[::20, 3] = 9
    blocks = {"a": ["q0", "q1"], "b": ["q2"]}
    with quietly():
        found = frame.pcamix.mfa(blocks, **said)
    assert_close(found.scores, frame.drop(columns="q3").pcamix.mfa(blocks).scores)
