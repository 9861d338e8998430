"""Files as survey tools export them."""

import csv
import json
import unicodedata
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning, read_table
from pcamixpy._cli import main
from tests.support import assert_close, chunked, quietly

RNG = np.random.default_rng(0)
ANSWERS = pd.DataFrame(
    {
        "age": RNG.integers(18, 70, 40),
        "clean": RNG.choice(["Agree", "Disagree", "Neutral"], 40),
        "on time": RNG.choice(["Agree", "Disagree", "Neutral"], 40),
        "ticket": RNG.choice(["Café pass", "Rider's card", "Day ticket"], 40),
    }
)
IDS = 11_400_000_000 + RNG.choice(10**5, 40, replace=False)
MODES = pd.DataFrame(RNG.random((40, 3)) < 0.5, columns=["Bus", "Bike, or scooter", "Tram"])
MODES.loc[~MODES.any(axis=1), "Tram"] = True
TICKED = MODES.apply(lambda column: column.map({True: column.name, False: ""}))


def write(headers, *parts, form="csv"):
    rows = [*headers, *pd.concat(map(pd.DataFrame, parts), axis=1).to_numpy(object).tolist()]
    if form == "xlsx":
        pd.DataFrame(rows).to_excel("a.xlsx", header=False, index=False)
        return "a.xlsx"
    encoding, sep = ("utf-16", "\t") if form == "tsv" else ("utf-8", ",")
    with open(f"a.{form}", "w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=sep).writerows(rows)
    return f"a.{form}"


# test_untidy.py checks that these are said.
pytestmark = pytest.mark.filterwarnings("ignore:Analyses will leave", "ignore:Split into")


def assert_gives_the_answers(frame):
    assert_close(frame.pcamix.fit().eigenvalues, ANSWERS.pcamix.fit().eigenvalues)


FORMS = pytest.mark.parametrize("form", ["csv", "tsv", "xlsx"])


@FORMS
def test_survey_monkey(form):
    question = "Thinking of the <b>last twelve months</b>, which of these tickets did you use most?"
    headers = [
        ["Respondent ID", "Collector ID", "Your age", "The buses are", "", question],
        ["", "", "Open-Ended Response", "clean", "on time", "Response"],
    ]
    frame = read_table(write(headers, IDS, 400 + IDS % 2, ANSWERS, form=form))
    assert frame.columns[2:5].tolist() == ["Your age", "clean", "on time"]
    assert frame.columns[5] == "Thinking of the last … these tickets did you use most?"
    assert frame.attrs["questions"]["on time"] == "The buses are - on time"
    assert frame.attrs["questions"][frame.columns[5]] == question
    assert_gives_the_answers(frame)
    assert_gives_the_answers(frame[::-1].copy())
    assert chunked(frame, 15).fit().loadings.shape == frame.pcamix.fit().loadings.shape
    assert "bookkeeping of SurveyMonkey" in frame.pcamix.types()["reason"]["Collector ID"]
    assert frame.pcamix.types(categorical="Collector ID")["kind"]["Collector ID"] == "categorical"


def test_grids_with_the_same_items_get_their_questions():
    headers = [
        ["Respondent ID", "Rate the buses", "", "", "Rate the trams", "", ""],
        ["", *["a la carte", "clean", "fast"] * 2],
    ]
    frame = read_table(write(headers, IDS, RNG.integers(1, 6, (40, 6))))
    assert frame.columns[[2, 5]].tolist() == ["Rate the buses: clean", "Rate the trams: clean"]
    assert (len(frame), set(frame.dtypes.map(str))) == (40, {"int64"})


@FORMS
@pytest.mark.parametrize("kind", ["three rows", "two rows", "older"])
def test_qualtrics(form, kind):
    codes = ["ResponseId", "Status", "Duration (in seconds)", "Q1", "Q2_1", "Q2_2", "Q3"]
    words = [
        "Response ID",
        "Response Type",
        codes[2],
        "Age?",
        "Buses - clean",
        "Buses -\non time",
        "Ticket?",
    ]
    headers = {
        "three rows": [codes, words, [json.dumps({"ImportId": code}) for code in codes]],
        "two rows": [codes, words],
        "older": [["V1", "V2", "V3", *codes[3:]], ["ResponseID", "Status", "Finished", *words[3:]]],
    }[kind]
    frame = read_table(
        write(headers, [f"R_{n}" for n in IDS], IDS % 2, IDS % 900, ANSWERS, form=form)
    )
    assert frame.columns[3:].tolist() == codes[3:]
    assert frame.attrs["questions"]["Q2_1"] == "Buses - clean"
    assert_gives_the_answers(frame)


@pytest.mark.parametrize(
    "names",
    [
        ["Timestamp", "Email Address"],
        ["id", "submitdate", "lastpage", "startlanguage", "seed"],
        ["Response ID", "Date submitted", "Last page", "Start language", "Total time"],
        ["record_id", "redcap_event_name", "visit_complete"],
        ["start", "end", "_id", "_uuid", "_submission_time", "_index"],
    ],
)
def test_other_tools_bookkeeping_stays_out(names):
    frame = read_table(write([[*names, *ANSWERS]], RNG.integers(1, 4, (40, len(names))), ANSWERS))
    assert list(frame.attrs["left_out"]) == names
    assert_gives_the_answers(frame)


def test_ordinary_columns_and_answers_are_not_taken_for_a_tools():
    outcome = ["Response", "No response"] * 20
    frame = read_table(
        write(
            [["Status", "duration", "progress", "week 1", "week 2"]],
            RNG.integers(1, 4, (40, 3)),
            outcome,
            outcome,
        )
    )
    assert (frame.attrs, len(frame)) == ({}, 40)


def test_stated_header_rows():
    path = write([["Q1", "Q2", "Q3", "Q4"], list(ANSWERS)], ANSWERS)
    frame = read_table(path, header_rows=2)
    assert frame.attrs["questions"]["Q3"] == "on time"
    pd.testing.assert_frame_equal(frame.set_axis(ANSWERS.columns, axis=1), ANSWERS)
    path = write(
        [["Respondent ID", "Age", "Buses", "", "Ticket"], ["", "Response", "a", "b", "Response"]],
        IDS,
        ANSWERS,
    )
    with quietly():
        assert len(read_table(path, header_rows=1)) == 41
    with pytest.raises(ValueError, match="pass header_rows="):
        read_table(path, header=[0, 1])


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_note_as_wide_as_the_table(form):
    path = write(
        [["Bus survey", "Spring", "Draft", "Page 1"], [""] * 4, list(ANSWERS)], ANSWERS, form=form
    )
    with pytest.warns(PCAmixWarning, match="above the header"):
        pd.testing.assert_frame_equal(read_table(path), ANSWERS)


@pytest.mark.parametrize("joint", [";", "; ", ",", ", "])
def test_several_answers_in_one_cell(joint):
    cells = TICKED.apply(lambda row: joint.join(filter(None, row)), axis=1).mask(
        MODES.index == 3, ""
    )
    frame = read_table(write([["modes", *ANSWERS]], cells, ANSWERS))
    found = frame[[f"modes [{option}]" for option in MODES]]
    assert found.drop(index=3).to_numpy().tolist() == MODES.drop(index=3).to_numpy().tolist()
    assert (found.loc[3].isna().all(), frame.shape[1]) == (True, 8)
    assert frame.pcamix.types()["kind"]["modes"] == "ignored"
    assert read_table("a.csv", split=False).shape[1] == 5


@pytest.mark.parametrize(
    "cells",
    [
        ["Paris, France", "Lyon, France", "Rome, Italy", "Milan, Italy"],
        ["Yes, often", "Yes, once", "No", "No, never"],
        ["$1,000-$2,000", "$2,000-$3,000", "$500", "$3,000+"],
    ],
)
def test_commas_that_part_no_answers(cells):
    assert read_table(write([["x", *ANSWERS]], cells * 10, ANSWERS))["x"].tolist() == cells * 10


def test_a_doubtful_list_names_the_option_that_settles_it():
    path = write([["x", *ANSWERS]], ["White", "White, Hispanic", "Hispanic", "Black"] * 10, ANSWERS)
    with pytest.warns(PCAmixWarning, match="several answers: 'x'.*split="):
        assert read_table(path).shape[1] == 5
    assert read_table(path, split="x")["x [Hispanic]"].sum() == 20


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ([[f"modes [{option}]" for option in MODES]], TICKED),
        ([["Q5_1", "Q5_2", "Q5_3"]], MODES.map({True: 1, False: ""}.get)),
        ([list(MODES)], MODES.map({True: "x", False: ""}.get)),
        ([["Which do you use?", "", ""], list(MODES)], TICKED),
    ],
)
def test_tick_boxes_are_no_for_those_who_went_on_and_missing_values_for_the_others(headers, cells):
    cells, later = cells.copy(), ANSWERS.astype(object)
    cells[:2], later[:1] = "", ""
    heads = [
        ["Respondent ID", *headers[0], *ANSWERS],
        *(["", *row, *["Response"] * 4] for row in headers[1:]),
    ]
    found = read_table(write(heads, IDS, cells, later)).iloc[:, 1:4]
    assert found[2:].to_numpy().tolist() == MODES[2:].to_numpy().tolist()
    assert (found.loc[0].isna().all(), found.loc[1].tolist()) == (True, [False] * 3)
    assert read_table("a.csv", unticked="missing").iloc[1, 1:4].isna().all()
    assert read_table("a.csv", unticked="no").iloc[:, 1:4].notna().all(axis=None)
    assert read_table("a.csv", ticks=False).iloc[:, 1].nunique() == 1


