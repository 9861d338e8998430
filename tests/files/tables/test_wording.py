"""A row of the questions' wording among the answers."""

import numpy as np
import pandas as pd
import pytest

from tests.files.reading import read_lines

SCALE = np.array(["Never", "Often", "Always"])
ANSWERS = pd.DataFrame(SCALE[np.random.default_rng(0).integers(3, size=(30, 8))]).add_prefix("q")
PHRASES = [f"I like {thing}" for thing in "abcdefgh"]


@pytest.mark.parametrize(
    ("cells", "n_rows"),
    [(PHRASES, 30), ([*PHRASES[:5], "", "", ""], 30), ([*PHRASES[:5], *["Other"] * 3], 31)],
)
def test_nearly_all_its_filled_cells_must_be_phrases_of_their_own(cells, n_rows):
    lines = ANSWERS.to_csv(index=False).splitlines()
    assert len(read_lines([*lines[:20], ",".join(cells), *lines[20:]])[0]) == n_rows
