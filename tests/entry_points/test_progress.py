"""Progress bars show on long work alone, and can be turned off."""

import dask.dataframe as dd
import pytest

import pcamixpy.dask
from pcamixpy._shared import progress as _progress
from tests.support import quietly

WORK = {
    "Reading columns": lambda df, **options: df.pcamix.fit(**options),
    "Sparsity path": lambda df, **options: df.pcamix.path(sparsities=[0.1], **options),
    "Resampling": lambda df, **options: df.pcamix.stability(sparsity=0, n_resamples=2, **options),
    "Shuffling": lambda df, **options: df.pcamix.suggest_components(n_permutations=2, **options),
    "Reading partitions": lambda df, **options: dd.from_pandas(df, 2).pcamix.fit(**options),
    "Reading chunks": lambda df, **options: pcamixpy.from_chunks([df]).fit(**options),
}


@pytest.mark.parametrize("label", WORK)
@pytest.mark.parametrize(
    ("delay", "progress", "shown"), [(0, True, True), (0, False, False), (1e6, True, False)]
)
def test_bars(heart, capsys, monkeypatch, label, delay, progress, shown):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", delay)
    with quietly():
        WORK[label](heart, progress=progress)
    out, err = capsys.readouterr()
    assert not out
    assert label in err if shown else not err
