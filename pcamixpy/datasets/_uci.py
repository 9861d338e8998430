"""Data sets from the UCI Machine Learning Repository."""

import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from .._files.writing import write_atomically
from .._messages import check_count, warn

_CACHE_VERSION = 1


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
        If the repository cannot be reached and there is no cached copy.

    Examples
    --------
    This one needs the network.

    >>> df = pcamixpy.datasets.fetch_uci(145)  # doctest: +SKIP
    >>> df.pcamix.fit(supplementary=df.attrs["targets"])  # doctest: +SKIP
    """
    import platformdirs

    id = check_count("id", id)
    folder = platformdirs.user_cache_path("pcamixpy") if cache_dir is None else Path(cache_dir)
    path = folder / f"uci-{id}.v{_CACHE_VERSION}.json"
    if not refresh:
        try:
            return _frame(json.loads(path.read_text(encoding="utf-8")))
        except (OSError, ValueError, KeyError, TypeError):
            pass  # an absent or damaged copy is downloaded again
    record = _download(id, folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(record))
    except OSError as error:
        warn(f"The data set could not be cached ({error}). Pass another cache_dir.")
    return _frame(record)


def _download(id: int, folder: Path) -> dict[str, Any]:
    from ucimlrepo.fetch import DatasetNotFoundError, fetch_ucirepo

    try:
        found = fetch_ucirepo(id=id)
    except (OSError, json.JSONDecodeError) as error:
        raise ConnectionError(
            f"Could not reach the UCI repository, and data set {id} is not cached in {folder}. "
            "Check the connection; load_heart() and load_acs() work offline."
        ) from error
    except DatasetNotFoundError as error:
        raise ValueError(f"UCI data set {id} cannot be fetched: {error}") from error
    return {
        "name": found.metadata.name,
        "variables": found.variables[["name", "role", "type"]].to_dict("records"),
        "columns": {name: column.tolist() for name, column in found.data.original.items()},
    }


def _frame(record: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(record["columns"])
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
        column = column.mask(column.astype(str).str.strip() == "?")
    if kind in ("Categorical", "Binary"):
        whole = column.dtype.kind == "f" and (column.dropna() % 1 == 0).all()
        return (column.astype("Int64") if whole else column).astype("category")
    if kind in ("Integer", "Continuous"):
        numbers = pd.to_numeric(column, errors="coerce")
        return numbers if numbers.count() == column.count() else column
    return column
