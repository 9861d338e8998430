"""Write-ins and contact details, on either side of each threshold of docs/rules.md."""

import pytest

from pcamixpy._table.guesses.evidence import Question
from pcamixpy._table.guesses.left_out import why_left_out


def texts(n_once, n_common=0, each=5, form="w{}"):
    """Give the counts of some answers written once, and of some that repeat."""
    words = [form.format("abcdefghij"[k // 10] + "abcdefghij"[k % 10]) for k in range(99)]
    return dict(zip(words, [1] * n_once + [each] * n_common, strict=False))


RESPELT = {"WAA": 1, "WAB": 1, "WAC": 1}


@pytest.mark.parametrize(
    ("name", "n_rows", "counts", "cause"),
    [
        ("q", 100, texts(6, 1), "write-in"),
        ("q", 20, texts(6, 1), None),
        ("q", 100, texts(4, 1), None),
        ("q", 100, texts(3), None),
        ("Other", 100, texts(3, 4), "write-in"),
        ("Other", 25, texts(3, 4), None),
        ("Other", 100, texts(2, 4), None),
        ("q", 103, texts(20, 16) | RESPELT, "write-in"),
        ("q", 133, texts(10, 24) | RESPELT, None),
        ("q", 63, texts(10, 10) | RESPELT, None),
        ("q", 15, texts(0, 3, form="{}@example.org"), "contact"),
        ("q", 10, texts(0, 2, form="{}@example.org"), None),
        ("q", 20, texts(0, 3, form="{}@example.org") | {"none": 5}, None),
        ("Surname", 9, texts(5, 2, 2), "contact"),
        ("Surname", 9, texts(3, 3, 2), None),
        ("q", 9, texts(5, 2, 2), None),
        ("q", 100, dict.fromkeys(range(5), 1) | {5: 2}, None),
    ],
)
def test_the_cause(name, n_rows, counts, cause):
    assert why_left_out(Question(name, n_rows, counts)) == cause
