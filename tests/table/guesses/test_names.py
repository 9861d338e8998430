"""What a column's name says."""

from pcamixpy._table.guesses.names import is_named_like_key


def test_a_key_is_a_persons_or_a_places():
    names = ["SEQN", "zipCode", "household_no", "acid", "keyboard"]
    assert list(map(is_named_like_key, names)) == [True, True, True, False, False]
