"""The room that a table's columns need and get."""

import numpy as np
import pytest

from pcamixpy._output.documents.blocks import Column, Document, Table
from pcamixpy._output.documents.layout import PrintedColumn, panels, printed_columns, width_shares
from pcamixpy._output.documents.numbers import Form
from tests.support import assert_close


def measured(*columns, **fields):
    table = Table("", columns, **fields)
    return [
        (column.least, column.wanted) for column in printed_columns(Document("", [table]), table)
    ]


@pytest.mark.parametrize(
    ("column", "least", "wanted"),
    [
        (Column("Row", ["a", "ten chars."]), 12, 12),
        (Column("A long heading", ["a"]), 9, 17),
        (Column("Row", ["a", "word " * 6]), 15, 36),
        (Column("Row", ["word " * 12]), 24, 60),
        (Column("Row", ["word " * 40]), 33, 60),
        (Column("Row", ["x" * 30]), 22, 36),
        (Column("r", [0.5, -0.25], Form.BOUNDED), 6, 6),
        (Column("Alpha if dropped", [0.5], Form.BOUNDED), 10, 16),
        (Column("a b c d e f g h i j k l", [0.5], Form.BOUNDED), 4, 18),
    ],
)
def test_text_may_wrap_to_three_lines_and_a_number_never_breaks(column, least, wanted):
    assert measured(column) == [(least, wanted)]


def test_only_text_under_headings_or_after_numbers_is_indented():
    text, number = Column("", ["ten chars."]), Column("", [1], Form.COUNT)
    assert [least for least, _ in measured(text, text, number, text, number)] == [12, 12, 2, 14, 2]
    assert [least for least, _ in measured(text, text, groups={0: "all"})] == [14, 12]


def asking(*sizes):
    return [PrintedColumn([], [], False, False, least, wanted) for least, wanted in sizes]


@pytest.mark.parametrize(
    ("room", "widths"), [(16, [11, 21]), (52, [26, 26]), (72, [41, 31]), (80, [45, 35])]
)
def test_each_gets_what_it_needs_then_its_share_of_what_it_would_like(room, widths):
    assert_close(width_shares(asking((10, 40), (20, 30)), room, 1), np.divide(widths, sum(widths)))


def test_the_padding_counts_when_a_table_is_split():
    assert list(map(len, panels(asking(*[(10, 10)] * 4), 43, 1))) == [3, 2]
