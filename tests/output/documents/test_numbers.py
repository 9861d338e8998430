"""Numbers as a journal prints them."""

import pytest

from pcamixpy._output.documents.blocks import MAX_PRINTED_ROWS, Column, Document, Table
from pcamixpy._output.documents.html import notebook_html
from pcamixpy._output.documents.numbers import Form, worded


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (0.0004, Form.P_VALUE, "< .001"),
        (0.0312, Form.P_VALUE, ".031"),
        (-0.456, Form.BOUNDED, "−.46"),
        (-0.001, Form.NUMBER, "0.00"),
        (1.61, Form.BOUNDED, "1.61"),
        (2.0, Form.FREEDOM, "2"),
        (2997.5, Form.FREEDOM, "2997.50"),
        (2997, Form.COUNT, "2,997"),
        (0.672, Form.PERCENT, "67.2%"),
        ((0.7, 0.812), Form.BOUNDED, "[.70, .81]"),
        (float("nan"), Form.NUMBER, ""),
    ],
)
def test_forms(value, form, text):
    assert worded(value, form) == text


def test_a_long_table_says_that_it_was_cut():
    table = Table("Long", [Column("n", [f"row {k}" for k in range(MAX_PRINTED_ROWS + 1)])])
    page = notebook_html(Document("", [table]))
    assert f"row {MAX_PRINTED_ROWS}<" not in page
    assert f"first {MAX_PRINTED_ROWS} of {MAX_PRINTED_ROWS + 1} rows" in page
