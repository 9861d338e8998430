"""A long table summed once in random batches of rows, from which resamples are added up."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

from pcamixpy._inference.design import Design
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.progress import track
from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.columns.sample import Sample
from pcamixpy._table.schema.answers import Answers
from pcamixpy._table.schema.terms import Terms

from .matrix import TermMatrix
from .products import Products, witnesses

# With fewer batches an interval's width is noisier: by 4 % with the most, and 9 % with the fewest.
_MOST, _FEWEST = 400, 60
_ROWS_A_BATCH = 5
# The batches' sums aim at 200 MB, and may take 1 GB.
_CELLS = 25_000_000
_MAX_CELLS = 125_000_000
# Resampling or shuffling the rows is kept while it takes about this many seconds or less.
_PATIENCE = 0.8


def is_slow_to_sum(table: Answers, times: int) -> bool:
    """Tell whether so many passes over the rows would be a wait, and worth a short cut."""
    once = TermMatrix.of(table).cost + 15e-9 * table.n_rows * len(table.columns)
    return once * times > _PATIENCE


@dataclass(frozen=True)
class BatchSums:
    """The `Products` of each batch, with a witness for every variable that has missing values."""

    terms: Terms
    # Each matrix's upper triangle.
    matrices: Floats
    witness: Ints

    @staticmethod
    def how_many(table: Answers, sample: Sample, n_resamples: int) -> int:
        """Choose as many batches as memory allows; 0 if they would save no wait."""
        terms = table.terms
        cells = (len(terms) + len(terms.variables)) ** 2 // 2
        count = min(max(_CELLS // cells, _FEWEST), _MOST, sample.counts.n_positive // _ROWS_A_BATCH)
        pays = is_slow_to_sum(table, n_resamples) and len(terms) <= table.n_rows
        return count if pays and count >= _FEWEST and count * cells <= _MAX_CELLS else 0

    @classmethod
    def of(cls, table: Answers, weights: Floats, batches: list[Ints]) -> "BatchSums":
        """Sum each batch of rows."""
        # A resample may need to know who answered a variable whose missing values the fit filled.
        variables = list(table.terms.variables)
        for position, variable in enumerate(variables):
            if variable.answered == 1:
                variables[position] = replace(variable, answered=float(table.has(position).mean()))
        marked = Terms(tuple(variables))
        whole = replace(table, terms=marked)

        upper = np.triu(np.ones((witnesses(marked).max() + 1,) * 2, dtype=bool))
        matrices = np.empty((len(batches), upper.sum()))
        for rows, sums in zip(track(batches, "Summing rows"), matrices, strict=True):
            if not len(rows):  # a PSU with no usable row
                sums[:] = 0
                continue
            sums[:] = Products.of(whole.take(rows), weights[rows]).matrix[upper]
        return cls(table.terms, matrices, witnesses(marked)[marked.owner])

    def resample(self, counts: Array) -> Iterator[tuple[Products, Terms]]:
        """Take each batch as many times as a row of `counts` says, for each row."""
        upper = np.triu(np.ones((self.witness.max() + 1,) * 2, dtype=bool))
        for triangle in counts @ self.matrices:
            sums = np.empty(upper.shape)
            sums[upper] = sums.T[upper] = triangle
            yield self._measured(sums)

    def _measured(self, sums: Floats) -> tuple[Products, Terms]:
        """Measure the variables again, as `Answers.reweighted` does."""
        terms = self.terms
        size = len(self.terms)
        diagonal = np.arange(size)
        witness = np.where(terms.answered[terms.owner] < 1, self.witness, size)
        totals = sums[size, :size]
        present = sums[size, self.witness]
        measured = sums[size, witness]
        means = divide(totals, present)
        variances = divide(sums[diagonal, diagonal] - means * totals, measured)
        varies = variances > 1e-12 * divide(sums[diagonal, diagonal], measured)
        scales = np.sqrt(np.where(varies & ~terms.is_level, variances, 1.0))
        moved = terms.moved(
            np.where(terms.is_level, divide(totals, measured), means), variances * varies
        )

        # Standardising again is a linear map of each number and its presence.
        change = np.eye(len(sums))
        change[diagonal, diagonal] = 1 / scales
        change[diagonal, self.witness] = np.where(terms.is_level, 0, -means / scales)
        linear = sparse.csr_array(change)
        return Products(linear @ (linear @ sums).T, witness), moved


def deal(
    sample: Sample, count: int, rng: np.random.Generator
) -> tuple[list[Ints], Callable[[], Array]]:
    """Deal the rows or PSUs into batches, and give what draws a resample of the batches.

    Few PSUs are a batch each. Many are dealt stratum by stratum, so that a batch is like the
    sample.
    """
    rows = np.flatnonzero(sample.shares)
    design = sample.design
    if design.psus is None:
        batches = [np.sort(batch) for batch in np.array_split(rng.permutation(rows), count)]
        return batches, partial(rng.multinomial, count, np.full(count, 1 / count))
    homes = np.arange(len(design.strata))
    if len(homes) > count:
        homes[np.lexsort((rng.random(len(homes)), design.strata))] = homes % count
        design = Design.of_rows(count)
    batch_of_row = homes[sample.design.psus][rows]
    batches = np.split(
        rows[np.argsort(batch_of_row, kind="stable")],
        np.bincount(batch_of_row, minlength=design.n_psus).cumsum()[:-1],
    )
    return batches, partial(design.resample, rng)
