"""Data sets from the UCI Machine Learning Repository."""

import io
import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from pcamixpy._files.writing import write_atomically
from pcamixpy._shared.messages import check_count, warn
from pcamixpy._table.columns.text import is_marker

_CACHE_VERSION = 2
_TIMEOUT_SECONDS = 30
_MISSING = ["", "?", "NaN", "nan"]


def fetch_uci(
    id: int, *, cache_dir: str | os.PathLike[str] | None = None, refresh: bool = False
) -> pd.DataFrame:
    """Download a data set from the UCI Machine Learning Repository, or read it from the cache.

    Parameters
    ----------
    id : int
        The number in the data set's address; Statlog (Heart) is 145.
    cache_dir : str or path, optional
        By default, pcamixpy's folder in the user's cache directory.
    refresh : bool, default False
        Download again even if there is a cached copy.

    Returns
    -------
    DataFrame
        Categorical and Binary variables are categories, and ID variables form the index.
        `df.attrs["targets"]` names the targets, and `df.attrs["name"]` the data set.

    Raises
    ------
    ConnectionError
        If the repository does not answer within 30 seconds, or sends nonsense, and
        there is no cached copy.

    Examples
    --------
    This one needs the network.

    >>> df = pcamixpy.datasets.fetch_uci(145)  # doctest: +SKIP
    >>> df.pcamix.fit(supplementary=df.attrs["targets"])  # doctest: +SKIP
    """
    import platformdirs

    id = check_count("id", id)
    folder = platformdirs.user_cache_path("pcamixpy") if cache_dir is None else Path(cache_dir)
    folder = folder.expanduser()
    path = folder / f"uci-{id}.v{_CACHE_VERSION}.json"
    if not refresh and (frame := _cached(path)) is not None:
        return frame
    try:
        record, frame = _download(id, folder)
    except ConnectionError:
        if refresh or (frame := _cached(folder / f"uci-{id}.v1.json")) is None:
            raise
        warn("Offline, so an older copy was read, in which a level called 'None' is missing.")
        return frame
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(record))
    except OSError as error:
        warn(f"The data set could not be cached ({error}). Pass another cache_dir.")
    return frame


def _cached(path: Path) -> pd.DataFrame | None:
    try:
        return _frame(json.loads(path.read_text(encoding="utf-8")))
    except (OSError, ValueError, KeyError, TypeError):
        return None  # an absent or damaged copy is downloaded again


def _download(id: int, folder: Path) -> tuple[dict[str, Any], pd.DataFrame]:
    """Ask the address that the repository's own client gives.

    That client has no time-out, and lets pandas guess types piecemeal and read "None" as missing.
    """
    from http.client import HTTPException

    from ucimlrepo.fetch import API_BASE_URL

    try:
        reply = json.loads(_get(f"{API_BASE_URL}?id={id}"))
        if reply["status"] == 200 and (about := reply["data"])["data_url"]:
            body = io.BytesIO(_get(about["data_url"]))
            table = pd.read_csv(body, keep_default_na=False, na_values=_MISSING, low_memory=False)
            record = {
                "name": about["name"],
                "variables": about["variables"],
                "columns": {name: column.tolist() for name, column in table.items()},
            }
            return record, _frame(record)
    except (OSError, HTTPException, LookupError, TypeError, ValueError) as error:
        raise ConnectionError(
            f"Could not reach the UCI repository or read its answer ({error!r}), and data set "
            f"{id} is not cached in {folder}. Check the connection; load_heart() and load_acs() "
            "work offline."
        ) from error
    reason = "it is not available for import" if reply["status"] == 200 else reply.get("message")
    raise ValueError(f"UCI data set {id} cannot be fetched: {reason}.")


def _get(address: str) -> bytes:
    import ssl
    from urllib.request import urlopen

    import certifi

    if not address.startswith(("https://", "http://")):
        raise ValueError(f"{address} is not a web address")
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())  # Python on macOS may have no certificates
    with urlopen(address, timeout=_TIMEOUT_SECONDS, context=context) as response:
        return bytes(response.read())


def _frame(record: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(record["columns"])
    if frame.empty:
        raise ValueError("the table has a header but no rows")
    roles: dict[str, list[str]] = {"ID": [], "Target": []}
    for variable in record["variables"]:
        name = variable["name"]
        roles.get(variable["role"], []).append(name)
        if variable["role"] != "ID":
            frame[name] = _typed(frame[name], variable["type"])
    if roles["ID"]:
        frame = frame.set_index(roles["ID"])
    frame.attrs.update(name=record["name"], targets=roles["Target"])
    return frame


def _typed(column: "pd.Series[Any]", kind: str) -> "pd.Series[Any]":
    """Follow the repository's variable table, where "?" marks a missing value."""
    if not pd.api.types.is_numeric_dtype(column):
        column = column.mask(column.astype(str).str.strip().isin(["?", "NA"]))
    if kind in ("Categorical", "Binary"):
        whole = column.dtype.kind == "f" and (column.dropna() % 1 == 0).all()
        return (column.astype("Int64") if whole else column).astype("category")
    if kind in ("Integer", "Continuous"):
        numbers = pd.to_numeric(column, errors="coerce")
        return (
            numbers if (numbers.notna() | column.isna() | column.map(is_marker)).all() else column
        )
    return column
