"""Guesses about what columns mean, as pure functions of evidence that adds up over chunks."""
