"""Tallies and wording among the rows are skipped, and no person ever is."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning, read_table
from tests.support import items, quietly

AGREE = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])
GERMAN = np.array(["Lehne stark ab", "Lehne ab", "Teils teils", "Stimme zu", "Stimme voll zu"])


def ratings(n_rows=80, count=6, seed=0):
    """Answers from 1 to 5, of which 1 is rare."""
    return items(n_rows, count, seed=seed).apply(np.digitize, bins=[-3.2, -1, 0.5, 2]) + 1


def worded(codes, words=AGREE):
    return codes.map(lambda code: str(words[code - 1]))


def counts(frame):
    return frame.apply(pd.Series.value_counts).fillna(0).astype(int)


def rows_like(frame, *rows):
    return pd.DataFrame(rows, columns=frame.columns, dtype=object)


def wording(frame):
    return rows_like(frame, [f"How do you rate {name}?" for name in frame])


def read(*parts, ending="csv", **options):
    whole = pd.concat([part.astype(object) for part in parts])
    write = whole.to_csv if ending == "csv" else whole.to_excel
    write(f"a.{ending}", index=False)
    return read_table(f"a.{ending}", **options)


FEET = {
    "counts": counts,
    "percentages": lambda codes: (counts(codes) / len(codes)).map("{:.0%}".format),
    "shares": lambda codes: counts(codes) / len(codes),
    "means": lambda codes: codes.agg(["mean"]).round(2),
    "deviations": lambda codes: codes.agg(["std"]),
    "sums": lambda codes: codes.agg(["sum", "count"]),
}


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("foot", FEET)
def test_figures_right_under_ratings(foot, ending):
    people = ratings(83)
    below = FEET[foot](people)
    with pytest.warns(PCAmixWarning, match=f"{len(below)} rows? of tallies.*tidy=False.*line 85"):
        pd.testing.assert_frame_equal(read(people, below, ending=ending), people)
    with quietly():
        assert len(read(people, below, ending=ending, tidy=False)) == 83 + len(below)


def test_a_heading_tallies_and_all_that_follows_them():
    people = worded(ratings()).mask(np.random.default_rng(0).random((80, 6)) < 0.1)
    people.insert(0, "who", [f"P{row}" for row in range(80)])
    people.iloc[-1, 1:] = None  # left at once, and is still a person
    heading = rows_like(people, [None] * 7, ["Frequencies"] + [None] * 6)
    tallies = counts(people.iloc[:, 1:]).rename_axis("who").reset_index()
    after = rows_like(people, [None, *"AAABBB"], [None] * 6 + ["checked"])
    with pytest.warns(PCAmixWarning) as caught:
        frame = read(people, heading, tallies, wording(people), after)
    pd.testing.assert_frame_equal(frame, people)
    assert [str(warning.message)[:25] for warning in caught] == [
        "Skipped 1 row of notes be",
        "Skipped 8 rows of tallies",
    ]


def test_a_labelled_median_among_the_tallies():
    people = ratings().assign(who=range(80))
    median = ratings().agg(["median"]).assign(who="Median")
    with pytest.warns(PCAmixWarning, match="6 rows of tallies"):
        pd.testing.assert_frame_equal(read(people, counts(ratings()), median), people)


@pytest.mark.parametrize("seed", range(25))
def test_the_last_person_of_a_small_table_is_never_taken_for_a_count(seed):
    people = ratings(20 + seed, 3, seed)
    with quietly():
        frame = read(people, counts(people), people.agg(["count"]))
    pd.testing.assert_frame_equal(frame[: len(people)], people)
    assert len(frame) == len(people) or len(people) < 26  # Fewer cannot show five closed answers.


@pytest.mark.parametrize("n_later", [1, 12])
def test_people_in_another_coding_or_language_are_kept(n_later):
    first = worded(ratings())
    later = ratings(n_later, seed=1)
    with quietly():
        assert len(read(first, later)) == 80 + n_later
        assert len(read(first, worded(later, GERMAN))) == 80 + n_later


def test_a_person_whose_codes_happen_to_be_counts_is_kept():
    people = worded(ratings(24))
    with quietly():
        assert len(read(people, counts(people).loc[["Neutral"]].clip(upper=11))) == 25


def test_people_under_a_tally_are_kept():
    first, later = ratings(), ratings(4, seed=1)
    with quietly():
        frame = read(first, first.agg(["mean"]), later)
        assert frame[-4:].to_numpy().tolist() == later.to_numpy().tolist()
        assert len(read(first, first.agg(["mean"]), ratings(30, seed=1) + 10)) == 111


def test_odd_last_rows_that_prove_nothing_are_kept_and_named():
    people = worded(ratings())
    with pytest.warns(PCAmixWarning, match="Kept 1 row at the end.*line 82"):
        assert len(read(people, rows_like(people, [2.9, 3.8, 1.3, 4.4, 2.2, 3.7]))) == 81


@pytest.mark.parametrize("people", [ratings(), worded(ratings())], ids=["codes", "words"])
def test_wording_is_skipped_wherever_it_stands(people):
    parts = people[:30], wording(people), people[30:], wording(people)
    with pytest.warns(PCAmixWarning, match="2 rows of the questions' wording.*line 32, 83"):
        pd.testing.assert_frame_equal(read(*parts), people)
    with quietly():
        assert len(read(*parts, tidy=False)) == 82


@pytest.mark.parametrize("sign", [41, "2024-05-01 10:15"])
def test_a_person_who_wrote_over_every_item_is_known_by_a_number_or_a_date(sign):
    people = worded(ratings())
    with quietly():
        assert len(read(people[:30], wording(people).assign(at=sign), people[30:])) == 81


def test_answers_that_each_column_words_in_its_own_way_are_no_wording():
    codes = ratings().clip(2, 4) - 2
    people = codes.apply(lambda code: np.array(["No", "Maybe", f"Yes, {code.name}"])[code])
    assert (codes == 2).all(axis=1).any()
    pd.testing.assert_frame_equal(read(people), people)


def test_a_tally_may_have_a_few_cells_that_look_like_answers():
    people = ratings(83, 8)
    means = people.agg(["mean"]).round(2).assign(q0=3, q1=4)
    with pytest.warns(PCAmixWarning, match="1 row of tallies"):
        pd.testing.assert_frame_equal(read(people, means), people)


def test_a_bare_whole_number_must_equal_its_figure_and_a_percentage_may_be_rounded():
    people = ratings(83)
    rounded = people.agg(["sum"]) / 83 * 100 // 1
    with quietly():
        assert len(read(people, rounded.astype(int))) == 84
        assert len(read(people, (counts(people).iloc[[2]] / 83).map("{:.0%}".format))) == 83
