"""Which items run against their scale, and which correlations omega rests on."""

import numpy as np
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, items, quietly


@pytest.mark.parametrize(
    ("signs", "named"),
    [([-1, 1, 1, 1], "'q0'"), ([1, 1, 1, -1], "'q3'"), ([1, -1, 1, -1], "'q1' .*, 'q3'")],
)
def test_the_minority_is_named_or_on_a_tie_those_against_the_first_item(signs, named):
    frame = items(200, 4) * signs
    with pytest.warns(PCAmixWarning, match=f"^[^']*{named}[^q]*$"):
        frame.pcamix.scales({"s": list(frame)})


@pytest.mark.parametrize(
    ("correlation", "n_items", "names"),
    [("polychoric", 4, ("s",)), ("polychoric", 2, ()), ("pearson", 4, ())],
)
def test_only_a_polychoric_omega_is_called_ordinal(correlation, n_items, names):
    frame = np.ceil(3 * items(200, n_items).rank(pct=True))
    assert (
        frame.pcamix.scales({"s": list(frame)}, correlation=correlation)._record.ordinal_omegas
        == names
    )


def test_an_item_listed_twice_is_refused():
    with pytest.raises(ValueError, match="each once"):
        items(20, 2).pcamix.scales({"s": ["q0", "q1", "q0"]})


def test_a_reversed_or_worded_item_has_the_polychoric_correlations_of_its_numbers():
    coded = (items(300, 4) > 0).astype(int)
    worded = coded.assign(q0=np.where(coded["q0"], "Yes", "No"), q3=1 - coded["q3"])
    keys = {"s": list(coded)}
    plain = coded.pcamix.scales(keys, correlation="polychoric")
    other = worded.pcamix.scales(keys, reverse=["q3"], correlation="polychoric", categorical="q0")
    assert_close(other.reliability["omega"], plain.reliability["omega"], 0.05)


def test_items_that_share_no_rows_have_no_alpha_and_none_is_said_to_run_against_them():
    frame = items(60, 3)
    frame.iloc[:30, 0] = frame.iloc[30:, 1] = np.nan
    with quietly():
        scales = frame.pcamix.scales({"s": list(frame)})
    said = " ".join(map(str, scales._record.cautions))
    assert np.isnan(scales.reliability.loc["s", "alpha"])
    assert "hardly ever answered together" in said
    assert "against" not in said


@pytest.mark.parametrize(
    ("answers", "is_doubted"), [(["cat", "dog"], True), (["No", "Yes"], False)]
)
def test_an_item_of_two_names_has_no_direction(answers, is_doubted):
    frame = (items(60, 3) > 0).astype(int)
    frame["q0"] = np.take(answers, frame["q0"])
    with quietly():
        cautions = frame.pcamix.scales({"s": list(frame)})._record.cautions
    assert (
        any("'dog'" in str(caution) or "'Yes'" in str(caution) for caution in cautions)
        == is_doubted
    )
