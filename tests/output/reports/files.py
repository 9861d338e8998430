"""The tables of a finished report, read back from Word, HTML and Excel."""

import re
from html.parser import HTMLParser
from pathlib import Path

import docx
import openpyxl
import pandas as pd
import pytest
from docx.table import Table


def word_text(path):
    """Give all the text of a Word file, tables included, a paragraph a line."""
    body = docx.Document(path).element.body
    return "\n".join("".join(line.xpath(".//w:t/text()")) for line in body.xpath(".//w:p"))


def word_tables(path):
    """Give each table's rows by its title. A heading within a table is a row of one cell."""
    tables = {}
    for block in docx.Document(path).iter_inner_content():
        if isinstance(block, Table):
            rows = [
                ["".join(cell.xpath(".//w:t/text()")) for cell in row.tc_lst]
                for row in block._tbl.tr_lst
            ]
        elif block.style.name == "Caption":
            title = block.text.partition("\n")[2]
            continue
        else:
            continue
        whole = title.removesuffix(" (continued)")
        if whole != title:
            rows = [left + right[1:] for left, right in zip(tables[whole], rows, strict=True)]
        tables[whole] = rows
    return tables


class _Tables(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tables = {}
        self.in_cell = False

    def handle_starttag(self, tag, attrs):
        if tag == "table":
            self.rows = self.tables[dict(attrs)["aria-label"]] = []
        elif tag == "tr":
            self.rows.append([])
        elif tag in ("th", "td"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("th", "td")

    def handle_data(self, data):
        if self.in_cell:
            self.rows[-1][-1] += data


def page_tables(path):
    parser = _Tables()
    parser.feed(Path(path).read_text("utf-8"))
    return parser.tables


def workbook_tables(path):
    tables = {}
    for page in openpyxl.load_workbook(path):
        if page.title.startswith("Table "):
            _, title, *rows = page.rows
            rows = [row for row in rows if row[0].coordinate not in page.merged_cells]
            tables[title[0].value] = [
                [row[0].value] if row[0].font.b else [cell.value for cell in row] for row in rows
            ]
    return tables


READERS = {"docx": word_tables, "html": page_tables, "excel": workbook_tables}


def tables_of(subject, form, **options):
    """Write a study or a result in one format, and read its tables back."""
    path = "report." + {"excel": "xlsx"}.get(form, form)
    getattr(subject, f"to_{form}")(path, **options)
    return {title: _as_frame(rows) for title, rows in READERS[form](path).items()}


def _as_frame(rows):
    """Index a table's rows by the heading above them, and by their first cell."""
    header, *rows = rows
    labels = []
    heading = ""
    for row in rows:
        if len(row) == 1:
            heading = row[0]
        else:
            labels.append((heading, row[0]))
    cells = [row[1:] for row in rows if len(row) > 1]
    return pd.DataFrame(cells, pd.MultiIndex.from_tuples(labels), header[1:], dtype=object)


def assert_shows(table, rows, columns):
    """Check every cell of a table. `columns` maps each heading to its true values."""
    assert list(table.index) == list(rows)
    assert list(table.columns) == list(columns)
    for heading, values in columns.items():
        for label, cell, value in zip(rows, table[heading], values, strict=True):
            assert _is_shown_as(value, cell), (heading, label, cell, value)


def _is_shown_as(value, cell):
    if isinstance(value, str):
        return (cell or "") == value
    if isinstance(value, tuple):
        ends = cell.strip("[]").split(", ") if cell else ["", ""]
        return all(map(_is_shown_as, value, ends))
    if pd.isna(value):
        return cell in ("", None)
    if not isinstance(cell, str):  # A workbook holds it unrounded.
        return cell == pytest.approx(value, rel=1e-7, abs=1e-9)
    if cell in ("< .001", "> .999"):
        return value < 0.001 if cell[0] == "<" else value > 0.999
    return rounds_to(100 * value, cell[:-1]) if cell.endswith("%") else rounds_to(value, cell)


def rounds_to(value, text):
    """Tell whether a number is printed as some text, to as many decimals as that has."""
    if not re.fullmatch(r"−?[\d,]*\.?\d+", text):
        return False
    decimals = len(text.partition(".")[2])
    shown = float(text.replace("−", "-").replace(",", ""))
    # Only a whole number may be printed without decimals.
    return abs(shown - value) <= 0.5001 * 10 ** -(decimals or 2)
