"""Whole reports as text, against copies that have been read.

Other tests work out the figures anew. These hold which sentences, notes, tables and pictures
each kind of study gets. After a change of wording, run this file with RENEW=1 and read the diff.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy._output.documents.blocks import Document, Figure, Paragraph, Table
from pcamixpy._output.documents.text import as_text
from pcamixpy._output.reports import figures
from pcamixpy._output.reports.result import ResultReport
from pcamixpy._output.reports.study import StudyReport
from tests.analysis.study.made import beside, measurements, ratings, worded
from tests.support import items, quietly

EXPECTED = Path(__file__).parent / "expected"
FREQUENCIES = ["Never", "Rarely", "Sometimes", "Often", "Always"]
ROWS = np.arange(120)


def survey():
    calm = ratings(0, "calm", 4, 120)
    calm["calm4"] = 6 - calm["calm4"]
    frame = beside(worded(calm, FREQUENCIES), ratings(1, "keen", 3, 120, points=7))
    frame.iloc[:3, 0] = None
    return frame.assign(
        arm=np.where((calm["calm1"] + ROWS % 4) > 4, "treated", "control"),
        site=["east"] + ["north", "south", "west"] * 39 + [None] * 2,
        age=20 + ROWS * 7 % 45,
    )


def clinic():
    frame = measurements(n_rows=120)
    return frame.assign(
        pain=pd.cut(frame.pop("a"), 3, labels=["Mild", "Moderate", "Severe"]).astype(str),
        ward=pd.cut(frame.pop("d"), 3, labels=["north", "east", "west"], ordered=False),
        dose=1 + (frame["b"] + ROWS % 20 > 60),
    )


def found_scales():
    labels = {
        f"keen{k}": f"How keen are you in general on {thing}?"
        for k, thing in enumerate(["sport", "art", "food"], 1)
    }
    weights = np.r_[1 + ROWS[1:] % 2, 0]
    return survey().pcamix.study(by=["arm", "site"], weights=weights, labels=labels)


def known_scales():
    keys = {"calm": ["calm1", "calm2", "calm4", "keen3"], "keen": ["keen1", "keen2"]}
    return survey().pcamix.study(keys=keys, reverse=["calm4"], correlation="polychoric")


def mixed_table():
    frame = clinic()
    frame.iloc[:4, 0] = np.nan
    return frame.pcamix.study(by="dose")


def noise():
    return items(60, 4, strength=0).pcamix.study()


def page_of(study):
    return StudyReport(study._record).page()


def plain_fit():
    frame = clinic().assign(key=[f"k{row // 2 * 2 if row < 10 else row}" for row in ROWS])
    result = frame.pcamix.fit(supplementary=["dose", "f", "key"], categorical=["dose", "key"])
    clusters = result.cluster(2).rename({1: "low"})
    return ResultReport.of(result._fit, "dose", clusters._record).page()


def sparse_fit():
    frame = survey().drop(columns=["arm", "site", "age"])
    return ResultReport.of(frame.pcamix.sparse(2, disjoint=True, ordinal=True)._fit).page()


REPORTS = {
    "found-scales": lambda: page_of(found_scales()),
    "known-scales": lambda: page_of(known_scales()),
    "mixed-table": lambda: page_of(mixed_table()),
    "noise": lambda: page_of(noise()),
    "plain-fit": plain_fit,
    "sparse-fit": sparse_fit,
}


def undrawn(title, draw, note=""):
    """Stand in for a picture with the plane or the number of bars that it would have."""
    shown = [f" {key}={value}" for key, value in draw.keywords.items() if key in ("dims", "top")]
    return Figure(title + "".join(shown), b"", 1, 1, note)


def is_compared(document, block):
    """Leave out the list of references, and the versions of the software."""
    if not isinstance(block, Paragraph):
        return True
    return block.role != "reference" and pcamixpy.__version__ not in document.plain(block.text)


def with_what_text_lacks(document):
    for block in document.blocks:
        if not is_compared(document, block):
            continue
        yield block
        if isinstance(block, Figure):
            yield Paragraph([block, ": ", block.title, ". ", block.note])
        elif isinstance(block, Table) and any(column.strong for column in block.columns):
            yield Paragraph(f"Bold rows: {[list(column.strong) for column in block.columns]}")


@pytest.mark.parametrize("name", REPORTS)
def test_a_report_reads_as_it_did(name, monkeypatch):
    monkeypatch.setattr(figures, "_figure", undrawn)
    with quietly():
        page = REPORTS[name]()
    text = as_text(Document(page.title, list(with_what_text_lacks(page)))) + "\n"
    path = EXPECTED / f"{name}.txt"
    if os.environ.get("RENEW"):
        path.write_text(text, encoding="utf-8")
    assert text == path.read_text(encoding="utf-8")
