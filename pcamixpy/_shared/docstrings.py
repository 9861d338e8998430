"""The parameters that several calls share, each described once and spliced into their docstrings.

In a docstring, a line of bare names stands for their entries, and `**options` for every keyword
of the signature that has no entry yet. `hue/map` is another meaning of `hue`.
"""

import inspect
import re
from typing import Any, TypeVar

T = TypeVar("T")

_DATA = """
categorical : column or list of columns
    Read these as categories, as for codes that are stored as numbers.
numeric : column or list of columns
    Read these as numbers, whatever they look like.
ordinal : columns, mapping of column to its levels in order, or True
    Read these columns, or with True all whose order is known, as their ranks.
max_levels : int, optional
    Whole-number columns with at most this many values are categorical.
supplementary : column or list of columns
    Columns that are related to the components but do not build them.
weights : column, Series or array
    Row weights. A column given by name is not analysed; a Series is aligned by index.
strata : column, Series or array
    The strata of the sampling design, which errors and tests then follow. A column given by
    name is not analysed, unless it is also supplementary.
psu : column, Series or array
    The clusters, or primary sampling units, that were drawn within each stratum.
passive : values, or mapping of column to values
    Answers that build nothing, such as "Don't know". They count as missing, and are placed
    among the supplementary levels.
transforms : mapping or "auto", optional
    Columns to analyse as "log", "log1p" (the log of 1 + x) or "normal" (normal scores of their
    ranks). "auto" transforms the columns with long tails. New rows are transformed alike.
variable_weights : mapping of column to positive number
    Multiplies a variable's variance.
missing : {"fill", "level", "drop", "raise", "pairwise", "impute"}, default "fill"
    "fill" gives a missing number the mean, and a missing category no level. "level" makes
    missing categories a level. "drop" removes rows with a missing value in an active column.
    "pairwise" takes each covariance on the rows that have both variables, and "impute"
    estimates them all by EM; both score a row from what its answers predict.
correlation : {"pearson", "polychoric"}, default "pearson"
    "polychoric" correlates the normal variables behind rating items. Unless they are
    declared otherwise, it reads as ordinal every column of known order, of two values, or of
    up to 8 whole numbers.
merge_spellings : bool, default False
    Join levels that differ only by case or surrounding spaces.
min_frequency : float or int, optional
    Pool levels below this share of the rows (a float), or this count (an int), as "(other)".
labels : mapping of column to text, or True
    The words that plots, the summary and pages show for a column. True takes them from the
    file that `read_table` read. Tables keep the columns' names.
codebook : DataFrame, mapping of column to its cells, or path, optional
    What columns mean, as `df.pcamix.codebook()` shows it. Absent rows and blank cells are
    decided as usual, and an option that names a column wins over it.
progress : bool, default True
    Show a bar when work lasts more than two seconds.
"""
_FITS = """
n_components : int, default 2
    How many components to find.
n_components/share : int or float, default 2
    How many components to find. A share such as 0.8 takes the fewest that explain it.
sparsity : float, sequence of float, "auto" or None, default None
    The paper's reduced λ in [0, 1], or one per component; 0 is PCAmix. None takes the
    fit with the fewest variables, of 0, 0.01, ..., 1, that meets `retain`. "auto"
    estimates which loadings are truly zero.
retain : float, optional
    The share of PCAmix's variance to keep when `sparsity` is None; by default 0.8.
n_variables : int or sequence of int, optional
    In place of a sparsity: exactly this many variables in each component, unshrunk.
reproduce : float, optional
    In place of `sparsity`, `retain` and `n_variables`: a share such as 0.95. It chooses a small
    `n_variables` whose scores reproduce that much of what PCAmix's do. Use it on wide tables.
thorough : bool, default False
    Search from many starts for the most variance with `n_variables` or `reproduce`, or else for
    the fewest variables that meet `retain`. A disjoint fit places every variable unless one of
    those is given.
disjoint : bool, default False
    Put each variable in one component at most, as in a questionnaire's scales. With no
    `sparsity`, every variable is placed.
groups : mapping of name to columns, optional
    Columns that enter and leave together, and count as one. Others stand alone.
method : {"block", "deflation"}, default "block"
    Whether to find the components together, or one after another.
mu : {"decreasing", "equal"} or sequence of float, default "decreasing"
    The block algorithm's weights on the components; "decreasing" is 1/j.
scale_by_group_size : bool, default False
    Multiply a variable's threshold by the square root of its number of terms.
polish : bool, default False
    Keep the selected variables, and maximise the variance on them without shrinkage.
tol : float, default 1e-4
    Stop when the objective gains less than this, relatively. The paper's results are
    the iterate at 1e-4, and a smaller value can select other variables.
max_iter : int, default 1000
    The most iterations. Reaching it gives a warning.
random_state : int or Generator, optional
    Seeds the random draws, so that the result repeats.
X : DataFrame or array of shape (n_rows, n_columns)
    The table. An array's columns are named by position.
y : None
    Ignored.
sample_weight : array of shape (n_rows,), optional
    Row weights, taken by position.
"""
_RESULTS = """
dim : int or str, default 1
    The component's number or name.
by : column name, Series or array
    The classes. Rows that have none are left out.
confidence : float, default 0.95
    The coverage of the intervals.
df : DataFrame, optional
    The rows to use, for a result from chunks, Dask or a file, which keeps none.
df/new : DataFrame
    The active columns, in any order; other columns are ignored. A sparse result needs only the
    selected ones, unless `missing` is "pairwise" or "impute". A Series is one row, an array has
    the columns of the fitted table, and a Dask DataFrame is scored lazily.
unknown : {"warn", "ignore", "raise"}, default "warn"
    What to do about a level that the fit has not seen. It is treated as missing.
min_answered : float, default 0.5
    The share of a scale's items that a row must have answered to get a score.
ends : pair of numbers, or mapping of scale to pair, optional
    The lowest and highest answers that the questionnaire allows, as in (1, 5), for reversing
    items that are bare numbers. By default, the lowest and highest that were given.
score : {"mean", "sum"}, default "mean"
    "sum" is the mean of the answered items times the number of items.
alpha/outliers : float, default 0.01
    About this share of the rows of a sound table is flagged.
df/outliers : DataFrame, optional
    The rows to examine, in place of the fit's. They are judged by the fit's cut-offs.
"""
_PLOTS = """
dims : pair of int or str, default (1, 2)
    The components of the plane, by number or name.
variables : column or list of columns, optional
    Show only these.
hue : column name, Series or array, optional
    Colours the rows. A Series is aligned by index. Numbers get a colour bar, unless they are at
    most 10 whole values, which get steps of a ramp. Missing values are grey.
hue/map : {"kind", "variable", "contribution", "cos2"}, optional
    What colours the marks. By default, levels go by "variable", and others by "kind".
hue/page : column name, Series or array, optional
    Colours the rows at first. By default, the first supplementary column does.
style : column name, Series or array, optional
    Chooses the rows' markers.
size : column name, Series or array, optional
    Chooses the rows' areas.
centers : bool, default False
    Mark each class's weighted mean.
ellipses : bool or float, default False
    Outline about this share (True is 0.95) of each class, if it is normal. It takes four rows.
confidence/ellipse : float, optional
    Shade the ellipse that holds each class's true mean with this confidence.
labels/rows : bool, column name, Series or array, default False
    Label up to 30 rows, the outermost, with their index or with these values.
df/plot : DataFrame, optional
    New rows, drawn with dark rims over the fitted ones. They take `labels`, and their colours
    if they have the column of `hue`. If only they have the hue, the fitted rows are grey. A result
    that keeps no rows draws these alone.
max_points : int or None, default 50000
    Draw a random sample of larger tables. Centres and ellipses use every row.
ax : Axes, optional
    Where to draw. By default, a new figure is sized for its content.
figsize : pair of float, optional
    The new figure's width and height, in inches.
title : str, optional
    Written above the plot.
"""
_ENTRIES = {
    key: key.partition("/")[0] + rest
    for key, rest in re.findall(
        r"(?m)^([\w/]+)( : .*(?:\n    .*)+)", _DATA + _FITS + _RESULTS + _PLOTS
    )
}
_SECTION = re.compile(r"(?<=Parameters\n)-+\n(?:.+\n?)+")
_NAMES = re.compile(r"(?m)^(?:\*\*options|[\w/]+(?:, [\w/]+)*)$")


def spliced(owner: T) -> T:
    """Complete the docstring of a function, or those of a class and its methods."""
    subject: Any = owner
    if inspect.isclass(subject):
        for member in filter(inspect.isfunction, vars(subject).values()):
            spliced(member)
    if subject.__doc__:

        def entries(line: re.Match[str]) -> str:
            keys = line[0].split(", ")
            if keys == ["**options"]:
                described = re.findall(r"(?m)^(\w+)", line.string[: line.start()])
                keys = [
                    name
                    for name in inspect.signature(subject).parameters
                    if name not in ("self", *described)
                ]
            return "\n".join(_ENTRIES[key] for key in keys)

        text = inspect.cleandoc(subject.__doc__)
        subject.__doc__ = _SECTION.sub(lambda section: _NAMES.sub(entries, section[0]), text)
    return owner