def test_doubtful_tick_boxes_name_the_options_that_settle_them():
    path = write(
        [[*ANSWERS, "smoker", "country"]], ANSWERS, ["x", ""] * 20, ["", "FR", "FR", "FR"] * 10
    )
    with pytest.warns(PCAmixWarning, match="yes or no in 'smoker'"):
        assert read_table(path)["country"].count() == 30
    assert read_table(path, ticks="smoker", unticked="no")["smoker"].tolist() == [True, False] * 20
    cells = TICKED.copy()
    cells[:1] = ""
    with pytest.warns(PCAmixWarning, match="may have stopped before it.*unticked="):
        read_table(write([[*ANSWERS, *(f"modes [{option}]" for option in MODES)]], ANSWERS, cells))


def test_levels_that_look_the_same_are_the_same():
    odd = ANSWERS.copy()
    twins = odd["ticket"][::2].map(
        lambda text: (
            unicodedata.normalize("NFD", text).replace("'", "’").replace(" ", "\xa0") + "\u200b"
        )
    )
    odd.loc[::2, "ticket"] = twins
    pd.testing.assert_frame_equal(read_table(write([list(odd)], odd)), ANSWERS)
    assert_gives_the_answers(odd)
    result = ANSWERS.pcamix.fit()
    assert_close(result.transform(odd), result.scores)
    assert read_table(write([["a", "b"]], ["Rider’s", "x"], [1, 2]))["a"][0] == "Rider’s"


