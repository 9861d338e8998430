"""How work is cut into stripes and dealt to threads."""

import os

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from pcamixpy._shared.threads import serial_blas, stripes, thread_count


@pytest.mark.parametrize(("wanted", "count"), [("0", 1), ("3", 3), ("64", 4)])
def test_up_to_four_threads_are_used(monkeypatch, wanted, count):
    monkeypatch.setenv("OMP_NUM_THREADS", wanted)
    assert thread_count() == count


@pytest.mark.parametrize(
    ("width", "stops"), [(1, [1000]), (10, [334, 668, 1002]), (1000, [250, 500, 750, 1000])]
)
def test_stripes_are_even_and_never_very_short(width, stops):
    assert [rows.stop for rows in stripes(1000, width, 4000)] == stops


@pytest.mark.parametrize(("wanted", "count"), [(True, 1), (False, 2)])
def test_blas_is_held_to_one_thread_only_if_that_is_wanted(wanted, count):
    with threadpool_limits(2, user_api="blas"), serial_blas(wanted):
        assert {
            pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"
        } == {count}


def test_without_a_setting_each_core_gets_a_thread(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    assert thread_count() == 3
