"""*Terms* of some variables: one for a number or a rating, and one for each level of a category.

The terms are the columns of the matrix that PCAmix decomposes. docs/method.md has the encoding.
"""

import itertools
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.labels import label_index, unique_label
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.guesses.yes import no_and_yes

from .variable import Variable
from .variables import Variables


class Terms:
    """Variables in order, with one entry per term in each array.

    A *raw* term is a standardised number or a 0/1 indicator. The paper's Ã, before row
    weights, is `(raw - centre) * gain`.
    """

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = variables if isinstance(variables, Variables) else Variables(variables)

    def __len__(self) -> int:
        return len(self.owner)

    @cached_property
    def sizes(self) -> Ints:
        """The number of terms of each variable."""
        return self.variables.each("n_terms", np.intp)

    @property
    def sizes_by_name(self) -> dict[Hashable, int]:
        """The number of terms under each variable's name."""
        return dict(zip(self._names, self.sizes.tolist(), strict=True))

    @cached_property
    def starts(self) -> Ints:
        """The first term of each variable."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def freedom(self) -> Ints:
        """Each variable's dimensions: 1 for a number, and otherwise its levels less 1."""
        return np.maximum(self.sizes - 1, 1)

    @cached_property
    def spans(self) -> list[slice]:
        """The terms of each variable."""
        ends = np.cumsum(self.sizes).tolist()
        return [slice(end - size, end) for end, size in zip(ends, self.sizes.tolist(), strict=True)]

    @cached_property
    def owner(self) -> Ints:
        """The position of each term's variable."""
        return np.repeat(np.arange(len(self.variables)), self.sizes)

    @cached_property
    def is_level(self) -> Mask:
        """Whether each term is a level."""
        return self.variables.each("by_level", bool)[self.owner]

    @cached_property
    def is_denial(self) -> Mask:
        """Whether each term is the no of a yes/no variable, and so mirrors its yes."""
        marks = np.zeros(len(self), dtype=bool)
        for variable, start in zip(self.variables.others, self._starts_of_others, strict=True):
            if variable.missing_position == 1:
                marks[start + 1] = True
            elif pair := no_and_yes(variable.term_levels):
                marks[start + variable.term_levels.index(pair[0])] = True
        return marks

    @cached_property
    def attenuation(self) -> Floats:
        """Each term's correlation with the latent variable behind it, or 1 if there is none."""
        return self.variables.each("attenuation")[self.owner]

    @property
    def is_latent(self) -> bool:
        """Whether some correlations are polychoric or polyserial."""
        return bool((self.attenuation != 1).any())

    @cached_property
    def summed(self) -> "Terms":
        """The terms whose products are summed: a latent item has a level for each of its ranks."""
        return Terms(tuple(v.summed for v in self.variables)) if self.is_latent else self

    @property
    def stands_alone(self) -> Mask:
        """Whether each variable has a row in tables of variables, as all but companions do."""
        return ~self.variables.each("companion", bool)

    @cached_property
    def answered(self) -> Floats:
        """The share of the rows' weight on which each variable is measured."""
        return self.variables.each("answered")

    @cached_property
    def units(self) -> Floats:
        """A row for each numeric variable: its origin, offset and scale."""
        numbers = self.variables.numbers
        in_block = self.variables.is_number[~self.is_level[self.starts]]
        units = np.empty((len(in_block), 3))
        units[in_block] = np.column_stack([numbers.origin, numbers.offset, numbers.scale])
        units[~in_block] = np.reshape([v.units for v in self.variables.others if v.units], (-1, 3))
        return units

    @cached_property
    def centre(self) -> Floats:
        """The mean of each raw term: 0 for a number, the frequency for a level."""
        centre = np.zeros(len(self))
        of_others = ~self.variables.is_number[self.owner]
        centre[of_others] = [value for v in self.variables.others for value in v.centre]
        return centre

    @cached_property
    def variance(self) -> Floats:
        """The variance of each raw term."""
        return np.where(self.is_level, self.centre * (1 - self.centre), 1.0)

    @cached_property
    def share(self) -> Floats:
        """A level's frequency, and 1 for a number."""
        return np.where(self.is_level, self.centre, 1.0)

    @cached_property
    def unit(self) -> Floats:
        """What standardises a centred raw term: 1 for a number, and 1 / √frequency for a level."""
        return divide(np.ones(1), np.sqrt(self.share))

    @cached_property
    def metric(self) -> Floats:
        """Each term's weight M: its variable's, over a level's frequency; 0 if no row has it."""
        return divide(self.variables.each("weight")[self.owner], self.share)

    @cached_property
    def gain(self) -> Floats:
        """What takes a centred raw term to its column of Ã: √M, times any `stretch`."""
        gain: Floats = np.sqrt(self.metric) * self.variables.each("stretch")[self.owner]
        return gain

    @property
    def n_dimensions(self) -> int:
        """The dimensions of all the variables."""
        return int(self.freedom.sum())

    @property
    def total_variance(self) -> float:
        """The trace of C."""
        return float(self.gain**2 @ self.variance)

    @property
    def names(self) -> "pd.Index[Any]":
        """The variables' names."""
        return self._index.view()

    @cached_property
    def _index(self) -> "pd.Index[Any]":
        return label_index(self._names)

    @cached_property
    def _names(self) -> list[Hashable]:
        names: list[Hashable] = self.variables.each("name", object).tolist()
        return names

    @property
    def _starts_of_others(self) -> list[int]:
        starts: list[int] = self.starts[~self.variables.is_number].tolist()
        return starts

    @cached_property
    def levels(self) -> list[Hashable]:
        """Each term's level, and None for a number."""
        levels: list[Hashable] = [None] * len(self)
        for variable, start in zip(self.variables.others, self._starts_of_others, strict=True):
            levels[start : start + variable.n_terms] = variable.term_levels
        return levels

    def pairs(self, positions: Iterable[int] | None = None) -> list[tuple[Hashable, Hashable]]:
        """Give some terms, or all, as their variable's name and their level."""
        chosen = range(len(self)) if positions is None else positions
        return [(self._names[self.owner[term]], self.levels[term]) for term in chosen]

    @cached_property
    def _labels(self) -> list[Hashable]:
        labels = [self._names[position] for position in self.owner.tolist()]
        taken = set(itertools.compress(labels, ~self.is_level))
        for term in np.flatnonzero(self.is_level).tolist():
            labels[term] = unique_label(f"{labels[term]}={self.levels[term]}", taken)
        return labels

    @property
    def labels(self) -> "pd.Index[Any]":
        """A unique label for each term: the column's name, or `column=level`."""
        return label_index(self._labels)

    @property
    def labels_as_analysed(self) -> "pd.Index[Any]":
        """The same, with `log(column)` or the like for a term that is transformed."""
        labels = list(self._labels)
        taken = set(labels)
        for variable, start in zip(self.variables.others, self._starts_of_others, strict=True):
            if variable.transform:
                labels[start] = unique_label(f"{variable.transform.name}({variable.name})", taken)
        return label_index(labels)

    @property
    def has_ticks(self) -> bool:
        """Whether a variable is a tick or a blank. Every row then has an answer."""
        return any(variable.missing_position == 1 for variable in self.variables.others)

    def moved(self, means: Floats, variances: Floats) -> "Terms":
        """Measure every variable again, from new moments of the raw terms."""
        pairs = zip(self.variables, self.spans, strict=True)
        return Terms(tuple(v.moved(means[span], variances[span]) for v, span in pairs))

    def along_missing(self, loadings: Floats) -> Floats:
        """Give the share of some unit loadings that only tells missing values from answers.

        Filled missing values make the levels' indicators add up to less than 1, and their sum a
        direction.
        """
        present = self.by_variable(self.centre[:, None])
        along = self.by_variable(np.sqrt(self.centre)[:, None] * loadings)
        return divide(along**2, np.where(present < 1 - 1e-12, present, 0))

    def by_variable(self, values: Floats) -> Floats:
        """Add up rows that belong to the same variable."""
        if not self.variables:
            return values
        return np.add.reduceat(values, self.starts, axis=0)
