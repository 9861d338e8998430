"""One column of any dtype as a plain array: floats, or codes into a list of levels."""

import datetime as dt
import itertools
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import listing
from pcamixpy._shared.threads import stripes
from pcamixpy._shared.typing import Array, Floats, Ints, Mask

from . import text
from .limits import check_terms
from .text import ranks_in

Source: TypeAlias = Literal["numbers", "text", "categories", "dates", "durations", "identifiers"]

_DAY = np.timedelta64(1, "D")
# Past this, a float cannot tell neighbouring whole numbers apart.
_EXACT_INTEGERS = 2**53
_SAMPLE = 2048
# So many numbers stay in a processor's cache while they are measured.
_BLOCK_CELLS = 1 << 19


@dataclass(frozen=True)
class PassiveCells:
    """The name under which a column's passive cells travel beside it."""

    of: Hashable


@dataclass(slots=True)
class Cells:
    """A column's values: floats, or codes if it has `levels`. Missing is NaN, or the code -1."""

    name: Hashable
    source: Source
    values: Array
    levels: list[Hashable] | None = None
    ordered: bool = False
    # The cells such as "<0.60" that were read as numbers.
    limits: tuple[Hashable, ...] = ()

    def is_missing(self) -> Mask:
        """Mark the missing cells."""
        missing: Mask = np.isnan(self.values) if self.levels is None else self.values < 0
        return missing

    def take(self, rows: Mask | None) -> "Cells":
        """Keep the marked rows."""
        return self if rows is None else replace(self, values=self.values[rows])

    def without(self, rows: Mask) -> "Cells":
        """Make missing values of the marked rows."""
        return replace(
            self, values=np.where(rows, np.nan if self.levels is None else -1, self.values)
        )

    def split(self, passive: Sequence[Hashable]) -> tuple["Cells", "Cells"]:
        """Make missing values of some values, and give those as a column of their own."""
        if self.levels is None:
            codes = np.full(len(self.values), -1, np.min_scalar_type(-len(passive)))
            for code, value in enumerate(passive if self.source == "numbers" else ()):
                codes[self.values == text.to_number(value)] = code
            rest = self.without(codes >= 0)
        else:
            passive_codes = np.nan_to_num(ranks_in(passive, self.levels)).astype(int) - 1
            codes = recode(self.values, passive_codes.tolist())
            levels = list(itertools.compress(self.levels, passive_codes < 0))
            places = np.where(passive_codes < 0, np.cumsum(passive_codes < 0) - 1, -1).tolist()
            source = _source_of(levels) if self.source == "text" else self.source
            rest = Cells(self.name, source, recode(self.values, places), levels, self.ordered)
        return rest, Cells(PassiveCells(self.name), "categories", codes, list(passive))

    def as_numbers(self) -> "Cells":
        """Read the cells as numbers; dates and durations count in days."""
        if self.levels is None:
            return self
        source: Source = _source_of(self.levels)
        if source == "text" and text.are_dates(self.levels):
            source = "dates"
            numbers = _written_dates(self.name, self.levels)
        elif source in ("dates", "durations"):
            numbers = _days(self.levels, source)
        else:
            read = [text.to_measurement(level) for level in self.levels]
            unread = [code for code, number in enumerate(read) if number is None]
            if used := np.intersect1d(unread, self.values).tolist() if unread else []:
                raise ValueError(
                    f"Column {self.name!r} must hold numbers, but has "
                    f"{listing([self.levels[code] for code in used], limit=3)}. "
                    "Correct those cells, or set them to NaN."
                )
            source = self.source
            numbers = np.array(read, dtype=float)
        cells = _numbers(self.name, source, np.append(numbers, np.nan)[self.values])
        return replace(cells, limits=tuple(filter(text.is_limit, self.levels)))

    def as_ranks(self, ranks: Callable[[list[Hashable]], Floats]) -> "Cells":
        """Replace each level by its rank."""
        return Cells(self.name, "numbers", np.append(ranks(self.levels or []), np.nan)[self.values])

    def as_levels(self) -> "Cells":
        """Read numbers as the names of levels."""
        if self.levels is not None:
            return self
        codes, levels = pd.factorize(self.values)
        return _levels(self.name, self.source, codes, levels.tolist())


