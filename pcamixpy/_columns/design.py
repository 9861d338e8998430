"""How uncertain a total is, when rows were drawn in clusters within strata."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .._messages import counted, few_names, quoted, warn
from .._typing import Floats, Ints, Mask
from .cells import read_cells


@dataclass(frozen=True)
class Design:
    """Each row's primary sampling unit (PSU), each PSU's stratum, and each stratum's PSUs.

    With no `units`, each row is a PSU of the one stratum. Some of a design's rows keep all its
    PSUs, since it was chance that some PSUs had none of those rows.
    """

    units: Ints | None
    strata: Ints
    sizes: Ints
    # The names of the strata that have one PSU.
    lonely: tuple[Hashable, ...] = ()

    @classmethod
    def read(cls, given: Mapping[str, "pd.Series[Any]"], positive: Mask | None) -> "Design | None":
        """List the PSUs, stratum by stratum, of the rows that have a positive weight."""
        found = {key: _read_codes(key, given[key]) for key in ("strata", "psu") if key in given}
        if not found:
            return None
        count = len(next(iter(found.values()))[0])
        strata, names = found.get("strata", (np.zeros(count, np.intp), [None]))
        within = found["psu"][0] if "psu" in found else np.arange(count)
        rows, units = slice(None) if positive is None else positive, np.zeros(count, np.intp)
        units[rows], keys = pd.factorize((strata * count + within)[rows], sort=True)
        codes, owners, sizes = np.unique(
            keys // max(count, 1), return_inverse=True, return_counts=True
        )
        return cls(units, owners, sizes, tuple(names[code] for code in codes[sizes == 1]))

    @classmethod
    def of_rows(cls, count: int) -> "Design":
        """Describe independent rows."""
        return cls(None, np.zeros(0, int), np.array([count]))

    def take(self, rows: Ints | Mask | slice) -> "Design":
        """Keep some rows."""
        return self if self.units is None else replace(self, units=self.units[rows])

    @property
    def freedom(self) -> int:
        """The degrees of freedom of a variance: PSUs less strata."""
        return max(int((self.sizes - 1).sum()), 1)

    def check(self) -> None:
        """Say what is done about the strata that have one PSU."""
        if self.lonely:
            which = "the sample" if self.lonely == (None,) else few_names(map(quoted, self.lonely))
            warn(
                f"A stratum with one PSU has no variance of its own: {which}. Its PSU is measured "
                "from the overall mean, and kept in every resample. Join it to a similar stratum."
            )

    def units_by_class(self, codes: Ints, rows: Mask, count: int) -> Ints:
        """Count the PSUs in which each class has some of the marked rows."""
        if self.units is None:
            return np.bincount(codes[rows], None, count)
        return np.bincount(pd.unique((self.units * count + codes)[rows]) % count, None, count)

    def resample(self, rng: np.random.Generator) -> Floats:
        """Draw n - 1 of each stratum's n PSUs, and give what multiplies each one (Rao and Wu)."""
        drawn = np.maximum(self.sizes - 1, 1)
        firsts, sizes = (
            np.repeat(one, drawn) for one in (self.sizes.cumsum() - self.sizes, self.sizes)
        )
        counts = np.bincount(firsts + rng.integers(sizes), None, len(self.strata))
        factors: Floats = counts * (self.sizes / drawn)[self.strata]
        return factors

    def covariance(self, influence: Floats) -> Floats:
        """Estimate the covariance of the totals of some columns, which have a row for each row."""
        if self.units is None:
            return self._centred(influence.T @ influence, influence.sum(axis=0))
        totals = [np.bincount(self.units, column, len(self.strata)) for column in influence.T]
        return self._between(np.column_stack(totals))

    def by_class(self, influence: Floats, codes: Ints, count: int) -> Floats:
        """Estimate the covariance of one column's totals in each of `count` classes."""
        if self.units is None:
            squares, totals = (np.bincount(codes, v, count) for v in (influence**2, influence))
            return self._centred(np.diag(squares), totals)
        shape = len(self.strata), count
        if shape[0] * count > 4 * len(codes):
            return self._between(sparse.csr_array((influence, (self.units, codes)), shape=shape))
        cells = np.bincount(self.units * count + codes, influence, shape[0] * count)
        return self._between(cells.reshape(shape))

    def _centred(self, products: Floats, totals: Floats) -> Floats:
        size = int(self.sizes[0])
        return (products - np.outer(totals, totals) / size) * (size / max(size - 1, 1))

    def _between(self, totals: Any) -> Floats:
        """Sum n / (n - 1) times the centred products of each stratum's n totals.

        A stratum of one PSU is not centred, which measures it from the overall mean.
        """
        others, count = np.maximum(self.sizes - 1, 1), len(self.strata)
        scaled = sparse.diags_array(np.sqrt(self.sizes / others)[self.strata]) @ totals
        roots = ((self.sizes > 1) / np.sqrt(others))[self.strata]
        shape = len(self.sizes), count
        sums = sparse.csr_array((roots, (self.strata, np.arange(count))), shape=shape) @ totals
        found = scaled.T @ scaled - sums.T @ sums
        return np.asarray(found if isinstance(found, np.ndarray) else found.toarray())


def _read_codes(option: str, series: "pd.Series[Any]") -> tuple[Ints, list[Hashable]]:
    cells = read_cells(series.name, series, as_levels=True)
    if (gaps := cells.gaps()).any():
        raise ValueError(
            f"{option} ({series.name!r}) is missing in {counted(int(gaps.sum()), 'row')}, first at "
            f"index {series.index[gaps].tolist()[0]!r}. Complete it, or drop those rows."
        )
    codes, used = pd.factorize(cells.values)
    return codes, [(cells.levels or [])[code] for code in used]
