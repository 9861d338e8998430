"""What a codebook's row becomes."""

from tests.support import items


def test_a_choice_that_a_codebook_made_is_credited_to_it():
    book = {"q0": {"role": "left out"}, "q1": {"kind": "numeric"}}
    reasons = items(20, 4).pcamix.fit(codebook=book).codebook["reason"]
    assert "codebook" in reasons["q0"]
    assert "codebook" in reasons["q1"]
