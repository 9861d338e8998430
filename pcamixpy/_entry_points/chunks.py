"""Analyses of tables that arrive in pieces."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pandas as pd

from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.methods import Methods
from pcamixpy._analysis.options import DataOptions, streaming_options
from pcamixpy._core.moments.tally import Tally
from pcamixpy._shared.progress import track
from pcamixpy._table.columns.frames import as_pandas
from pcamixpy._table.columns.options import MissingPolicy, Options
from pcamixpy._table.columns.overrides import SILENT


class Chunks(Methods):
    """What `from_chunks` returns.

    Examples
    --------
    >>> pcamixpy.from_chunks([pcamixpy.datasets.load_heart()]).fit().loadings.shape
    (27, 2)
    """

    def __init__(self, frames: Iterable[pd.DataFrame]) -> None:
        self._frames = frames
        self._started = False
        self._kept: tuple[Options, Tally, pd.DataFrame] | None = None

    def _read(self, options: DataOptions) -> Dataset:
        if self._started and isinstance(self._frames, Iterator):
            return self._from_kept(options)
        self._started = True
        total = resolved = None
        for frame in track(self._frames, "Reading chunks"):
            frame = as_pandas(frame)
            if not isinstance(frame, pd.DataFrame):
                raise ValueError(f"Each chunk must be a DataFrame; got {type(frame).__name__}.")
            if not len(frame):
                continue
            if resolved is None:
                resolved = streaming_options(options, frame)
                header = pd.DataFrame(columns=frame.columns)
                header.attrs = frame.attrs
            tally = Tally.of(frame, resolved)
            total = tally if total is None else total.merge(tally, resolved)
        if total is None or resolved is None:
            raise ValueError("The chunks hold no rows. If they were read before, make them again.")
        self._kept = resolved, total, header
        return Dataset.from_tally(total, resolved)

    def _from_kept(self, options: DataOptions) -> Dataset:
        """Serve a later call from the moments of an iterator that is now spent."""
        if self._kept is not None:
            first, tally, header = self._kept
            resolved = streaming_options(options, header)
            hid = tally.blank.n_rows and first.supplementary != resolved.supplementary
            if _as_read(resolved) == _as_read(first) and not hid:
                return Dataset.from_tally(tally, resolved)
        raise ValueError(
            "These chunks have been read, and an iterator cannot be read again with other types, "
            "weights or uncounted rows, or after an error. Call from_chunks on a new one."
        )


def _as_read(options: Options) -> Options:
    """Blank the options that apply only after the rows are summed."""
    drops = options.missing_rule.drops
    overrides = {}
    for name, said in options.overrides.items():
        said = replace(said, weight=None, label=None, wording=None, value_labels=None)
        if said.role == "supplementary" and not drops:
            said = replace(said, role=None)
        if said != SILENT:
            overrides[name] = said
    return replace(
        options,
        overrides=overrides,
        missing_rule=options.missing_rule if drops else MissingPolicy(""),
        merge_spellings=False,
        min_frequency=None,
    )


def from_chunks(frames: Iterable[pd.DataFrame]) -> Chunks:
    """Analyse a table that comes as DataFrames, in one pass and without holding its rows.

    Parameters
    ----------
    frames : iterable of DataFrame
        Pieces with the same columns, such as `pd.read_csv(path, chunksize=100_000)`. Levels may
        first appear in any piece.

    Returns
    -------
    Chunks
        With `fit`, `sparse` and `path`, as on a DataFrame; `weights` must name a column. Their
        results have no row tables: `transform` gives scores. The moments of an iterator are
        kept, so several calls can follow one reading.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> chunks = pcamixpy.from_chunks(heart[at : at + 50] for at in range(0, 270, 50))
    >>> chunks.fit(3, supplementary="heart_disease").eigenvalues.round(2).tolist()[:3]
    [3.22, 1.67, 1.49]
    """
    if isinstance(frames, pd.DataFrame | str) or not isinstance(frames, Iterable):
        raise ValueError(
            "from_chunks takes an iterable of DataFrames, such as pd.read_csv(path, "
            "chunksize=100_000). For one DataFrame, use df.pcamix."
        )
    return Chunks(frames)
