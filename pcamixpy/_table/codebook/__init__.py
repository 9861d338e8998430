"""What each column means: decided once, from options, labels and guesses, and shown as a table."""