def test_markers_among_answers():
    path = write([["a", "b", "test"]], ["N/A", "yes", "no"], ["yes", "-", "no"], ["+", "-", "+"])
    with pytest.warns(PCAmixWarning, match="'N/A' in 'a' was read as missing.*na_values="):
        assert read_table(path).isna().sum().tolist() == [1, 1, 0]
    assert read_table(path, na_values=[]).notna().all(axis=None)


@pytest.mark.parametrize(
    ("name", "cells", "message"),
    [
        ("Visit date", [45292, 45310, 45400], "Excel's serial numbers: 'Visit date'"),
        ("seen", ["2024-01-05", 45310, "2024-02-01"], "Excel's serial numbers: 'seen'"),
        (
            "kg",
            ["70.5", "81,25", "66.2"],
            r"mix decimal points and commas: 'kg' \('81,25' on line 3",
        ),
    ],
)
def test_dates_as_serials_and_mixed_marks_get_a_message(name, cells, message):
    with pytest.warns(PCAmixWarning) as caught:
        read_table(write([[name, "x"]], pd.Series(cells, dtype=object), list("abc")))
    assert pd.Series([str(one.message) for one in caught]).str.contains(message).any()


@pytest.mark.parametrize(
    ("towns", "page"),
    [
        ("Łódź Kraków Gdańsk Poznań", "cp1250"),
        ("Plzeň Přerov Třebíč Děčín", "cp1250"),
        ("Győr Pécs Gödöllő Kisvárda Füzér", "cp1250"),
        ("Sète Tromsø Málaga Köln Évry", "cp1252"),
        ("µg/m³ kg/m² ±2", "cp1252"),
        ("İzmir Muğla Eskişehir Gümüşhane Çankırı", "cp1254"),
        ("Šiauliai Klaipėda Panevėžys Biržai Kėdainiai Plungė Telšiai", "cp1257"),
        ("Αθήνα Θεσσαλονίκη Πάτρα Ηράκλειο Λάρισα", "cp1253"),
        ("東京都 大阪府 さいたま市 横浜市 つくば市", "cp932"),
    ],
)
def test_code_pages_are_told_from_a_few_words(towns, page):
    Path("a.csv").write_bytes("\n".join(["town", *towns.split()]).encode(page))
    with pytest.warns(PCAmixWarning, match=page):
        assert read_table("a.csv")["town"].tolist() == towns.split()


