"""Set-up shared by the tests and by the examples in docstrings and docs."""

import matplotlib
import numpy as np
import pandas as pd
import pytest

import pcamixpy

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _isolated(doctest_namespace, tmp_path, monkeypatch):
    import matplotlib.pyplot as plt

    doctest_namespace.update(np=np, pd=pd, pcamixpy=pcamixpy)
    monkeypatch.chdir(tmp_path)
    yield
    plt.close("all")
