"""The best selection of a small problem, found by trying them all. It shares no solver's code."""

import itertools

import numpy as np

_N_STARTS = 4
_N_STEPS = 150
_BATCH = 200


def best_variance(C, groups, counts, disjoint=False):
    """Give the largest optimal projected variance with `counts` groups in each component.

    C is the terms' covariance, and `groups` numbers each term's group. A selection cannot explain
    more than the sum of its components' largest eigenvalues, so most need no fit.
    """
    subsets = {count: _subsets(groups, count) for count in set(counts)}
    ceilings = {
        count: np.linalg.eigvalsh(C * masks[:, None] * masks[:, :, None])[:, -1]
        for count, masks in subsets.items()
    }
    choices = np.indices([len(subsets[count]) for count in counts]).reshape(len(counts), -1)
    for j, k in itertools.combinations(range(len(counts)), 2):
        if counts[j] == counts[k]:  # their order makes no difference
            choices = choices[:, choices[j] <= choices[k]]
        if disjoint:
            overlap = subsets[counts[j]] @ subsets[counts[k]].T
            choices = choices[:, ~overlap[choices[j], choices[k]]]
    bounds = sum(ceilings[count][choice] for count, choice in zip(counts, choices, strict=True))

    best, order = 0.0, np.argsort(-bounds)
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        if bounds[batch[0]] <= best:
            break
        masks = [
            subsets[count][choice[batch]] for count, choice in zip(counts, choices, strict=True)
        ]
        best = max(best, _best_of(C, np.stack(masks, axis=2)))
    return best


def best_of_total(C, groups, n_components, total, disjoint=False):
    """Do that for `total` groups, shared among the components in any way."""
    sizes = range(1, groups.max() + 2)
    splits = itertools.combinations_with_replacement(sizes, n_components)
    return max(best_variance(C, groups, split, disjoint) for split in splits if sum(split) == total)


def _subsets(groups, count):
    """Mark the terms of every set of `count` groups."""
    chosen = itertools.combinations(range(groups.max() + 1), count)
    return np.array([np.isin(groups, members) for members in chosen])


def _best_of(C, masks):
    """Fit some selections (selections × terms × components) from a few starts each."""
    values, vectors = np.linalg.eigh(C)
    R = np.sqrt(values.clip(0))[:, None] * vectors.T
    masks = masks.repeat(_N_STARTS, axis=0)
    T = masks * np.random.default_rng(0).standard_normal(masks.shape)
    for step in range(_N_STEPS):
        left, _, right = np.linalg.svd(R @ T, full_matrices=False)
        T = masks * (R.T @ left @ right)
        variances = (T**2).sum(axis=(1, 2))
        if step in (15, 40):  # the worse ones cannot catch up
            ahead = np.argsort(-variances)[: len(T) // 4 + 1]
            T, masks = T[ahead], masks[ahead]
    return float(variances.max())
