"""How far the data agree with a questionnaire's own keys."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from pcamixpy._core.model.records import Model
from pcamixpy._core.solvers.reliability import pairwise
from pcamixpy._interpret.components.matrix import variable_loadings
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import fixed, listing, quoted

from .keys import Keys, subscales
from .scales import ScalesRecord

# The usual line in multitrait scaling: a difference of two standard errors of a correlation.
_STANDARD_ERRORS = 2


class Match(NamedTuple):
    """A scale, the position of the component that stands for it, and where its items fell.

    `component` is None if none was left for it. `elsewhere` has each item that fell in another
    component, with that one's position.
    """

    scale: Hashable
    component: int | None
    n_items: int
    n_together: int
    elsewhere: Mapping[Hashable, int]


class Misfit(NamedTuple):
    """An item that correlates clearly more with an `other` scale than with the rest of its own."""

    item: Hashable
    scale: Hashable
    other: Hashable
    with_own: float
    with_other: float

    def worded(self) -> str:
        """Name it, with both correlations."""
        own, other = (
            fixed(r).replace("0.", ".").replace("-", "−") for r in (self.with_own, self.with_other)
        )
        return (
            f"{quoted(self.item)} correlates {other} with {quoted(self.other)}, "
            f"and {own} with the rest of {quoted(self.scale)}"
        )


@dataclass(frozen=True)
class Agreement:
    """The keys beside a disjoint fit of their items. A total of other scales has no part in it."""

    matches: tuple[Match, ...]
    misfits: tuple[Misfit, ...]

    @classmethod
    def of(cls, scales: ScalesRecord, model: Model) -> "Agreement":
        """Compare some scales with a model's components, and with each other."""
        keys = subscales(scales.keys)
        return cls(tuple(_matches(keys, model)), tuple(_misfits(keys, scales)))

    @property
    def n_items(self) -> int:
        """The number of items in the scales."""
        return sum(match.n_items for match in self.matches)

    @property
    def n_together(self) -> int:
        """The number of those that fell in their scale's component."""
        return sum(match.n_together for match in self.matches)

    @property
    def cautions(self) -> list[Caution]:
        """A caution that names the misfits, if there are any."""
        if not self.misfits:
            return []
        named = listing(self.misfits, Misfit.worded, sep="; ")
        statement = f"Some items go more with another scale than with their own: {named}."
        return [Caution("scales", statement, "Check them in keys= against the manual.")]


def _matches(keys: Keys, model: Model) -> Iterator[Match]:
    """Pair the scales with components, one to one, so that the most items are in their own."""
    strength = np.abs(variable_loadings(model))
    home_of = {
        name: int(by_component.argmax())
        for name, by_component in zip(model.terms.names, strength, strict=True)
        if by_component.any()
    }
    homes = [{item: home_of[item] for item in items if item in home_of} for items in keys.values()]
    counts = np.array(
        [np.bincount(list(of_scale.values()), minlength=model.n_components) for of_scale in homes]
    )
    pairs = zip(*linear_sum_assignment(counts, maximize=True), strict=True)
    component_of = {int(scale): int(j) for scale, j in pairs if counts[scale, j]}

    for position, (name, items) in enumerate(keys.items()):
        own = component_of.get(position)
        elsewhere = {item: home for item, home in homes[position].items() if home != own}
        yield Match(name, own, len(items), len(homes[position]) - len(elsewhere), elsewhere)


def _misfits(keys: Keys, record: ScalesRecord) -> Iterator[Misfit]:
    sample = record.rows.sample
    names = list(keys)
    scores = record.scores[:, [name in keys for name in record.names]]
    first_item = 0
    for scale in record.scales:
        n_items = len(scale.positions)
        with_rest = record.items["item_rest"].to_numpy()[first_item : first_item + n_items]
        first_item += n_items
        if scale.name not in keys:
            continue

        values = scale.reverse_scored(record.rows.active)
        both = np.column_stack([values, scores])
        with_scales = pairwise(both, sample.shares, sample.counts.n_repeated)[1][:n_items, n_items:]
        sizes = sample.counts.effective_size * (sample.shares @ ~np.isnan(values))
        for item, own, others, size in zip(
            keys[scale.name], with_rest, with_scales, sizes, strict=True
        ):
            is_foreign = np.array([item not in items for items in keys.values()])
            strength = np.nan_to_num(np.abs(others)) * is_foreign
            best = int(strength.argmax())
            if (strength[best] - abs(own)) * np.sqrt(size) > _STANDARD_ERRORS:
                yield Misfit(item, scale.name, names[best], float(own), float(others[best]))
