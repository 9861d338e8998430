"""What columns are taken to mean, and which guesses are marked."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import chunked, items, quietly

OFTEN = ["Never", "Rarely", "Sometimes", "Often"]


def battery(answers=OFTEN):
    return items(400, 4).apply(lambda item: pd.qcut(item, len(answers), answers).astype(object))


def book_of(frame, **options):
    with quietly():
        return frame.pcamix.codebook(ordinal=True, **options)


def test_a_clean_battery_has_no_mark():
    book = battery().pcamix.codebook(ordinal=True)
    assert set(book["levels"]) == {" | ".join(OFTEN)}
    assert set(book["battery"]) == {"q0 to q3"}
    assert not book["check"].any()


def test_an_item_follows_its_neighbours():
    frame = battery()
    frame["q0"] = frame["q0"].replace({"Never": "Rarely", "Often": "Sometimes"})
    frame.loc[0, "q1"] = "Oftne"
    frame.loc[:40, "q2"] = "I have no garden"
    book = book_of(frame)
    assert set(book["levels"]) == {" | ".join(OFTEN)}
    assert book["missing"].tolist() == ["", "Oftne", "I have no garden", ""]
    assert book["check"].tolist() == [False, True, True, False]


@pytest.mark.parametrize(
    "answers",
    [
        ["not_at_all", "a_little", "a_lot"],
        ["Nie / Never", "Selten / Rarely", "Oft / Often"],
        ["Never -- I avoid it", "Rarely: once a year", "Often, as part of my work"],
        ["Never (1)", "Rarely (2)", "Oddly (3)"],
        ["Never or almost never", "About once a month", "Several times a week"],
        ["1 - never", "2", "3", "4 - always"],
    ],
)
def test_orders_that_are_read(answers):
    assert book_of(battery(answers)[["q0"]]).loc["q0", "levels"] == " | ".join(answers)


def test_one_weak_sign_is_no_order():
    regions = battery(["1. North", "2. South", "3. East"])[["q0"]]
    assert book_of(regions).loc["q0", "kind"] == "categorical"


def test_an_unknown_word_among_intensifiers_is_not_ranked():
    row = book_of(battery(["not", "notvery", "somewhat", "very"])).loc["q0"]
    assert (row["missing"], row["check"]) == ("notvery", True)


def test_an_answer_that_may_be_on_the_scale_is_not_lost():
    answers = ["Never", "Once a year", "Once a month", "Once a week", "Every night"]
    row = book_of(battery(answers)[["q0"]]).loc["q0"]
    assert (row["kind"], row["missing"], row["check"]) == ("categorical", "", True)


def test_words_win_over_numbers_with_a_mark():
    row = book_of(battery(["1 Never", "3 Rarely", "2 Often"])[["q0"]]).loc["q0"]
    assert (row["levels"], row["check"]) == ("1 Never | 3 Rarely | 2 Often", True)


def test_what_holds_no_answers_is_left_out_under_one_warning():
    rows = np.arange(400)
    jobs = ["nurse", "Nurse", "NURSE", "teacher", "Teacher"] * 72 + [
        f"job {number}" for number in range(40)
    ]
    frame = battery().assign(
        respondent_id=rows * 37 + 1000,
        email=[f"p{row}@example.org" if row < 9 else None for row in rows],
        other=[f"thing {row}" if row < 6 else None for row in rows],
        job=jobs,
    )
    with pytest.warns(PCAmixWarning, match=r"codebook\(\) shows every guess") as caught:
        book = frame.pcamix.fit(ordinal=True).codebook
    assert len(caught) == 1
    assert book["role"].tolist() == ["active"] * 4 + ["left out"] * 4
    kept = book_of(frame, codebook={"job": {"role": "active"}})
    assert kept.loc["job", "kind"] == "categorical"


def test_two_codes_do_not_hide_each_other():
    answers = np.tile([1, 2, 3, 4, 1, 2, 3, 4, 7, 9], 40)
    row = book_of(battery().assign(coded=answers)).loc["coded"]
    assert row["check"]
    assert "7, 9" in row["reason"]


@pytest.mark.parametrize(("n_respelt", "role"), [(2, "active"), (3, "left out")])
def test_a_typo_of_case_does_not_make_a_write_in_of_a_closed_list(n_respelt, role):
    names = [f"Press {first}{second}" for first in "ABCDEF" for second in "uvwxyz"]
    column = names[:6] * 30 + names[6:] + [name.lower() for name in names[:n_respelt]]
    assert pd.DataFrame({"c": column}).pcamix.codebook().loc["c", "role"] == role


def cycle(*values):
    return np.resize(np.array(values, dtype=object), 40)


def test_each_kind_of_column_gets_its_own_reason():
    frame = pd.DataFrame(
        {
            "a": np.arange(40) % 5,
            "b": np.arange(40) // 8,
            "c": np.arange(40) * 3 % 5,
            "ten": np.arange(40) % 10 * 10,
            "row": np.arange(40),
            "town_id": np.arange(40) % 20 * 3,
            "lipid_id": np.arange(40) % 20 / 2,
            "zip": cycle("01234", "12345"),
            "pet": cycle("cat", "dog"),
            "stray": cycle(*(f"{k}.5" for k in range(25)), "oops"),
            "limit": cycle(*(f"{k}.5" for k in range(25)), "<0.5"),
            "text": cycle(*(f"{k}.5" for k in range(25))),
            "day": pd.date_range("2020", periods=40),
            "used day": pd.date_range("2020", periods=40),
            "sentences": pd.Categorical(cycle(*(f"this is answer {k}" for k in range(30)))),
        }
    )
    with quietly():
        book = frame.pcamix.codebook(numeric="used day")
    assert book["reason"].str.split(".").str[0].to_dict() == {
        **dict.fromkeys("abc", "5 whole numbers; may be codes, see categorical="),
        "ten": "10 whole numbers; may be codes, see categorical=",
        "row": "Numbers; looks like a running row number",
        "town_id": "Numbers; named like an identifier",
        "lipid_id": "Numbers",
        "zip": "Text; leading zeros or long digits mean codes",
        "pet": "Text",
        "stray": "Text",
        "limit": "Numbers; some cells only give a limit",
        "text": "Text that reads as numbers",
        "day": "Dates; numeric= takes them as elapsed time",
        "used day": "Set by numeric=; as elapsed days",
        "sentences": "Categories",
    }
    assert book.index[book["check"]].tolist() == ["row", "town_id", "stray", "limit"]
    assert book.index[book["battery"] == "a to c"].tolist() == ["a", "b", "c"]


def test_thousands_of_few_valued_columns_are_counted_but_in_no_battery():
    values = np.arange(30)[:, None] % np.resize([3, 10, 12], 2001) * 10
    book = pd.DataFrame(values).pcamix.codebook()
    assert set(book["battery"]) == {""}
    assert book["reason"][:3].str[:7].tolist() == ["3 whole", "10 whol", "Numbers"]


@pytest.mark.parametrize(
    ("dtype_order", "levels"),
    [("Xc Xa Xb", "Xc | Xa | Xb"), ("Xa Xb Xc", "")],
    ids=["user", "file"],
)
def test_an_order_of_the_users_is_obeyed_and_the_files_flag_alone_is_not(dtype_order, levels):
    answers = pd.Categorical(cycle("Xa", "Xb", "Xc"), dtype_order.split(), ordered=True)
    frame = items(40, 2).assign(x=answers)
    frame.attrs["coded"] = {"x": [["Xa", "Xb", "Xc"], [], [1, 2, 3], True]}
    with quietly():
        assert frame.pcamix.codebook(ordinal=True).loc["x", "levels"] == levels


def test_blank_rows_make_a_write_in_and_only_ordinal_true_doubts_an_order():
    frame = items(40, 2).assign(
        said=[*"abcdef", *[None] * 34], numbered=cycle("1. North", "2. South", "3. West")
    )
    with quietly():
        plain, ranked = (frame.pcamix.codebook(ordinal=flag) for flag in (None, True))
    assert plain.loc["said", "reason"].startswith("A write-in")
    assert (plain.loc["numbered", "check"], ranked.loc["numbered", "check"]) == (False, True)


def test_a_passive_answer_leaves_a_files_scale():
    frame = items(40, 2).assign(x=pd.Categorical(cycle("Never", "Often", "Always", "No car")))
    frame.attrs["coded"] = {"x": [["Never", "Often", "Always", "No car"], [], [1, 2, 3, 4], False]}
    book = frame.pcamix.codebook(ordinal=True, passive="No car")
    assert book.loc["x", "levels"] == "Never | Often | Always"


def test_a_codebook_may_leave_out_a_column_or_bring_back_a_date():
    frame = items(40, 3).assign(day=pd.date_range("2020", periods=40)[::-1])
    book = {"q0": {"role": "left out"}, "day": {"kind": "numeric"}}
    result = chunked(frame, 20).fit(codebook=book)
    assert result.loadings.index.tolist() == ["q1", "q2", "day"]
    assert result.codebook.loc["q0", "reason"] == "Set by the codebook."
