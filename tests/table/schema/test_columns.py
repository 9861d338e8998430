"""Columns as they really come: each decision, its reason and its override."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, assert_same_analysis, quietly, with_holes

DAYS = np.arange(270) * 7 % 100
DATES = pd.Series(pd.Timestamp("2020-01-01") + pd.to_timedelta(DAYS, "D"))
TIMES = {
    "dates": DATES,
    "zoned": DATES.dt.tz_localize("Asia/Tokyo"),
    "objects": DATES.dt.date,
    "periods": DATES.dt.to_period("D"),
    "text": DATES.astype(str),
    "arrow": DATES.astype("timestamp[s][pyarrow]"),
    "durations": pd.to_timedelta(DAYS, "h"),
    "clock": [dt.time(1, 0, 0, day) for day in DAYS],
}


def reading(frame, name="extra", **options):
    return frame.pcamix.types(**options).loc[name]


@pytest.mark.parametrize(
    ("values", "reason", "warning"),
    [
        (0.1, "constant", "constant"),
        ([0.1 + 0.2, 0.3] * 135, "constant", "constant"),
        ("same", "constant", "constant"),
        (["yes", None] * 135, "missing='level' keeps it", "constant"),
        (np.nan, "every cell is missing", "every cell is missing"),
        (None, "every cell is missing", "every cell is missing"),
        (["", "  "] * 135, "every cell is missing", "every cell is missing"),
        ([f"P{i}" for i in range(270)], "nearly unique", "categorical= keeps"),
        ([f"comment {i}" if i % 9 == 0 else "" for i in range(270)], "nearly unique", "unique"),
        *((values, "elapsed time", "dates or durations") for values in TIMES.values()),
    ],
)
def test_columns_that_are_left_out(heart, values, reason, warning):
    frame = heart.assign(extra=values)
    assert reading(frame)["kind"] == "ignored"
    assert reason in reading(frame)["reason"]
    with pytest.warns(PCAmixWarning, match=warning) as caught:
        result = frame.pcamix.fit()
    assert ["'extra'" in str(one.message) for one in caught] == [True]
    assert_same_analysis(result, heart.pcamix.fit())
    assert "Left out   extra" in result.summary()


@pytest.mark.parametrize("values", TIMES.values(), ids=TIMES)
def test_numeric_takes_dates_as_elapsed_time(heart, values):
    frame = heart.assign(extra=values)
    result = frame.pcamix.fit(numeric="extra")
    assert_close(result.scores, heart.assign(extra=DAYS).pcamix.fit().scores, 1e-6)
    assert_close(result.transform(frame[:1]), result.scores[:1])


def test_dates_come_back_as_dates(heart):
    result = heart.assign(extra=DATES).pcamix.fit(19, numeric="extra")
    assert (result.inverse_transform(result.scores)["extra"] == DATES).all()
    with pytest.raises(ValueError, match="'extra' holds numbers, but held dates"):
        result.transform(heart.assign(extra=DAYS))


@pytest.mark.parametrize("layout", ["%d/%m/%Y", "%d.%m.%Y %H:%M", "%d-%b-%y", "%B %d, %Y"])
def test_dates_in_other_layouts_are_left_out_and_never_guessed(heart, layout):
    frame = heart.assign(extra=DATES.dt.strftime(layout))
    assert reading(frame)["reason"].startswith("dates")
    with pytest.raises(ValueError, match="'extra' holds dates as text.*format="):
        frame.pcamix.fit(numeric="extra")


def test_categorical_keeps_identifiers(heart):
    frame = heart.assign(extra=[f"P{i}" for i in range(270)])
    assert reading(frame, categorical="extra").tolist() == [
        "categorical",
        270,
        0,
        "set by categorical=",
    ]


def test_a_running_number_stays_with_a_warning(heart):
    frame = heart.assign(extra=np.arange(1, 271))
    with pytest.warns(PCAmixWarning, match="running row numbers: 'extra'"):
        assert "extra" in frame.pcamix.fit().loadings.index
    assert "extra" in frame.pcamix.fit(numeric="extra").loadings.index


def test_text_that_reads_as_numbers(heart):
    written = heart["age"].astype(str).astype(object)
    written[:5] = ["?", "NA", ".", " ", f" {written[4]} "]
    with pytest.warns(PCAmixWarning) as caught:
        result = heart.assign(age=written).pcamix.fit()
    assert "Text read as numbers: 'age'" in str(caught[-1].message)
    with quietly():
        assert_same_analysis(result, heart.assign(age=heart["age"][4:]).pcamix.fit())


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ([str(i % 20) for i in range(270)], "categorical"),
        ([str(i % 21) for i in range(270)], "numeric"),
        ([f"{i % 30:03}" for i in range(270)], "categorical"),
        ([f"0.{i % 30}" for i in range(270)], "numeric"),
        ([True, False] * 135, "categorical"),
        ([True, False, None] * 90, "categorical"),
        (pd.Series([1, 2.5, Decimal(4)] * 90, dtype=object), "numeric"),
    ],
)
def test_kinds(heart, values, kind):
    assert reading(heart.assign(extra=values))["kind"] == kind


def test_numbers_spoilt_by_a_word_are_pointed_out(heart):
    frame = heart.astype({"age": object})
    frame.loc[3, "age"] = "sixty"
    with pytest.warns(PCAmixWarning, match=r"Mostly numbers.*'age' \('sixty'\)"):
        frame.pcamix.fit(min_frequency=0.03)
    with pytest.raises(ValueError, match="'age' must hold numbers, but has 'sixty'"):
        frame.pcamix.fit(numeric="age")


@pytest.mark.parametrize("layout", ["{},5", "${}", "{} %", "1,{}00"])
def test_formatted_numbers_are_pointed_out(heart, layout):
    with pytest.warns(PCAmixWarning, match="look like numbers with separators or units: 'age'"):
        heart.assign(age=heart["age"].map(layout.format)).pcamix.fit(1)


@pytest.mark.parametrize("dtype", [bool, "boolean", object])
def test_truth_values_are_sorted_whichever_comes_first(heart, dtype):
    frame = heart.assign(extra=pd.Series([True, False] * 135, dtype=dtype))
    assert frame.pcamix.fit().loadings.index[-2:].tolist() == ["extra=False", "extra=True"]


def test_whole_numbers_stay_numeric_unless_told(heart):
    codes = heart.select_dtypes("category").columns
    plain = heart.astype(dict.fromkeys(codes, int))
    assert reading(plain, "thal")["kind"] == "numeric"
    assert "may be codes" in reading(plain, "thal")["reason"]
    assert_same_analysis(plain.pcamix.fit(categorical=codes), heart.pcamix.fit())
    assert_same_analysis(heart.pcamix.fit(numeric=codes), plain.pcamix.fit())
    kinds = plain.pcamix.types(max_levels=3)["kind"]
    assert kinds[["thal", "chest_pain"]].tolist() == ["categorical", "numeric"]


def test_spellings(heart):
    frame = heart.assign(extra=["yes", "yes", "Yes ", "no", "no", " NO"] * 45)
    with pytest.warns(PCAmixWarning, match="'Yes ' / 'yes'.*merge_spellings=True"):
        assert len(frame.pcamix.fit().terms.query("variable == 'extra'")) == 4
    merged = frame.pcamix.fit(merge_spellings=True)
    assert_same_analysis(merged, heart.assign(extra=(["yes"] * 3 + ["no"] * 3) * 45).pcamix.fit())
    assert_close(merged.transform(frame[:1].assign(extra="YES")), merged.scores[:1])


def test_levels_follow_their_categories_and_unused_ones_go(heart):
    frame = heart.assign(extra=pd.Categorical(["low", "high"] * 135, ["low", "mid", "high"]))
    assert frame.pcamix.fit().loadings.index[-2:].tolist() == ["extra=low", "extra=high"]
    assert "1 unused level dropped" in reading(frame)["reason"]


def test_rare_levels(heart):
    frame = heart[["sex", "thal"]].assign(kind=["odd", "odd", "rare"] + ["a", "b", "c"] * 89)
    frame["size"] = [3, 3] + [0, 1] * 134
    with pytest.warns(PCAmixWarning, match=r"very rare level.*'kind=odd' \(0.74% of rows\)"):
        frame.pcamix.fit(1, variable_weights={"kind": 2})
    pooled = frame.replace({"kind": {"odd": "(other)", "rare": "(other)"}})
    for least in (0.02, 3):
        with quietly():
            assert_same_analysis(frame.pcamix.fit(min_frequency=least), pooled.pcamix.fit())
    assert "2 rare levels pooled" in reading(frame, "kind", min_frequency=3)["reason"]


def retyped(frame, number, level):
    def convert(column):
        if column.dtype != "category":
            return column.astype(number)
        return column.cat.rename_categories("L{}".format).astype(object).astype(level)

    return pd.DataFrame({name: convert(column) for name, column in frame.items()})


@pytest.mark.parametrize(
    ("number", "level"),
    [
        ("Float64", "string[python]"),
        ("Float64", "string[pyarrow]"),
        ("double[pyarrow]", pd.ArrowDtype(pa.string())),
        ("double[pyarrow]", pd.ArrowDtype(pa.dictionary(pa.int8(), pa.string()))),
        (pd.SparseDtype(float, 0.0), pd.SparseDtype(object)),
        ("float32", "category"),
        (object, object),
    ],
    ids=str,
)
def test_dtypes_count_as_their_plain_twins(heart, number, level):
    holed = with_holes(heart.assign(oldpeak=(heart["oldpeak"] * 10).round()))
    frame = retyped(holed, number, level)
    with quietly():
        result = frame.pcamix.fit()
        assert_close(result.scores, holed.pcamix.fit().scores)
        assert_close(result.transform(frame), result.scores)


@pytest.mark.parametrize("dtype", ["Int64", "uint8", "int16[pyarrow]"])
def test_integer_dtypes(heart, dtype):
    assert_same_analysis(heart.astype({"age": dtype}).pcamix.fit(), heart.pcamix.fit())


def test_mixed_types_in_a_column(heart):
    frame = heart.assign(extra=pd.Series([2, "2", 1.0, 1, "b", None] * 45, dtype=object))
    with quietly():
        terms = frame.pcamix.fit().terms
    assert terms["level"].tolist()[-4:] == [1, 2, "2", "b"]
    assert terms.index.is_unique


def test_interval_categories(heart):
    frame = heart.assign(age=pd.cut(heart["age"], [0, 50, 60, 100]))
    result = frame.pcamix.fit()
    assert result.loadings.index[0] == "age=(0, 50]"
    assert_close(result.transform(frame[:3]), result.scores[:3])


@pytest.mark.parametrize(
    "names",
    [
        range(13),
        pd.MultiIndex.from_tuples([(i // 3, f"q{i}") for i in range(13)]),
        pd.Index([*((i, "q") for i in range(12)), "plain"], tupleize_cols=False),
        ["sex=0", "sex", "a=b", "a", "intercept", *range(8)],
    ],
    ids=["integers", "multi-index", "tuples", "equals signs"],
)
def test_any_column_names(heart, names):
    frame = heart.set_axis(names, axis=1)
    result = frame.pcamix.sparse(sparsity=0.2, supplementary=names[5], weights=names[3])
    expected = heart.pcamix.sparse(
        sparsity=0.2, supplementary=heart.columns[5], weights="blood_pressure"
    )
    assert_close(result.transform(frame), expected.scores)
    assert result.coefficients.index.is_unique
    assert result.selected.index.tolist() == [n for at, n in enumerate(names) if at not in (3, 5)]
    assert len(result.describe().variables) == len(expected.describe().variables)
    assert str(list(names)[9]) in repr(result)


@pytest.mark.parametrize(
    "index", [pd.Index([7] * 270), pd.MultiIndex.from_product([range(27), list("abcdefghij")])]
)
def test_any_index(heart, index):
    frame = heart.set_axis(index)
    result = frame.pcamix.fit(weights=pd.Series(1.0, index))
    assert result.scores.index.equals(index)
    assert result.transform(frame).index.equals(index)
    assert_close(result.scores.to_numpy(), heart.pcamix.fit().scores)


def test_large_values_with_a_small_spread_lose_no_precision(heart):
    shifted = heart.assign(age=heart["age"] + 1e12).pcamix.fit(3)
    assert_close(shifted.scores, heart.pcamix.fit(3).scores, 1e-12)


def test_arrow_lists_are_refused(heart):
    lists = pd.Series([[1, 2]] * 270, dtype=pd.ArrowDtype(pa.list_(pa.int8())))
    with pytest.raises(ValueError, match="'extra' has cells that hold lists"):
        heart.assign(extra=lists).pcamix.types()


def test_few_whole_numbers_are_counted_and_a_low_negative_code_needs_a_scale():
    frame = pd.DataFrame({"rating": [1, 2, 3, 4, -1] * 9, "change": [0, 2, 3, 4, -1] * 9})
    book = frame.pcamix.codebook()
    assert book["reason"].str.startswith("5 whole numbers").all()
    assert book["check"].tolist() == [True, False]


def test_an_eight_after_uneven_doses_is_a_dose():
    frame = pd.DataFrame({"dose": [0, 1, 3, 8] * 5, "rating": [1, 2, 3, 8] * 5})
    levels = frame.pcamix.codebook(ordinal=list(frame))["levels"]
    assert levels.tolist() == ["0 | 1 | 3 | 8", "1 | 2 | 3"]
