"""Data options at their edges."""

import numpy as np
import pytest

from pcamixpy import PCAmixWarning
from tests.support import items


def test_blank_labels_are_passed_over_and_true_needs_a_files_wording():
    frame = items(30, 3)
    result = frame.pcamix.fit(labels={"q0": " Trust  ", "q1": " ", "q2": np.nan})
    assert result._fit.model.schema.labels == {"q0": "Trust"}
    with pytest.warns(PCAmixWarning, match="found no wording"):
        frame.pcamix.fit(labels=True)


@pytest.mark.parametrize("order", [{"a", "b"}, {"a": 1, "b": 2}])
def test_an_order_must_be_a_list(order):
    with pytest.raises(ValueError, match="List its levels once each"):
        items(30, 2).assign(x=list("ab") * 15).pcamix.fit(ordinal={"x": order})


def test_labels_false_hides_a_codebooks_labels():
    book = {"q0": {"label": "Trust"}}
    assert not items(30, 3).pcamix.fit(codebook=book, labels=False)._fit.model.schema.labels


def test_either_a_kind_or_a_role_brings_back_bookkeeping():
    frame = items(30, 4)
    frame.attrs["left_out"] = dict.fromkeys(["q0", "q1"], "bookkeeping")
    result = frame.pcamix.fit(numeric="q0", codebook={"q1": {"role": "active"}})
    assert len(result.loadings) == 4
