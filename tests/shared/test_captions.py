"""Captions that are cut short."""

from pcamixpy._shared.captions import openings


def test_captions_are_cut_between_words_unless_two_would_be_the_same():
    found = openings(["one two three¹", "abcdefghijklm", "same words here", "same words there"], 10)
    assert found[:2] == ["one two…¹", "abcdefghi…"]
    assert len(set(found)) == 4
