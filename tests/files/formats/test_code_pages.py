"""Which code page a few lines are in."""

import pytest

from pcamixpy._files.formats.code_pages import likely_code_pages, special_lines


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("šaltas žalias ūkis ėda įvairus čia", "cp1257"),
        ("café £ ¥ § ¼ größe", "cp1252"),
        ("café größe años très", "cp1252"),
    ],
)
def test_the_page_is_that_of_the_language_which_spells_so(words, page):
    assert likely_code_pages(words.encode(page))[0] == page


def test_the_sample_starts_with_the_first_special_line():
    assert special_lines(b"plain\n" * 40_000 + b"caf\xe9\nplain\n") == b"caf\xe9"