def test_the_commands_columns_and_exclude(capsys):
    write([["Respondent ID", *ANSWERS]], IDS, ANSWERS)
    for flags in (["--exclude", "ticket"], ["--columns", "age", "clean", "on time"]):
        assert main(["a.csv", *flags, "--out", "."]) == 0
        expected = ANSWERS.drop(columns="ticket").pcamix.fit().loadings
        assert_close(pd.read_csv("loadings.csv", index_col="term"), expected)
    assert "ticket (not in --columns)" in " ".join(capsys.readouterr().out.split())
    assert pcamixpy.read_table("a.csv").shape == (40, 5)


@pytest.mark.parametrize("name", ["distribution_channel", "Duration (in seconds)", "recorded date"])
def test_one_ordinary_name_does_not_prove_a_tool(name):
    Path("plain.csv").write_text(f"{name},status,price\n1,open,3\n2,shut,5\n")
    assert not read_table("plain.csv").attrs.get("left_out")


def test_a_row_that_skipped_the_next_question_but_went_on_has_no_ticks():
    rows = ["x,,1,2", ",x,2,1", "x,x,3,3"] * 10 + [",,,2", ",,,"]
    lines = [f"{at % 7},{row}" for at, row in enumerate(rows)]
    Path("a.csv").write_text("\n".join(["age,modes [Bus],modes [Car],q2,q3", *lines]))
    bus = read_table("a.csv")["modes [Bus]"]
    assert bus.isna().tolist()[-2:] == [False, True]


def test_typed_phrases_are_not_split_at_their_commas(tmp_path):
    phrases = ["too slow", "very good", "no thanks"]
    remarks = [f"{first}, {second}" for first in phrases for second in phrases if first != second]
    frame = pd.DataFrame({"remark": (remarks + phrases) * 5, "age": range(45)})
    frame.to_csv(tmp_path / "form.csv", index=False)
    with quietly():
        assert list(pcamixpy.read_table(tmp_path / "form.csv")) == ["remark", "age"]
