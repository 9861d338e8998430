"""Rating items read as ranks."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.guesses.order import read_order
from tests.support import assert_close, assert_same_analysis, chunked, items, quietly

AGREE = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"]
SIZES = ["tiny", "small", "so-so", "big", "huge"]
OFTEN = ["Never", "Rarely", "Sometimes", "Often", "Always"]


@pytest.mark.parametrize(
    "order",
    [
        AGREE,
        OFTEN,
        ["Disagree strongly", "Disagree a little", "Neutral", "Agree a little", "Agree strongly"],
        ["very_dissatisfied", "somewhat_dissatisfied", "somewhat_satisfied", "very_satisfied"],
        [
            "Not at all likely",
            "Not so likely",
            "Somewhat likely",
            "Very likely",
            "Extremely likely",
        ],
        [
            "Not important",
            "Slightly important",
            "Moderately important",
            "Important",
            "Very important",
        ],
        ["Very poor", "Poor", "Fair", "Good", "Very good", "Excellent"],
        ["Never", "Monthly", "Weekly", "Daily"],
        ["Under 18", "18-29", "30-44", "45-60", "> 60"],
        ["$0 - $9,999", "$10,000 - $24,999", "$25,000 - $49,999", "$150,000+"],
        ["Less than 1 year", "1-2 years", "3 to 9 years", "10 years or more"],
        ["None", "1-2", "3+"],
        ["3 days", "2 weeks", "1 month"],
        ["5 times a year", "4 times a week", "3 times a day"],
        ["Never", "Less than once a month", "Once a month", "Every other week", "Daily"],
        ["(5,15]", "(15,100]", "(100,Inf]"],
        ["No pain", "Mild pain", "Moderate pain", "Severe pain"],
        ["Very unhappy", "Unhappy", "Neutral", "Happy", "Very happy"],
        ["Trifft gar nicht zu", "Trifft eher nicht zu", "Trifft eher zu", "Trifft voll zu"],
        ["Pas du tout satisfait", "Peu satisfait", "Assez satisfait", "Très satisfait"],
        ["Nada", "Poco", "Bastante", "Mucho"],
        ["Nunca", "Raramente", "Às vezes", "Frequentemente", "Sempre"],
        ["Molto in disaccordo", "In disaccordo", "D'accordo", "Molto d'accordo"],
        ["Zeer ontevreden", "Ontevreden", "Neutraal", "Tevreden", "Zeer tevreden"],
        ["<500", "500-1500", "2-5k", "5k+"],
    ],
)
def test_orders_that_are_certain(order):
    assert read_order(sorted([*order, "Don’t know", "N/A"])) == order


@pytest.mark.parametrize(
    "labels",
    [
        SIZES,
        ["Agree", "Often"],
        ["Agree", "Disagree", "Other"],
        ["Never", "Occasionally", "Sometimes"],
        ["3 cups a day", "4 cups a week", "5 cups a year"],
        ["<1/month", "1-4/month", ">1/week"],
        ["2 terms", "3 terms", "9 weeks"],
        ["Not at all important", "Slightly important", "Neutral", "Very important"],
        ["Very unhappy", "Not unhappy", "Happy"],
        ["Employed", "Not employed"],
        ["North (12)", "South (40)", "East (7)"],
        ["2WD", "4 wheel drive"],
        ["1.500", "900"],
        ["12 March", "3 April"],
    ],
)
def test_orders_that_are_not(labels):
    assert read_order(labels) is None


@pytest.mark.parametrize(
    ("scale", "unchosen"),
    [
        (AGREE, 0),
        (AGREE, 1),
        (AGREE, 4),
        (["Very Unhappy", "Unhappy", "Happy", "Very Happy"], 0),
        (["Muy en desacuerdo", "En desacuerdo", "De acuerdo", "Muy de acuerdo"], 0),
        (["Très insatisfait", "Insatisfait", "Satisfait", "Très satisfait"], 0),
    ],
)
def test_the_mirror_of_a_chosen_answer_keeps_its_place_with_a_mark(scale, unchosen):
    chosen = np.delete(scale, unchosen).tolist()
    frame = pd.DataFrame(dict.fromkeys("abc", chosen * 20))
    row = frame.pcamix.codebook(ordinal=True).loc["a"]
    assert (row["levels"], row["check"]) == (" | ".join(scale), True)
    with quietly():
        scores = frame.pcamix.scales({"s": list("abc")}).scores["s"]
    assert scores[: len(chosen)].tolist() == [scale.index(answer) + 1 for answer in chosen]


@pytest.mark.parametrize(
    ("levels", "is_marked"),
    [
        (OFTEN[1:], False),
        (AGREE[1:4], False),
        (["Somewhat dissatisfied", "Satisfied", "Very satisfied"], True),
    ],
)
def test_no_other_answer_is_invented(levels, is_marked):
    row = lone(levels).pcamix.codebook(ordinal=True).loc["c"]
    assert (row["levels"], row["check"]) == (" | ".join(levels), is_marked)


def test_labels_that_are_no_answer():
    assert [
        is_off_scale(label) for label in ("9. Refused", "Don't know/Not sure", "None", "9")
    ] == [True, True, False, False]


@pytest.fixture
def ranks():
    return np.ceil(items(count=4).rank(pct=True) * 5)


@pytest.fixture
def frame(ranks):
    def labelled(name, order):
        return ranks[name].map(dict(enumerate(order, 1)))

    ordered = pd.Categorical(labelled("q2", SIZES), SIZES, ordered=True)
    return ranks.assign(q0=labelled("q0", AGREE), q1=labelled("q1", OFTEN), q2=ordered)


@pytest.mark.parametrize(
    "ordinal", [True, ["q0", "q1", "q2", "q3"], {"q0": AGREE, "q1": None, "q2": SIZES}]
)
def test_an_ordinal_column_is_its_ranks(frame, ranks, ordinal):
    result = frame.pcamix.fit(4, ordinal=ordinal)
    assert_same_analysis(result, ranks.pcamix.fit(4))
    assert_same_analysis(chunked(frame.sort_values("q0"), 50).fit(4, ordinal=ordinal), result)
    result.save("result.json")
    loaded = pcamixpy.load("result.json")
    assert_close(loaded.transform(frame[:1].assign(q1=frame["q1"].str.upper())), result.scores[:1])
    assert (
        loaded.inverse_transform(result.scores).iloc[:, :3].astype(str)
        == frame.iloc[:, :3].astype(str)
    ).all(axis=None)


@pytest.mark.parametrize("missing", ["fill", "drop", "pairwise", "impute"])
def test_an_answer_off_the_scale_is_a_missing_value(frame, ranks, missing):
    frame.loc[::50, ["q0", "q1"]], ranks.loc[::50, ["q0", "q1"]] = "Don't know", np.nan
    options = {"missing": missing, "supplementary": "q1"}
    with pytest.warns(PCAmixWarning) as caught:
        result = frame.pcamix.fit(ordinal=True, **options)
    assert "off the scale count as missing: 'q0' (\"Don't know\")" in str(caught[-1].message)
    with quietly():
        expected = ranks.pcamix.fit(**options)
        assert_close(result.scores, expected.scores)
        assert_close(result.supplementary.correlations, expected.supplementary.correlations)
        assert_close(result.transform(frame, unknown="raise"), result.scores)
        if missing == "fill":
            assert_same_analysis(chunked(frame).fit(ordinal=True, **options), result)
            assert set(frame.pcamix.impute(ordinal=True)["q0"]) == set(AGREE)
        if missing == "drop":
            with pytest.raises(ValueError, match="'q0' has answers off its scale"):
                chunked(frame).fit(ordinal=True, **options)
    with pytest.raises(ValueError, match="'q0' \\('Perhaps'\\)"):
        result.transform(frame.assign(q0="Perhaps"), unknown="raise")


def test_types_show_the_order_and_point_out_candidates(frame, heart):
    order = " < ".join(OFTEN)
    assert frame.pcamix.types()["reason"]["q1"] == f"text; could be ordinal: {order}"
    assert frame.pcamix.types(ordinal=True).loc["q1"].tolist() == ["ordinal", 5, 0, order]
    assert "ordinal" not in set(heart.pcamix.types(ordinal=True)["kind"])
    assert "1 numeric, 3 ordinal" in repr(frame.pcamix.fit(ordinal=True))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ordinal": "q2"}, r"order of 'q2' is not certain.*ordinal=\{'q2': \[...\]\}"),
        ({"ordinal": {"q2": OFTEN}}, "No value of 'q2' is in the order"),
        ({"ordinal": {"q2": ["big", "big"]}}, "once each"),
        ({"ordinal": "q0", "categorical": "q0"}, "both categorical= and ordinal="),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(ValueError, match=message):
        frame.astype({"q2": str}).pcamix.fit(**options)


def test_spss_marks_its_ordinal_variables(ranks):
    labels = {name: dict(enumerate(SIZES, 1)) for name in ("q0", "q1")}
    pyreadstat.write_sav(
        ranks,
        "a.sav",
        variable_value_labels=labels,
        variable_measure={"q0": "ordinal", "q1": "nominal"},
    )
    kinds = pcamixpy.read_table("a.sav").pcamix.types(ordinal=True)["kind"]
    assert kinds[:2].tolist() == ["ordinal", "categorical"]


def test_an_ordered_dtype_does_not_rank_its_non_answers():
    ranks = items().apply(lambda column: pd.qcut(column, 5, labels=SIZES).astype(object))
    skipped = np.arange(600) % 9 == 0
    dtype = pd.CategoricalDtype([*SIZES, "Don't know"], ordered=True)
    frame = ranks.assign(q0=ranks["q0"].mask(skipped, "Don't know")).astype(dtype)
    with quietly():
        found, expected = (
            one.pcamix.fit(ordinal=True) for one in (frame, frame.mask(frame == "Don't know"))
        )
    assert_close(found.scores, expected.scores)


def test_a_declared_column_stays_as_declared_when_all_are_ordinal():
    frame = items().apply(lambda column: pd.qcut(column, 5, labels=AGREE))
    kinds = frame.pcamix.types(ordinal=True, categorical="q0")["kind"]
    assert kinds.tolist() == ["categorical", *["ordinal"] * 5]


def test_a_rank_that_the_fit_never_saw_keeps_its_place(ranks):
    first, second = ranks.clip(upper=4).replace(2, 1), ranks[:50]
    expected = first.pcamix.fit().transform(second)
    result = first.pcamix.fit(ordinal=list(first))
    result.save("result.json")
    for one in (result, pcamixpy.load("result.json")):
        assert_close(one.transform(second), expected)
    first, often = ranks.clip(upper=4), dict(enumerate(OFTEN, 1)).get
    found = first.map(often).pcamix.fit(ordinal=True).transform(second.map(often))
    assert_close(found, first.pcamix.fit().transform(second))


def test_a_code_for_no_answer_is_no_rank_and_is_named_in_new_rows(ranks):
    coded = ranks.assign(q2=ranks["q2"].mask(ranks.index % 40 == 0, 99))
    with pytest.warns(PCAmixWarning, match=r"'q2' \(99\)"):
        result = coded.pcamix.fit(ordinal=list(coded))
    assert_close(result.scores, coded.mask(coded == 99).pcamix.fit().scores)
    for options in ({}, {"ordinal": list(coded)}):
        with pytest.warns(PCAmixWarning, match=r"'q2' \(99\)"):
            ranks.pcamix.fit(**options).transform(coded[:30])
    doses = pd.DataFrame({"dose": [1, 2, 4, 8] * 5})
    assert doses.pcamix.types(ordinal="dose")["reason"].item() == "1 < 2 < 4 < 8"


@pytest.mark.parametrize("label", ["DK/NA", "Refusal", "Not asked in this round", "Ei vastausta"])
def test_spss_items_keep_every_rank_one_direction_and_no_non_answer(ranks, label):
    ranks = ranks.replace(2, 1).mask(np.random.default_rng(0).random(ranks.shape) < 0.03)
    labels = dict(enumerate(AGREE[::-1], 1)) | {8: label}
    measures = dict.fromkeys(ranks, "ordinal") | {"q0": "ordinal" if "Ei" in label else "nominal"}
    pyreadstat.write_sav(
        ranks.fillna(8),
        "a.sav",
        variable_value_labels=dict.fromkeys(ranks, labels),
        variable_measure=measures,
    )
    with quietly():
        result = pcamixpy.read_table("a.sav").pcamix.fit(ordinal=True)
        assert_close(result.scores, ranks.pcamix.fit().scores)


def test_a_scale_that_is_only_in_alphabetical_order_is_ranked_by_its_words(ranks):
    dtype = pd.CategoricalDtype(sorted(AGREE), ordered=True)
    with pytest.warns(PCAmixWarning, match="alphabetical order"):
        result = ranks.map(lambda rank: AGREE[int(rank) - 1]).astype(dtype).pcamix.fit(ordinal=True)
    assert_close(result.scores, ranks.pcamix.fit().scores)


def test_an_ordinal_supplementary_variable_has_its_correlation_and_its_levels(ranks):
    ends = np.where(ranks.index % 2, "18-29", "60-79")
    frame = ranks.assign(age=np.where(ranks["q0"] > 3, "30-59", ends))
    nominal = frame.pcamix.fit(supplementary="age").supplementary
    for entry_point in (frame.pcamix, chunked(frame)):
        result = entry_point.fit(ordinal=True, supplementary="age")
        assert_close(result.supplementary.level_coordinates, nominal.level_coordinates)
        assert_close(result.supplementary.squared_loadings, result.supplementary.correlations**2)
        assert "age=30-59" in result.describe(alpha=0.001).levels.index


@pytest.mark.parametrize(("no", "yes"), [("no", "yes"), ("Not mentioned", "Mentioned")])
def test_a_named_yes_or_no_rises_with_its_yes(no, yes):
    marks = items() > 0
    worded = marks.map({False: no, True: yes}.get).assign(q0=marks["q0"] * 1.0)
    found = worded.pcamix.fit(1, ordinal=list(worded)[1:]).component_matrix()
    assert_close(found, (marks * 1.0).pcamix.fit(1).component_matrix())


def lone(levels, counts=70):
    return pd.DataFrame({"c": np.repeat(levels, counts)})


@pytest.mark.parametrize(
    "levels",
    [
        ["Low", "Medium", "High", "Critical"],
        ["Well", "Mild", "Moderate", "Impaired"],
        ["do not watch", "<1", "1", "2", "3", "4", "5+"],
    ],
)
def test_a_lone_column_keeps_a_common_answer_that_its_scale_lacks(levels):
    row = lone(levels).pcamix.types(ordinal=True).loc["c"]
    assert (row["kind"], row["n_levels"], row["n_missing"]) == ("categorical", len(levels), 0)


def test_a_lone_column_is_ranked_in_spite_of_a_rare_typo():
    frame = lone(["Low", "Medium", "High", "Hgih"], [70, 70, 70, 1])
    row = frame.pcamix.codebook(ordinal=True).loc["c"]
    assert (row["levels"], row["missing"], row["check"]) == ("Low | Medium | High", "Hgih", True)


@pytest.mark.parametrize(
    "levels",
    [
        ["low", "med", "high"],
        ["Low", "Normal", "High"],
        ["Low", "Intermediate", "High"],
        ["Normal", "Mild", "Moderate"],
        ["None", "Some", "Marked"],
        ["None", "Partial", "Complete"],
        ["none", "small", "big"],
        ["Extra small", "Small", "Medium", "Large", "Extra large"],
        ["1:Sm", "2:Med", "3:Lg"],
        ["Well", "Mild", "Moderate"],
        ["Primary", "Lower secondary", "Upper secondary", "Tertiary"],
        ["Less than high school", "High school", "Some college", "Bachelor's degree", "PhD"],
        ["1. < HS Grad", "2. HS Grad", "3. Some College", "4. College Grad", "5. Advanced Degree"],
        ["Hauptschule", "Mittlere Reife", "Abitur", "Hochschulabschluss"],
    ],
)
def test_common_lone_orders_are_read(levels):
    row = lone(levels[::-1]).pcamix.codebook(ordinal=True).loc["c"]
    assert (row["levels"], row["check"]) == (" | ".join(levels), False)


def test_numbered_names_stay_unranked_with_a_mark():
    row = lone(["1. North", "2. East", "3. West"]).pcamix.codebook(ordinal=True).loc["c"]
    assert (row["kind"], row["check"]) == ("categorical", True)


def test_an_answer_scores_the_same_in_all_the_items_of_a_scale():
    frame = pd.DataFrame(
        {
            "a": OFTEN * 20,
            "other": AGREE * 20,
            "b": ["Rarely", "Rarely", "Often", "Often", "Always"] * 20,
        }
    )
    keys = {"s": ["a", "b"], "t": ["other"]}
    with quietly():
        scores = frame.pcamix.scales(keys).scores
    assert scores["s"][:5].tolist() == [1.5, 2, 3.5, 4, 5]
