"""How a report names and lists groups."""

import numpy as np

from pcamixpy._output.documents.blocks import Document, Table
from pcamixpy._output.documents.text import as_text
from pcamixpy._output.reports.result import ResultReport
from tests.support import items, quietly


def compared(labels, shift=0.0):
    frame = items(len(labels), 3).add(shift, axis=0)
    with quietly():
        return ResultReport.of(frame.pcamix.fit(1)._fit, np.array(labels))


def blocks(report):
    return list(report._classes(with_figures=False))


def test_a_column_that_mostly_names_single_rows_is_not_compared():
    report = compared(list("aaaaaaaaaabbbbbbbbbbcde"))
    assert report.comparison is None
    assert "most of them have one member" in report.class_remarks[0]


def test_a_label_with_a_word_is_quoted_and_a_bare_code_is_called_a_group():
    report = compared(["arm 1", "2"] * 20, np.array([0, 5] * 20))
    text = " ".join(as_text(Document("", blocks(report))).split())
    assert "'arm 1' (M" in text
    assert "group 2 (M" in text


def test_of_many_pairs_only_those_that_differ_are_listed():
    labels = np.arange(200) % 10
    report = compared([f"g{label}" for label in labels], 20.0 * (labels == 0))
    [pairs] = [
        block for block in blocks(report) if isinstance(block, Table) and "Pairs" in block.title
    ]
    assert len(pairs.columns[0].values) == 9
    assert all("g0" in name for name in pairs.columns[0].values)
