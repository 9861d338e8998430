"""The files of words, as they are read."""

from pcamixpy._table.guesses.languages import NEAR, Language, languages


def test_near_synonyms_keep_their_order_within_a_rung():
    [ladder] = Language(
        {"ladders": "never < seldom ~ rarely | hardly ~ now and then < often"}
    ).ladders
    assert list(ladder) == sorted(ladder, key=ladder.get)
    assert ladder["rarely"] == ladder["hardly"]
    assert (
        0 < ladder["rarely"] - ladder["seldom"] < ladder["now and then"] - ladder["seldom"] < NEAR
    )


def test_a_star_ends_a_word_or_stands_for_words_and_english_comes_first():
    assert Language({"key": "inap* | neither *"}).phrases("key") == ["inap*", "neither *"]
    assert "don't know" in languages()[0].entries["no answer"][:20]
