"""What the interactive page is given to draw, against the result's own tables."""

from types import SimpleNamespace

import numpy as np
import pytest

from pcamixpy._output.reports import explorer
from tests.support import items


@pytest.fixture
def page_of(monkeypatch):
    monkeypatch.setattr(explorer, "render", lambda template, **parts: parts)
    monkeypatch.setattr(explorer, "require", lambda *_: SimpleNamespace(get_plotlyjs=str))
    return lambda result, hue=None: explorer.explorer_page(result._fit, hue)


def test_it_has_the_results_figures_to_three_digits(page_of):
    frame = items(60, 4).assign(
        often=["Never", "Often", "Always"] * 20, age=[np.nan, *np.linspace(1, 2, 59)]
    )
    result = frame.pcamix.sparse(2, sparsity=0.2, supplementary=["often", "age"], ordinal="often")
    page = page_of(result)
    data = page["data"]
    [fit] = data["fits"]
    assert (page["notes"], data["plane"], data["coloured"]) == ([], [0, 1], True)
    assert [column["name"] for column in data["columns"]] == [
        "often",
        "age",
        "q0",
        "q1",
        "q2",
        "q3",
    ]
    assert data["columns"][1]["values"][:2] == [None, 1]
    assert fit["retained"] == pytest.approx(result.retained)
    assert fit["shares"] == result.explained_variance["proportion"].round(4).tolist()
    assert fit["scores"] == result.scores.round(2).T.to_numpy().tolist()
    assert len(fit["correlations"][0]) == len(data["terms"]) == 9


def test_a_large_result_is_cut_and_says_so(page_of, monkeypatch):
    monkeypatch.setattr(explorer, "_MAX_NUMBERS", 96)
    monkeypatch.setattr(explorer, "_MAX_COMPONENTS", 2)
    page = page_of(items(60, 8).pcamix.fit(3), np.arange(60) % 2)
    assert page["notes"] == [
        "a random sample of 2 of 60 rows",
        "the strongest 6 of 8 terms",
        "the first 2 of 3 components",
    ]
    assert page["data"]["columns"][0]["name"] == "hue"