def read_cells(
    name: Hashable, series: "pd.Series[Any]", as_levels: bool = False, limit: int | None = None
) -> Cells:
    """Read a column in the form that its dtype suggests, or as levels whatever it holds.

    More than `limit` values that are sure to be levels are refused before the slow listing.
    """
    series = _unwrapped(name, series)
    dtype = series.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        values: Any = series.array
        # Categories of text may yet be left out as identifiers.
        if limit and len(dtype.categories) > limit and dtype.categories.dtype.kind != "O":
            check_terms({name: series.nunique()}, limit, "a table in memory")
        cells = _levels(name, "categories", values.codes, dtype.categories.tolist())
        return replace(cells, ordered=bool(dtype.ordered))
    if not as_levels and dtype.kind in "iufMm":
        return _measurements(name, series)
    try:
        codes, uniques = factorize(series)
    except TypeError:
        raise _nested_error(name) from None
    if limit and as_levels:
        check_terms({name: len(uniques)}, limit, "a table in memory")
    cells = _levels(name, "text", codes, list(uniques.astype(object)))
    levels: list[Any] = cells.levels or []
    cells = replace(cells, source=_source_of(levels))
    if cells.source == "categories":  # truth values or intervals, which must not keep row order
        return _sorted(cells)
    return cells if as_levels or cells.source == "text" else cells.as_numbers()


def _measurements(name: Hashable, series: "pd.Series[Any]") -> Cells:
    """Read a column whose dtype holds numbers, dates or durations."""
    dtype = series.dtype
    if dtype.kind in "Mm":
        source: Source = "dates" if dtype.kind == "M" else "durations"
        return Cells(name, source, _days(series, source))
    if dtype.kind != "f":
        _check_exact(name, series)
    if isinstance(dtype, np.dtype):
        return _numbers(name, "numbers", series.to_numpy(float))
    return _numbers(name, "numbers", series.to_numpy(float, na_value=np.nan))


def _sorted(cells: Cells) -> Cells:
    levels: list[Any] = cells.levels or []
    ordered = sorted(levels)
    places = {level: code for code, level in enumerate(ordered)}
    codes = recode(cells.values, [places[level] for level in levels])
    return Cells(cells.name, "categories", codes, ordered)


def recode(codes: Ints, targets: list[int], missing_code: int = -1) -> Ints:
    """Send code i to `targets[i]`, and -1 to `missing_code`, in the smallest dtype that fits."""
    dtype = np.min_scalar_type(-len(targets) - max(targets, default=0) - max(missing_code, 0) - 2)
    if missing_code == -1 and targets == list(range(len(targets))):
        return codes if codes.dtype.itemsize <= dtype.itemsize else codes.astype(dtype)
    return np.array([*targets, missing_code], dtype=dtype).take(codes)


def _unwrapped(name: Hashable, series: "pd.Series[Any]") -> "pd.Series[Any]":
    """Swap the dtypes that need special care for their plain twins."""
    dtype = series.dtype
    if isinstance(dtype, pd.SparseDtype):
        return pd.Series(np.asarray(series.array))
    if isinstance(dtype, pd.ArrowDtype):
        if dtype.pyarrow_dtype.num_fields:
            raise _nested_error(name)
        if dtype.name.startswith("dictionary"):
            values: Any = series.array
            return pd.Series(values.__arrow_array__().to_pandas())
        if dtype.kind not in "iufbU":
            return series.astype(object)
    if dtype.kind == "c":
        raise ValueError(
            f"Column {name!r} holds complex numbers. Split it into its real and imaginary parts."
        )
    return series


def factorize(series: "pd.Series[Any]") -> tuple[Ints, Any]:
    """Give codes and distinct values, as pandas does but faster for repeated text."""
    if series.dtype != object and getattr(series.dtype, "storage", None) != "python":
        return pd.factorize(series)
    # Repeated text is usually one shared object, and addresses hash far faster than strings.
    objects = np.asarray(series.array)
    sample = objects[:_SAMPLE]
    if 2 * len(set(map(id, sample))) > len(sample):
        return pd.factorize(objects)
    codes, addresses = pd.factorize(np.frombuffer(objects.tobytes(), np.intp), size_hint=_SAMPLE)
    example = np.empty(len(addresses), dtype=np.intp)
    example[codes] = np.arange(len(codes))
    targets, uniques = pd.factorize(objects[example])
    return recode(codes, targets.tolist()), uniques


