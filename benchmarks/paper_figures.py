"""The paper's figures, from the measurements of `benchmarks.paper`."""

import matplotlib.pyplot as plt
import seaborn as sns

INDICES = {"rv": "RV with the true loadings", "pev": "share of PCA's variance", "volume": "volume"}
COLOURS = sns.color_palette("colorblind")
DASHES = ("-", "--", "-.", ":", (0, (5, 1)), (0, (1, 3)))


def panels(rows, columns, **options):
    size = (3.5 * columns + 1.5, 2.7 * rows + 0.4)
    return plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False, **options)


def curves(ax, table, ylabel, title=""):
    for (name, values), colour, dashes in zip(table.items(), COLOURS, DASHES, strict=False):
        ax.plot(values, label=name, color=colour, linestyle=dashes)
    ax.set(xlabel="sparsity", ylabel=ylabel, title=title)


def by_component(means, prefix):
    return means[[f"{prefix}{j}" for j in range(1, 5)]].set_axis(
        [f"dim{j}" for j in range(1, 5)], axis=1
    )


def six_variances(runs, definitions):
    figure, axes = panels(2, 2)
    for (whole, zoom), case in zip(axes, ("close", "different"), strict=True):
        early = runs[(runs["case"] == case) & (runs["sparsity"] < 0.5)]
        means = early.groupby("sparsity")[definitions].mean()
        curves(whole, means, "share of the total variance", f"{case} eigenvalues")
        curves(zoom, means.sub(means["optVar"], axis=0), "difference from optVar", "zoom")
        zoom.set_ylim(-0.02, 0.02)
    return figure


def indices(means):
    figure, axes = panels(1, 3)
    for ax, (name, label) in zip(axes[0], INDICES.items(), strict=True):
        curves(ax, means.loc["different", name].unstack("algorithm"), label)
    return figure


def boxes(table, labels):
    figure, axes = panels(1, len(labels))
    for ax, (name, label) in zip(axes[0], labels.items(), strict=True):
        sns.boxplot(table, x="algorithm", y=name, ax=ax, color=COLOURS[0], fill=False)
        ax.set(xlabel="", ylabel=label)
        ax.tick_params(axis="x", labelsize="small")
    return figure


def per_algorithm(means, prefix, label):
    figure, axes = panels(1, 3, sharey=True)
    for ax, (name, table) in zip(axes[0], means.loc["different"].groupby("algorithm"), strict=True):
        curves(ax, by_component(table.droplevel("algorithm"), prefix), label, name)
        ax.label_outer()
    return figure


def rates(means, cases):
    figure, axes = panels(len(cases), 3, sharex=True, sharey=True)
    for row, case in zip(axes, cases, strict=True):
        for ax, (name, table) in zip(row, means.loc[case].groupby("algorithm"), strict=True):
            for rate, dashes in (("tpr", ":"), ("fpr", "-")):
                lines = by_component(table.droplevel("algorithm"), rate).items()
                for (dim, values), colour in zip(lines, COLOURS, strict=False):
                    ax.plot(values, color=colour, linestyle=dashes, label=f"{rate}, {dim}")
            ax.set(xlabel="sparsity", ylabel=case, title=name if case == cases[0] else "")
            ax.label_outer()
    return figure


def draw_all(runs, times, definitions, folder):
    means = runs.groupby(["case", "algorithm", "sparsity"]).mean()
    at_fifth = runs[(runs["case"] == "different") & (runs["sparsity"] == 0.2)]
    figures = {
        "variances": six_variances(runs, definitions),
        "indices": indices(means),
        "boxplots": boxes(at_fifth.reset_index(), INDICES),
        "zeros": per_algorithm(means, "zeros", "number of zeros"),
        "contributions": per_algorithm(means, "pev", "share of PCA's variance"),
        "rates": rates(means, ["different", "close", "close, n = 3,000"]),
        "groups": rates(means, ["close, no groups", "close"]),
        "timing": boxes(
            times[times["case"] == "close"], {"ms": "time (ms)", "iterations": "iterations"}
        ),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, figure in figures.items():
        handles, labels = figure.axes[0].get_legend_handles_labels()
        if handles:
            figure.legend(handles, labels, loc="outside right center", frameon=False)
        sns.despine(figure)
        figure.savefig(folder / f"paper-{name}.png", dpi=90)
        plt.close(figure)
