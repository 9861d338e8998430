"""A document for a terminal."""

import numpy as np

from pcamixpy._output.documents.blocks import Column, Document, Table
from pcamixpy._output.documents.html import notebook_html, write_html
from pcamixpy._output.documents.numbers import Form
from pcamixpy._output.documents.text import as_text


def test_columns_are_aligned_and_rows_under_a_heading_indented():
    columns = [
        Column("Row", ["age", "men", "north"]),
        Column("p", [0.9995, 0.5, None], Form.P_VALUE),
        Column("CI", [(1, 2), (1, np.nan), None], Form.COUNT),
    ]
    assert as_text(
        Document("", [Table("", columns, groups={1: "sex", 2: "site"})])
    ).splitlines() == [
        "Row           p      CI",
        "age      > .999  [1, 2]",
        "sex",
        "  men      .500",
        "site",
        "  north",
    ]


def test_only_a_page_has_headings_that_a_notebook_would_list(tmp_path):
    write_html(Document("Title", []), tmp_path / "page.html")
    assert "<h1>Title" in (tmp_path / "page.html").read_text()
    assert "<h1" not in notebook_html(Document("Title", []))