def _nested_error(name: Hashable) -> ValueError:
    return ValueError(
        f"Column {name!r} has cells that hold lists or other collections. Give each cell one "
        "value (DataFrame.explode and Series.str.get_dummies help), or drop the column."
    )


def holds_plain_numbers(frame: pd.DataFrame) -> Mask:
    """Mark the columns whose dtype is one of NumPy's integers or floats."""
    dtypes = frame.dtypes.tolist()
    plain = {dtype for dtype in set(dtypes) if isinstance(dtype, np.dtype) and dtype.kind in "iuf"}
    return np.array([dtype in plain for dtype in dtypes], dtype=bool)


def in_blocks(positions: Ints, n_rows: int) -> list[Ints]:
    """Deal some columns into blocks that stay in a processor's cache."""
    parts = stripes(len(positions), n_rows, _BLOCK_CELLS, 1) if len(positions) else []
    return [positions[part] for part in parts]


def check_extremes(frame: pd.DataFrame, size: float) -> None:
    """Refuse by name what a float cannot hold, given the size of those columns' largest number."""
    if size >= _EXACT_INTEGERS:
        for name, series in frame.items():
            read_cells(name, series)


def _check_exact(name: Hashable, series: "pd.Series[Any]") -> None:
    if series.count() == 0:
        return
    low = int(series.min())
    high = int(series.max())
    size = max(-low, high)
    if size > _EXACT_INTEGERS and 0 < high - low < size >> 24:
        raise ValueError(
            f"Column {name!r} holds integers too large to tell apart as floats. "
            "Subtract its minimum, pass it as categorical=, or drop it."
        )


def _numbers(name: Hashable, source: Source, values: Floats) -> Cells:
    if np.isinf(values).any():
        raise ValueError(
            f"Column {name!r} holds infinity. Replace it with NaN or a finite number, "
            "as in df.replace([np.inf, -np.inf], np.nan)."
        )
    return Cells(name, source, values)


def _levels(name: Hashable, source: Source, codes: Ints, values: list[Any]) -> Cells:
    """Give each level one plain Python value, and make blank text a missing value."""
    positions: dict[Hashable, int] = {}
    targets = []
    for value in values:
        if isinstance(value, np.number | np.bool_ | np.str_):
            value = value.item()
        if isinstance(value, float) and value.is_integer():
            value = int(value)  # a missing value turns a column of integer codes into floats
        blank = not text.look(value).strip() if isinstance(value, str) else value != value
        targets.append(-1 if blank else positions.setdefault(value, len(positions)))
    return Cells(name, source, recode(codes, targets), list(positions))


def _source_of(levels: list[Hashable]) -> Source:
    if all(map(text.is_number, levels)):
        return "numbers"
    if all(isinstance(level, dt.date | np.datetime64 | pd.Period) for level in levels):
        return "dates"
    if all(isinstance(level, dt.timedelta | dt.time) for level in levels):
        return "durations"
    if any(all(isinstance(level, kind) for level in levels) for kind in (bool, pd.Interval)):
        return "categories"
    return "text"


def _days(values: Any, source: Source) -> Floats:
    """Count days: since 1970 in UTC for dates."""
    if isinstance(values, list):
        values = pd.Series([_as_instant(value) for value in values])
    if source == "durations":
        elapsed = pd.to_timedelta(values).to_numpy()
    else:
        instants = pd.to_datetime(values, utc=True).dt.tz_localize(None)
        elapsed = instants.to_numpy() - np.datetime64(0, "s")
    days: Floats = elapsed / _DAY
    return days


def _as_instant(value: Any) -> Any:
    if isinstance(value, pd.Period):
        return value.to_timestamp()
    if isinstance(value, dt.time):
        return pd.Timedelta(value.replace(tzinfo=None).isoformat())
    return value


def _written_dates(name: Hashable, levels: list[Hashable]) -> Floats:
    written = [None if text.is_marker(level) else str(level).strip() for level in levels]
    if all(date is None or text.ISO_DATE.fullmatch(date) for date in written):
        dates = pd.to_datetime(pd.Series(written), format="ISO8601", utc=True, errors="coerce")
        if dates.count() == sum(date is not None for date in written):
            return _days(dates, "dates")
    raise ValueError(
        f"Column {name!r} holds dates as text that is not plainly year-month-day. "
        "Convert it with pd.to_datetime(..., format=...)."
    )
