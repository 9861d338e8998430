"""Which columns are items, and in what order their answers stand."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import pcamixpy
from pcamixpy._analysis.study.rows.items import Items
from tests.analysis.study.made import (
    beside,
    column,
    decided,
    measurements,
    not_active,
    ratings,
    scales_of,
    sets,
    studied,
    worded,
)
from tests.support import (
    assert_close,
)

TURKISH = ["Hiç katılmıyorum", "Katılmıyorum", "Kararsızım", "Katılıyorum", "Tamamen katılıyorum"]


def coded(frame, words):
    return {name: dict(enumerate(words, 1)) for name in frame}


def labelled(frame, labels):
    pyreadstat.write_sav(frame.astype(float), "wave.sav", variable_value_labels=labels)
    return pcamixpy.read_table("wave.sav")


def test_tick_boxes_are_in_no_scale_and_count_as_one_column():
    calm = ratings(0, "calm", 4)
    ticks = ratings(1, "uses_", 9) > 3
    flags = pd.DataFrame(np.random.default_rng(0).integers(1, 3, (240, 6))).add_prefix("owns")
    study = studied(beside(ticks, calm, flags))
    assert scales_of(study) == sets(calm)
    assert "tick boxes or flags: 'uses_1'" in decided(study)


def test_a_test_of_yes_and_no_is_a_scale_even_beside_ratings():
    calm, test = ratings(0, "calm"), ratings(1, "sum", 8, points=2) - 1
    assert scales_of(studied(beside(calm, test))) == sets(calm, test)
    assert scales_of(studied(test.astype(bool))) == sets(test)


def test_flags_do_not_make_a_questionnaire_of_a_clinical_table():
    flags = pd.DataFrame(np.random.default_rng(0).integers(2, size=(240, 12))).add_prefix("has")
    study = beside(measurements(), flags).pcamix.study()
    assert study.scales is None
    assert not_active(study) == {}


def test_yes_and_no_are_not_averaged_with_ratings():
    calm = ratings(0, "calm", 11)
    binary = (calm.iloc[:, 7:] > 3).astype(int).add_prefix("ever ")
    study = studied(beside(calm.iloc[:, :7], binary))
    assert scales_of(study) == sets(calm.iloc[:, :7])


def test_a_broken_run_loses_no_item_and_an_unchosen_end_keeps_its_place():
    staff, rooms = ratings(0, "staff", 6), ratings(1, "rooms", 7)
    rooms["rooms5"] = (6 - rooms["rooms5"]).clip(lower=3)
    frame = beside(staff.iloc[:, :5], rooms, measurements()[["a"]], staff[["staff6"]])
    study = studied(frame.rename(columns={"staff6": "overall"}))
    assert scales_of(study) == sets(staff.rename(columns={"staff6": "overall"}), rooms)
    assert study.cautions == []
    assert_close(study.scales.scores["dim1"], rooms.assign(rooms5=6 - rooms["rooms5"]).mean(axis=1))
    assert study.codebook.loc["rooms5", "battery"] == study.codebook.loc["rooms1", "battery"] != ""


def test_a_shorter_scale_beside_a_longer_keeps_its_own_range():
    frame = beside(ratings(0, "a", points=4), ratings(1, "b")).set_axis(range(10), axis=1)
    assert set(studied(frame.add_prefix("Q")).codebook["kind"]) == {"numeric"}


def test_items_that_alternate_with_other_columns_are_found_by_their_names():
    items = ratings(0, "q", 5)
    frame = items.copy()
    for place, name in enumerate("abcd"):
        frame.insert(2 * place + 1, name, measurements()[name])
    assert scales_of(studied(frame)) == sets(items)


@pytest.mark.parametrize(("name", "top"), [("year", 4), ("education", 5)])
def test_a_background_code_beside_a_battery_is_no_item_though_it_correlates(name, top):
    items = ratings(0, "esteem", 7)
    code = items.pop("esteem7").clip(upper=top).rename(name)
    assert scales_of(studied(beside(code, items))) == sets(items)


def test_unrelated_items_are_listed_and_can_be_brought_back():
    focus, drive = ratings(0, "focus", n_rows=400), ratings(1, "drive", n_rows=400)
    loose = pd.DataFrame(
        np.random.default_rng(2).integers(1, 6, (400, 2)), columns=["rain", "jazz"]
    )
    frame = beside(focus, drive, loose)
    study = studied(frame)
    assert scales_of(study) == sets(focus, drive)
    assert "correlated under 0.2" in study.methods
    assert not_active(frame.pcamix.study(codebook={"rain": {"role": "active"}})) == {
        "jazz": "supplementary"
    }
    assert_close(frame.pcamix.study(codebook=study.codebook).result.scores, study.result.scores)


def test_unknown_words_are_ordered_by_the_correlations_with_a_mark():
    school, sleep = (ratings(0, "okul") + 1).clip(upper=5), ratings(1, "uyku")
    frame = worded(beside(school, sleep), TURKISH)
    frame.loc[0, "uyku1"] = "Katilmiyorumm"
    study = studied(frame)
    assert scales_of(study) == sets(school, sleep)
    assert set(study.codebook["levels"]) == {" | ".join(TURKISH)}
    assert study.codebook["check"].all()
    assert f"from {TURKISH[0]!r} to {TURKISH[-1]!r}" in decided(study)
    assert frame.pcamix.study(ordinal=False).scales is None


def test_a_favourite_name_that_people_repeat_has_no_order():
    rng = np.random.default_rng(0)
    codes = np.where(
        rng.random((240, 6)) < 0.6, rng.integers(1, 6, (240, 1)), rng.integers(1, 6, (240, 6))
    )
    frame = pd.DataFrame(codes).add_prefix("shop")
    names = ["Market", "Kiosk", "Farm", "Bakery", "Canteen"]
    assert set(worded(frame, names).pcamix.study().codebook["kind"]) == {"categorical"}
    study = studied(labelled(frame, coded(frame, names)))
    assert set(study.codebook["kind"]) == {"categorical"}


def test_codes_are_trusted_where_the_rows_agree_and_mended_where_they_do_not():
    taste, price = ratings(0, "taste"), ratings(1, "price", points=4)
    mentions = np.argsort(np.random.default_rng(0).random((240, 6)), axis=1)[:, :3] + 1
    mentions = pd.DataFrame(mentions).add_prefix("shop_")
    often = ["nikdy", "zřídka", "občas", "často"]
    alphabetical = price.replace({2: 4, 3: 2, 4: 3})
    labels = coded(taste, TURKISH) | coded(price, ["nikdy", "občas", "často", "zřídka"])
    labels |= coded(mentions, ["Mill", "Inn", "Farm", "Fair", "Van", "Web"])
    frame = beside(mentions, taste.iloc[:, :4], alphabetical, taste[["taste5"]])
    study = studied(labelled(frame, labels))

    book = study.codebook
    assert scales_of(study) == sets(taste, price)
    assert set(book.loc[list(mentions), "kind"]) == {"categorical"}
    assert book.loc["price1", "levels"].split(" | ") in (often, often[::-1])
    assert book.index[book["check"]].tolist() == list(price)


def test_rankings_make_no_scale():
    ranks = np.argsort(np.argsort(measurements().to_numpy(), axis=1), axis=1) + 1
    assert pd.DataFrame(ranks).add_prefix("rank").pcamix.study().scales is None


def test_items_asked_twice_get_a_caution():
    items = ratings(0, "t", 6)
    twice = items.set_axis([f"{wave}_q{j}" for wave in ("pre", "post") for j in range(3)], axis=1)
    (caution,) = twice.pcamix.study().cautions
    assert "3 questions were asked more than once, as 'pre_q0' and 'post_q0'" in caution
    assert items.pcamix.study().cautions == []


def test_interleaved_scales_take_their_ends_from_the_items_of_their_own_name():
    short, long = ratings(0, "a", 3, points=4), ratings(1, "b", 8)
    order = ["b1", "b2", "b3", "a1", "b4", "a2", "b5", "a3", "b6", "b7", "b8"]
    kinds = beside(short, long)[order].pcamix.study().codebook["kind"]
    assert set(kinds) == {"numeric"}


def test_a_labelled_not_sure_in_the_middle_is_scored_and_a_stray_code_costs_no_item():
    codes = ratings(0, "risk")
    codes.loc[0, "risk1"] = 0
    words = ["1 - very unlikely", "2 - unlikely", "3 - not sure", "4 - likely", "5 - very likely"]
    study = studied(labelled(codes, coded(codes, words)))
    assert_close(study.scales.scores["dim1"], codes[codes > 0].mean(axis=1))
    assert study.codebook.index[study.codebook["check"]].tolist() == ["risk1"]


def test_dont_know_in_an_unknown_language_is_not_the_end_of_a_coded_scale():
    codes = ratings(0, "tillid")
    codes.iloc[::15, :3] = 6
    words = ["Helt uenig", "Uenig", "Hverken eller", "Enig", "Helt enig", "Ved ikke"]
    study = studied(labelled(codes, coded(codes, words)))
    assert set(study.codebook["levels"]) == {" | ".join(words[:5])}


def test_options_to_tick_make_no_scale_beside_ratings_however_they_correlate():
    calm = ratings(0, "calm")
    options = worded(ratings(1, "", 8, points=2), ["No", "Yes"]).rename(columns="Apps [{}]".format)
    assert scales_of(studied(beside(calm, options))) == sets(calm)
    assert scales_of(studied(options)) == sets(options)


@pytest.mark.parametrize(
    ("n_items", "n_others", "has_scales"), [(8, 18, True), (8, 20, False), (7, 8, False)]
)
def test_many_ratings_need_not_be_half_of_a_survey(n_items, n_others, has_scales):
    others = pd.DataFrame(np.random.default_rng(5).normal(size=(240, n_others))).add_prefix("x")
    study = beside(ratings(0, "calm", n_items), others).pcamix.study()
    assert (study.scales is not None) == has_scales


def test_sliders_are_items_though_nobody_went_to_the_low_end_of_some():
    sliders = (4 * measurements() - 145).round().clip(0, 100)
    sliders["b"] = sliders["b"].clip(lower=35)
    study = studied(sliders.assign(visits=sliders["a"].sample(frac=1, random_state=0).to_numpy()))
    assert scales_of(study) == sets("abc", "def")
    assert sliders.clip(upper=99).pcamix.study().scales is None
    assert sliders.clip(lower=1).pcamix.study().scales is None


def test_ratings_in_words_of_their_own_make_a_scale_but_classes_of_age_do_not():
    words = {
        "menu": ["Very difficult", "Difficult", "Easy", "Very easy"],
        "food": ["Poor", "Fair", "Good", "Excellent"],
        "on time": ["Never", "Rarely", "Often", "Always"],
        "overall": ["Very unhappy", "Unhappy", "Happy", "Very happy"],
        "how old": ["Under 20", "20-39", "40-59", "60 or older"],
    }
    codes = ratings(0, "q", points=4).set_axis(list(words), axis=1)
    study = studied(beside(*(worded(codes[name], scale) for name, scale in words.items())))
    assert_close(study.scales.scores["dim1"], codes.drop(columns="how old").mean(axis=1))
    assert "Taken as items too" in decided(study)


def order_found(codes, words):
    return worded(codes, words).pcamix.study().codebook["levels"].iloc[0].split(" | ")


def test_a_habit_of_extreme_answers_does_not_fold_the_order():
    rng = np.random.default_rng(0)
    latent = 0.6 * rng.normal(size=(700, 1)) * np.tile([1, -1], 5) + rng.normal(size=(700, 10))
    latent = (latent + np.linspace(-0.5, 0.5, 10)) * rng.choice([0.6, 2.5], (700, 1))
    codes = pd.DataFrame(np.digitize(latent, [-1.5, -0.3, 0.3, 1.5]) + 1).add_prefix("q")
    words = ["ba", "ko", "di", "mu", "ze"]
    assert order_found(codes, words) in (words, words[::-1])


def test_graded_words_settle_two_answers_that_the_rows_cannot_tell_apart():
    codes = ratings(0, "q", 8)
    low_answers = np.random.default_rng(0).integers(1, 3, codes.shape)
    codes = (codes + 1).clip(upper=5).mask(codes == 1, low_answers)
    graded = ["Sangat tidak setuju", "Tidak setuju", "Netral", "Setuju", "Sangat setuju"]
    assert order_found(codes, graded) == graded
    assert order_found(codes, ["ba", "ko", "di", "mu", "ze"]) == [""]


def test_words_that_only_look_graded_give_way_to_the_rows():
    words = ["nikdy", "jednou", "více než jednou", "často", "velmi často"]
    assert order_found(ratings(0, "q", 8), words) in (words, words[::-1])


def test_a_mixed_study_names_the_items_that_it_made_no_scale_of():
    study = beside(measurements(), ratings(3, "calm", 4)).pcamix.study()
    assert "and not as scales: 'calm1' and 3 like it." in decided(study)
    flags = ratings(3, "has", 4, points=2)
    assert "not as scales" not in decided(beside(measurements(), flags).pcamix.study())


@pytest.mark.parametrize(("n_measured", "has_scales"), [(4, True), (5, False)])
def test_related_flags_among_many_measurements_are_no_test(n_measured, has_scales):
    frame = beside(ratings(3, "had", 8, points=2), measurements().iloc[:, :n_measured])
    assert (frame.pcamix.study().scales is not None) == has_scales


def test_one_neighbour_neither_takes_an_end_from_an_item_nor_adds_one():
    items = ratings(0, "q", 7)
    items[["q3", "q4"]] = items[["q3", "q4"]].clip(lower=2)
    levels = studied(items).codebook["levels"]
    assert levels[["q3", "q4"]].tolist() == ["1 | 2 | 3 | 4 | 5"] * 2
    items.loc[:9, "q6"] = 0
    assert "0" not in "".join(studied(items).codebook["levels"].drop("q6"))


def test_an_item_with_a_batterys_stem_joins_it_though_one_such_name_has_other_answers():
    items = ratings(0, "q", 6)
    items["q6"] = items["q6"].clip(2, 5)
    others = measurements().rename(columns={"f": "q9"})
    others["town"] = np.tile(["Ayr", "Ely", "Rye"], 80)
    study = studied(beside(items.iloc[:, :5], others[["town", "q9"]], items[["q6"]]))
    assert scales_of(study) == sets(items)


def flags(loading, count=6, n_rows=4000):
    rng = np.random.default_rng(0)
    latent = loading * rng.normal(size=(n_rows, 1)) + rng.normal(size=(n_rows, count))
    return pd.DataFrame(1 * (latent > 0))


@pytest.mark.parametrize(
    ("loading", "is_named", "is_test"),
    [(0.45, True, False), (0.85, True, True), (0.85, False, False), (1.4, False, True)],
)
def test_flags_need_more_reliability_than_items_with_a_common_stem(loading, is_named, is_test):
    """The three loadings give an alpha of about .42, .69 and .83."""
    names = [*(f"sum{k}" for k in range(5)), "bonus1"] if is_named else list("uvwxyz")
    study = flags(loading).set_axis(names, axis=1).pcamix.study()
    assert (study.scales is not None) == is_test


def test_a_yes_and_no_joins_a_test_only_by_both_its_name_and_its_answers():
    test = worded(ratings(0, "k", 7, points=2), ["No", "Yes"])
    smokes = test.pop("k7").rename("smokes")
    town = pd.Series(np.tile(["Ayr", "Ely", "Rye"], 80), name="town")
    study = studied(
        beside(
            test.iloc[:, :5],
            town,
            test["k6"],
            town.sort_values(ignore_index=True).rename("born"),
            smokes,
        )
    )
    assert scales_of(study) == sets(test)


YES_NO = ratings(0, "q", 6, points=2).to_numpy().T - 1
RATED = [column(f"r{j}", row) for j, row in enumerate(ratings(1, "r", 8).to_numpy().T)]


@pytest.mark.parametrize(
    ("form", "fields", "has_ratings", "are_ticks"),
    [
        ("q{}", {}, True, False),
        ("Pets [{}]", {}, False, False),
        ("Pets [{}]", {}, True, True),
        ("q{}", {"answers": (False, True)}, True, True),
        ("q{}", {"answers": (False, True)}, False, False),
        ("Pets [{}]", {"answers": (False, True)}, False, True),
    ],
)
def test_tick_boxes_show_two_of_three_signs(form, fields, has_ratings, are_ticks):
    boxes = [column(form.format(j), row, **fields) for j, row in enumerate(YES_NO)]
    assert Items.among([boxes] + [RATED] * has_ratings).ticks == [boxes] * are_ticks


@pytest.mark.parametrize(
    ("n_ratings", "n_others", "n_questions", "expected"),
    [(8, 18, 0, True), (8, 18, 1, False), (7, 6, 0, True), (7, 6, 1, False)],
)
def test_a_question_of_tick_boxes_counts_as_one_column(n_ratings, n_others, n_questions, expected):
    boxes = [column(j, row) for j, row in enumerate(YES_NO)]
    others = [column(j, np.linspace(0, 1, 240)) for j in range(n_others)]
    found = Items([RATED[:n_ratings]], [boxes] * n_questions, [])
    assert found.are_most_of(RATED[:n_ratings] + others + boxes * n_questions) == expected


def test_unrelated_flags_or_options_that_shut_each_other_out_make_no_test():
    rng = np.random.default_rng(0)
    chosen = rng.integers(3, size=240)
    exclusive = [column(f"q{j}", chosen == j) for j in range(3)]
    unrelated = [column(f"q{j}", row) for j, row in enumerate(rng.integers(2, size=(60, 30)))]
    for battery in (exclusive, unrelated):
        assert Items.among([battery]).ticks == [battery]


def test_a_battery_with_one_rating_is_no_set_of_tick_boxes():
    mixed = [
        *(column(f"Pets [{j}]", row, answers=(False, True)) for j, row in enumerate(YES_NO)),
        RATED[0],
    ]
    assert Items.among([mixed]).ticks == []


def test_ratings_and_yes_no_items_beside_measurements_are_a_questionnaire():
    rated = [column(name, values) for name, values in ratings(0, "q", 4).items()]
    binary = [column(name, values) for name, values in ratings(1, "b", 4, points=2).items()]
    measured = [column(name, values) for name, values in measurements().items()][:5]
    assert Items([rated, binary], [], []).are_most_of([*rated, *binary, *measured])
