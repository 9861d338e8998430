"""Dask DataFrames, on a real cluster of two worker processes on loopback."""

import os

import dask
import dask.dataframe as dd
import numpy as np
import pytest
from distributed import Client, LocalCluster, get_worker

import pcamixpy.dask
from tests.support import assert_close, assert_same_analysis, quietly

OPTIONS = {"weights": "w", "supplementary": ["income", "gender"]}


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def frame():
    acs = pcamixpy.datasets.load_acs().assign(w=1 + np.arange(2000) % 3 / 2)
    acs = acs.astype(dict.fromkeys(acs.select_dtypes("category"), object))
    return acs.sort_values(["race", "edu"]).reset_index(drop=True)


@pytest.fixture
def ddf(frame, tmp_path):
    dd.from_pandas(frame, npartitions=9).to_parquet(tmp_path / "acs")
    ddf = dd.read_parquet(tmp_path / "acs").astype({"race": "category", "edu": "category"})
    assert not ddf["race"].cat.known
    return ddf


@pytest.mark.parametrize("missing", ["fill", "level", "drop"])
def test_a_cluster_gives_the_results_in_memory(client, frame, ddf, missing):
    options = {**OPTIONS, "missing": missing}
    with quietly():
        result, expected = (df.pcamix.sparse(3, sparsity=0.2, **options) for df in (ddf, frame))
        assert_same_analysis(ddf.pcamix.fit(3, **options), frame.pcamix.fit(3, **options))
        assert_close(ddf.pcamix.path(**options).proportion, frame.pcamix.path(**options).proportion)
        assert isinstance(result.scores, dd.DataFrame)
        assert_close(result.scores.compute(), expected.scores, 1e-8)
        assert_close(expected.transform(ddf).compute(), expected.scores, 1e-8)
    assert_same_analysis(result, expected)


def test_a_worker_lost_in_mid_run(client, frame, ddf, tmp_path):
    marker = tmp_path / "lost"

    def exit_once(partition, partition_info=None):
        if partition_info["number"] == 4 and not marker.exists():
            get_worker()  # raises anywhere but in one of this cluster's workers
            marker.write_text(str(os.getpid()))
            os._exit(1)
        return partition

    before = set(client.run(os.getpid).values())
    with quietly():
        result = ddf.map_partitions(exit_once, meta=ddf._meta).pcamix.fit(3, **OPTIONS)
        assert_same_analysis(result, frame.pcamix.fit(3, **OPTIONS))
    assert int(marker.read_text()) in before - set(client.run(os.getpid).values())


def test_scores_are_lazy_and_partitions_may_be_empty(heart):
    read = []

    def note_read(part):
        read.append(len(part))
        return part

    ddf = dd.from_pandas(heart, npartitions=6)
    ddf = ddf.map_partitions(lambda part: note_read(part).loc[100:], meta=ddf._meta)
    with dask.config.set(scheduler="synchronous"):
        result = ddf.pcamix.fit()
        scores = result.scores
        assert len(read) == 6
        assert_close(scores.compute(), heart[100:].pcamix.fit().scores)
    with pytest.raises(ValueError, match="lacks 'age'"):
        result.transform(ddf.drop(columns="age"))
