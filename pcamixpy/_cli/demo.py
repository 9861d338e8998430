"""The paper's heart analysis, which `pcamix` runs when it is given no file."""

from pathlib import Path

from pcamixpy._entry_points.accessor import PCAmixAccessor
from pcamixpy.datasets import load_heart

_CLASS = "heart_disease"
_SPARSITY = 0.35


def run_demo(picture: Path) -> None:
    """Print the variance and loading tables, and draw PCAmix beside sparsePCAmix."""
    import matplotlib.pyplot as plt

    heart = PCAmixAccessor(load_heart(labels=True))
    full = heart.fit(3, supplementary=_CLASS)
    few = heart.sparse(3, sparsity=_SPARSITY, supplementary=_CLASS)
    loadings = few.loadings.to_string(float_format=lambda value: f"{value:.2f}" if value else ".")
    print(full, few, f"Sparse loadings (a dot is an exact zero)\n{loadings}", sep="\n\n\n")

    figure, (left, right) = plt.subplots(1, 2, figsize=(10.5, 4.8), layout="compressed")
    full.plot.observations(_CLASS, ax=left, legend=False)
    few.plot.observations(_CLASS, ax=right)
    counts = [str(count) for count in few.selected.sum()[:2]]
    left.set_title(f"PCAmix: {len(few.selected)} variables on each axis")
    right.set_title(f"sparsePCAmix at {_SPARSITY}: {' and '.join(counts)} variables")
    lows, highs = zip(*((ax.viewLim.min, ax.viewLim.max) for ax in (left, right)), strict=True)
    for ax in (left, right):
        ax.set_xlim(min(low[0] for low in lows), max(high[0] for high in highs))
        ax.set_ylim(min(low[1] for low in lows), max(high[1] for high in highs))
        ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(picture, dpi=130, bbox_inches="tight", pad_inches=0.15)
    plt.close(figure)
    print(f"\nWrote the picture to {picture.resolve()}")
