"""`fetch_uci`, against a stand-in server on loopback."""

import functools
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pandas as pd
import pytest
import ucimlrepo.fetch

from pcamixpy import PCAmixWarning
from pcamixpy.datasets import _uci, fetch_uci

CSV = "case,age,thal,smoker,dose,ill\nA,50,3,yes,1.5,0\nB,61,7,no,?,1\nC,,,no,2.5,1\nD,44,3,?,4,0\n"
VARIABLES = [
    ("case", "ID", "Categorical"),
    ("age", "Feature", "Integer"),
    ("thal", "Feature", "Categorical"),
    ("smoker", "Feature", "Binary"),
    ("dose", "Feature", "Continuous"),
    ("ill", "Target", "Binary"),
]


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        data = {
            "uci_id": 1,
            "name": "Clinic",
            "data_url": f"{self.server.address}/data.csv" if self.path.endswith("=1") else None,
            "variables": [dict(zip(("name", "role", "type"), v, strict=True)) for v in VARIABLES],
            "additional_info": None,
            "intro_paper": None,
        }
        known = self.path.endswith(("=1", "=2"))
        reply = {"status": 200, "data": data} if known else {"status": 404, "message": "Not found"}
        self.send_response(200)
        self.end_headers()
        body = self.server.table if self.path == "/data.csv" else json.dumps(reply)
        self.wfile.write(body.encode())


@pytest.fixture
def server(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.address, server.paths = f"http://127.0.0.1:{server.server_port}", []
        monkeypatch.setattr(ucimlrepo.fetch, "API_BASE_URL", f"{server.address}/api")
        server.table = CSV
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    return functools.partial(fetch_uci, cache_dir=tmp_path / "cache")


def test_dtypes_follow_the_variable_table(fetch):
    frame = fetch(1)
    assert frame.attrs == {"name": "Clinic", "targets": ["ill"]}
    assert frame.index.tolist() == list("ABCD")
    assert frame.dtypes.map(str).tolist() == [
        "float64",
        "category",
        "category",
        "float64",
        "category",
    ]
    assert frame["thal"].cat.categories.tolist() == [3, 7]
    assert frame.isna().sum().tolist() == [1, 1, 1, 1, 0]


def test_the_cache(server, fetch, tmp_path):
    first = fetch(1)
    pd.testing.assert_frame_equal(fetch(1), first)
    assert server.paths == ["/api?id=1", "/data.csv"]
    fetch(1, refresh=True)
    next((tmp_path / "cache").iterdir()).write_text("{")
    pd.testing.assert_frame_equal(fetch(1), first)
    assert len(server.paths) == 6


def test_offline(server, fetch):
    first = fetch(1)
    server.shutdown()
    server.server_close()
    assert fetch(1).equals(first)
    with pytest.raises(ConnectionError, match="Could not reach the UCI repository"):
        fetch(2)


@pytest.mark.parametrize(("number", "message"), [(2, "not available for import"), (3, "Not found")])
def test_data_sets_that_cannot_be_had(fetch, number, message):
    with pytest.raises(ValueError, match=f"UCI data set {number} cannot be fetched.*{message}"):
        fetch(number)


def test_none_is_a_level_and_a_late_word_splits_no_code(server, fetch):
    server.table = CSV + "E,1,3,None,1,0\n" * 200_000 + "F,1,other,no,1,0\n"
    frame = fetch(1)
    assert frame["smoker"].cat.categories.tolist() == ["None", "no", "yes"]
    assert frame["thal"].cat.categories.tolist() == ["3", "7", "other"]


@pytest.mark.parametrize("table", ["", "<html>Busy</html>\n", CSV.partition("\n")[0]])
def test_an_answer_that_is_no_table_is_a_clear_error(server, fetch, table, tmp_path):
    server.table = table
    with pytest.raises(ConnectionError, match="read its answer"):
        fetch(1)
    assert not list(tmp_path.rglob("*.json"))


def test_a_silent_server_times_out(fetch, monkeypatch):
    monkeypatch.setattr(_uci, "_TIMEOUT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"http://127.0.0.1:{silent.getsockname()[1]}"
        monkeypatch.setattr(ucimlrepo.fetch, "API_BASE_URL", address)
        with pytest.raises(ConnectionError, match="timed out"):
            fetch(1)


def test_a_cache_under_the_home_folder_and_an_older_copy(server, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    first = fetch_uci(1, cache_dir="~/uci")
    (tmp_path / "uci" / "uci-1.v2.json").rename(tmp_path / "uci" / "uci-1.v1.json")
    server.table = ""
    with pytest.warns(PCAmixWarning, match="older copy"):
        assert fetch_uci(1, cache_dir="~/uci").equals(first)


@pytest.mark.parametrize(
    ("cells", "kind", "values"),
    [
        ([1.0, 2.5], "Categorical", [1.0, 2.5]),
        (["1", "many"], "Integer", ["1", "many"]),
        (["a", "b", "?"], "Categorical", ["a", "b"]),
    ],
)
def test_a_stated_type_loses_no_value(cells, kind, values):
    assert _uci._typed(pd.Series(cells), kind).dropna().tolist() == values


def test_whole_codes_beside_a_gap_lose_their_decimal_point():
    assert list(map(str, _uci._typed(pd.Series([3, None, 7]), "Categorical").cat.categories)) == [
        "3",
        "7",
    ]
