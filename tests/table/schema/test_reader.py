"""Numbers read as blocks, against the same numbers read column by column."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pcamixpy._analysis.options import resolve
from pcamixpy._table.columns import cells
from pcamixpy._table.columns.reader import Reader
from tests.support import assert_close, assert_same_analysis, quietly

ROW = np.arange(300)


@pytest.fixture
def frame():
    """Columns that each rule about numbers would notice, and some that none should."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(300, 6))).add_prefix("x")
    rating = 1.0 + ROW % 5
    return frame.assign(
        shifted=1e12 + rng.normal(size=300),
        huge=1e200 * rng.normal(size=300),
        tiny=1e-200 * rng.normal(size=300),
        constant=0.1,
        empty=np.nan,
        group=pd.Categorical(ROW % 3),
        halves=ROW % 2 + 0.5,
        late_half=np.where(ROW == 299, 2.5, rating),
        late_value=np.where(ROW == 298, 6.0, rating),
        eleven=2.0 * (ROW % 11),
        running=np.where(ROW == 0, np.nan, ROW),
        ward_id=ROW // 3.0,
        phone=rng.permutation(5000)[:300] + 5e6,
        serial_like=rng.permutation(900)[:300] + 0.0,
        nines=np.where(ROW % 25 == 1, 9, rating),
        sevens=np.where(ROW % 25 == 1, 7 + ROW % 3, rating),
        negative=np.where(ROW % 25 == 1, -9, rating),
        far=np.where(ROW == 1, 999, rng.normal(50, 10, 300)),
        counts=rng.poisson(4, 300).clip(0, 9) + 0.0,
        lacking=np.where(ROW % 7 == 0, np.nan, rng.normal(size=300)),
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weights": ROW % 4, "variable_weights": {"x1": 2}},
        {"missing": "drop", "supplementary": "x2"},
        {"missing": "pairwise", "weights": 1 + ROW % 2, "categorical": "halves"},
    ],
)
def test_a_block_is_read_as_its_columns_are(monkeypatch, frame, options):
    monkeypatch.setattr(cells, "_BLOCK_CELLS", 7 * 300)
    # Nullable columns are never in a block.
    nullable = frame.astype(dict.fromkeys(frame.columns.drop("group"), "Float64"))
    with quietly():
        found, expected = (table.pcamix.fit(3, **options) for table in (frame, nullable))
        assert frame.pcamix.types(**options).equals(nullable.pcamix.types(**options))
        assert_close(found.transform(nullable.iloc[:, ::-1]), expected.transform(frame))
        found.save("found.json")
        expected.save("expected.json")
    assert found.codebook.equals(expected.codebook)
    assert found.diagnostics()["cause"].equals(expected.diagnostics()["cause"])
    assert_same_analysis(found, expected)
    assert saved_steps("found.json") == saved_steps("expected.json")


def saved_steps(path):
    return [
        (one.get("step"), one.get("bounds")) for one in json.loads(Path(path).read_text())["active"]
    ]


def test_thousands_of_counts_are_no_battery():
    counts = pd.DataFrame(np.random.default_rng(0).integers(3, size=(30, 2001)))
    book = counts.pcamix.codebook()
    assert set(book["battery"]) == {""}
    assert set(book["reason"]) == {"3 whole numbers; may be codes, see categorical=."}
    assert set(counts.iloc[:, :9].pcamix.codebook()["battery"]) == {"0 to 8"}


@pytest.mark.parametrize(
    "name",
    ["uid", "SEQN", "serial", "case no", "Respondent", "participant_nr", "record.no", "wardID"],
)
def test_a_block_notices_every_kind_of_name_for_an_identifier(name):
    book = pd.DataFrame({name: ROW // 3}).pcamix.codebook()
    assert "named like an identifier" in book["reason"].item()


def test_a_change_reads_again_only_the_columns_that_it_touches(frame):
    frame = frame[["x0", "x1", "group"]].assign(word=np.where(ROW % 2, "yes", "no"))
    reader = Reader(frame)
    first = reader.read(resolve({}, frame))
    second = reader.read(resolve({"passive": {"word": "no"}}, frame))
    assert second.profiles.blocks[0] is first.profiles.blocks[0]
    assert second.profiles["group"] is first.profiles["group"]
    assert second.profiles["word"].counts == {"yes": 150}
    weighted = reader.read(resolve({"weights": ROW}, frame))
    assert weighted.profiles["group"].levels[0] == ROW[::3].sum()


def test_a_block_names_the_column_that_floats_cannot_hold():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 3)))
    with pytest.raises(ValueError, match="'broken' holds infinity"):
        frame.assign(broken=-np.inf).pcamix.types()
    with pytest.raises(ValueError, match="'serial' holds integers too large"):
        frame.assign(serial=2**60 + np.arange(40)).pcamix.types()
    result = frame.assign(x=frame[0] ** 2).pcamix.fit()
    with pytest.raises(ValueError, match="'x' holds infinity"):
        result.transform(frame.assign(x=-np.inf))
