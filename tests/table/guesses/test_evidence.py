"""A labelled file's codes, as a frame's `attrs` hold them."""

from pcamixpy._table.guesses.evidence import FileCodes


def test_a_note_gives_back_its_codes_and_an_older_one_counts_from_one():
    codes = FileCodes({"low": 0, "high": 5}, ("refused",), True)
    assert FileCodes.from_note(codes.as_note()) == codes
    assert FileCodes.from_note([["low", "high"], []]) == FileCodes({"low": 1, "high": 2})
