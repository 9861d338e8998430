"""Which neighbouring columns make a battery."""

import pytest

from pcamixpy._table.guesses.batteries import find_runs, skipped_levels
from pcamixpy._table.guesses.evidence import FileCodes, Question


def question(answers, **evidence):
    return Question("q", 100, dict.fromkeys(answers, 20), **evidence)


@pytest.mark.parametrize(
    ("columns", "lengths"),
    [
        ("12345 1234 12345", [3]),
        ("12345 123 12345", [1, 1, 1]),
        ("123 12345", [1, 1]),
        ("1234 1234 12345 123", [4]),
        ("abc abd abe", [3]),
        ("abcd abef", [1, 1]),
        ("ab ac", [1, 1]),
        ("abc a abc", [3]),
        ("a abc", [2]),
        ("abcd abcd abcde defg", [3, 1]),
        ("abcx abcy abcz abde", [4]),
    ],
)
def test_a_run_lasts_while_two_thirds_of_the_answers_are_shared(columns, lengths):
    assert list(map(len, find_runs(list(map(question, columns.split()))))) == lengths


@pytest.mark.parametrize(
    "evidence",
    [{"battery": ""}, {"order": tuple("abc")}, {"file": FileCodes({"a": 1, "b": 2, "c": 3})}],
)
def test_a_column_with_evidence_of_another_kind_stands_apart(evidence):
    assert len(find_runs([question("abc"), question("abc", **evidence)])) == 2


@pytest.mark.parametrize(
    ("counts", "skipped"),
    [([1, 10, 0, 10, 1], ("c",)), ([1, 9, 0, 50, 1], ()), ([0, 0, 50, 50, 0], ())],
)
def test_an_answer_was_not_offered_if_ten_chose_one_on_each_side(counts, skipped):
    item = Question("q", 100, dict(zip("abcde", counts, strict=True)))
    assert skipped_levels(item, "abcde") == skipped
