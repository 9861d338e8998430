"""Rows, cells and columns that are not answers, and what the formats really hold."""

import bz2
import gzip
import lzma
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from pcamixpy import PCAmixWarning, read_table
from pcamixpy._files import limits
from tests.support import quietly

RNG = np.random.default_rng(0)
CLEAN = pd.DataFrame(
    {
        "town": RNG.choice(["Ayr", "Bude", "Cork"], 400),
        "years": RNG.integers(18, 90, 400),
        "kg": RNG.normal(70, 9, 400).round(1),
    }
)
TEXT = CLEAN.to_csv(index=False)
LINES = TEXT.splitlines(keepends=True)


def read(content, name="a.csv", **options):
    text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return read_table(name, **options)


def analysed(frame):
    return frame.pcamix.types().query("kind != 'ignored'").index.tolist()


@pytest.mark.parametrize(
    ("text", "said", "optional"),
    [
        (TEXT + "Summe,21000,28000.5\nMittelwert,52.5,70.1\n", "2 rows of totals", True),
        (TEXT + f",{CLEAN['years'].sum()},{CLEAN['kg'].sum():.1f}\n", "1 row of totals", True),
        ("".join([LINES[0], ",[a],[kg]\n", *LINES[1:]]), "1 row of units", True),
        (TEXT + "Note: weights are self-reported,,\n", "notes below", False),
        (
            "".join([*LINES[:300], '\ufeffTOWN,"Years",kg\n', *LINES[300:]]),
            "header: line 301",
            False,
        ),
    ],
    ids=["summaries", "bare total", "units", "note", "pasted header"],
)
def test_rows_that_are_not_data(text, said, optional):
    with pytest.warns(PCAmixWarning, match=said):
        pd.testing.assert_frame_equal(read(text), CLEAN, check_dtype=False)
    with quietly():
        assert (len(read(text, tidy=False)) > 400) == optional


def test_a_class_called_total_is_data():
    frame = CLEAN.assign(town=CLEAN["town"].mask(CLEAN.index % 3 == 0, "Total"))
    pd.testing.assert_frame_equal(read(frame), frame)


def test_a_few_words_among_numbers():
    frame = CLEAN.astype({"years": object})
    frame.loc[[5, 250, 300], "years"] = ["about 30", "won't say", "90+"]
    with pytest.warns(PCAmixWarning, match="'about 30' on line 7.*tidy=False"):
        np.testing.assert_array_equal(read(frame)["years"][[5, 250, 300]], [30, np.nan, 90])
    frame.loc[::4, "years"] = "<18"
    with pytest.warns(PCAmixWarning, match="kept as text"):
        assert read(frame)["years"][0] == "<18"


def test_a_detection_limit_is_halved_however_few_cells_have_it():
    frame = CLEAN.assign(lead=np.linspace(0.61, 9, 400).round(2)).astype({"lead": object})
    frame = frame.astype({"years": object})
    frame.loc[[3, 4], ["lead", "years"]] = [["<0.60", "<18"], [">9.5", "<18"]]
    with pytest.warns(PCAmixWarning, match="half of L"):
        assert read(frame).loc[[3, 4], ["lead", "years"]].to_numpy().tolist() == [
            [0.3, 18],
            [9.5, 18],
        ]
    frame.loc[::4, "lead"] = "<0.60"
    with pytest.warns(PCAmixWarning) as caught:
        read(frame)
    (said,) = [str(warning.message) for warning in caught if "'lead'" in str(warning.message)]
    assert "some cells are limits" in said
    assert "na_values" not in said


def test_a_mark_or_a_blank_and_cells_of_several_answers_are_said():
    with pytest.warns(PCAmixWarning, match="yes or no in 'vip'.*ticks=False"):
        found = read(CLEAN.assign(vip=np.where(CLEAN["kg"] > 70, "X", "")))
    assert found["vip"].equals(CLEAN["kg"] > 70)
    with pytest.warns(PCAmixWarning, match="Split into.*'by'.*split=False"):
        assert read(CLEAN.assign(by=["a;b", "b", "b;c", "a"] * 100)).shape[1] == 7
    with pytest.warns(PCAmixWarning, match="Kept whole.*'leg'"):
        assert read(CLEAN.assign(leg=["A|B", "B|A", "A|C", "C|B"] * 100)).shape[1] == 4


def test_keys_that_repeat_and_free_text_are_not_analysed():
    said = [" ".join(RNG.choice(["too", "slow", "kind", "and", "loud"], 7)) for _ in range(200)]
    frame = CLEAN.assign(
        who=[f"S-{at % 100}" for at in range(400)],
        said=said + ["No"] * 200,
        school=[f"S-{at % 40}" for at in range(400)],
    )
    assert analysed(frame) == [*CLEAN, "school"]


@pytest.mark.parametrize(
    "own",
    [
        {
            "Letzte Seite": [2, 4],
            "Start-Sprache": ["de", "en"],
            "Zufallsgeneratorstartwert": [1, 9],
        },
        {"Time taken": [90, 300], "Total approvals": [5, 70], "Status": ["APPROVED", "RETURNED"]},
        {"HITId": ["A", "B"], "WorkTimeInSeconds": [40, 90], "Reward": ["$1", "$2"]},
        {"record_id": [1, 2], "form_complete": [0, 2]},
    ],
)
def test_bookkeeping_is_said_once_and_can_be_kept(own):
    frame = CLEAN.assign(**{name: cells * 200 for name, cells in own.items()})
    with pytest.warns(PCAmixWarning, match="bookkeeping.*tidy=False") as caught:
        assert analysed(read(frame)) == list(CLEAN)
    assert len(caught) == 1
    assert analysed(read(frame, tidy=False)) == list(frame)


def test_bookkeeping_goes_by_its_cells_too():
    frame = CLEAN.assign(record_id=range(400), percent_complete=CLEAN["kg"])
    own = {"Time taken": [90, 300, 41, 77] * 100, "Total approvals": 5, "Status": "APPROVED"}
    with quietly():
        assert "percent_complete" in analysed(read(frame))
        frame = read(CLEAN.assign(**own))
    assert analysed(frame.rename(columns=str.upper)) == ["TOWN", "YEARS", "KG"]
    with pytest.warns(PCAmixWarning, match="renamed bookkeeping: 'secs'"):
        analysed(frame.rename(columns={"Time taken": "secs"}))
    with pytest.warns(PCAmixWarning, match="no longer hold.*'Status'"):
        assert "Status" in analysed(frame.assign(Status=frame["town"]))


@pytest.mark.parametrize("options", [{"indent": 1}, {"lines": True}])
def test_json_records(options):
    pd.testing.assert_frame_equal(read(CLEAN.to_json(orient="records", **options), "a.json"), CLEAN)


@pytest.mark.parametrize(
    ("kind", "form", "number", "expected"),
    [
        ("sav", "QYR8", 13_797_216_000, pd.Timestamp("2020-01-01")),
        ("sav", "TIME8", 90_000, pd.Timedelta(hours=25)),
        ("dta", "%tq", 241, pd.Timestamp("2020-04-01")),
        ("dta", "%tw", 52 * 61, pd.Timestamp("2021-01-01")),
        ("dta", "%tw", 52 * 60 + 51, pd.Timestamp("2020-12-23")),
        ("dta", "%tw", -1, pd.Timestamp("1959-12-24")),
        ("dta", "%tdDD/NN/CCYY", 21_915, pd.Timestamp("2020-01-01")),
        ("xport", "MONYY7.", 21_915, pd.Timestamp("2020-01-01")),
        ("sav", "F8.2", 3.5, 3.5),
    ],
)
def test_dates_and_durations_go_by_their_format(kind, form, number, expected):
    name, frame = (
        f"a.{kind.replace('xport', 'xpt')}",
        pd.DataFrame({"at": [1.0 * number, np.nan], "n": 1}),
    )
    getattr(pyreadstat, f"write_{kind}")(frame, name, variable_format={"at": form})
    found = read_table(name)["at"]
    assert (found[0], pd.isna(found[1])) == (expected, True)


def test_business_dates_stay_counts_and_are_not_analysed():
    pyreadstat.write_dta(CLEAN.assign(day=range(400)), "a.dta", variable_format={"day": "%tbsp500"})
    with pytest.warns(PCAmixWarning, match="business calendar.*'day'.*dofb"):
        found = read_table("a.dta")
    assert found["day"].tolist() == list(range(400))
    assert analysed(found) == list(CLEAN)


def test_labels_give_missing_values_among_numbers_and_the_order_of_codes():
    ranks = np.arange(400) % 4 + 1
    frame = CLEAN.assign(years=CLEAN["years"].mask(ranks == 1, 998), a=ranks, b=ranks, c=ranks)
    labels = {
        "years": {998: "Don't know"},
        "a": dict(enumerate(["Sinking", "Afloat", "Cruising", "Flying"], 1)),
        "b": dict(enumerate(["Agree", "Disagree", "Neutral", "Don't know"], 1)),
        "c": {1: "Cold", 4: "Hot"},
    }
    pyreadstat.write_sav(
        frame, "a.sav", variable_value_labels=labels, variable_measure={"c": "nominal"}
    )
    with pytest.warns(PCAmixWarning, match="missing values among the numbers of 'years'"):
        found = read_table("a.sav")
    assert found["years"].isna().tolist() == (ranks == 1).tolist()
    assert found.pcamix.types(ordinal=list("abc"))["reason"][-3:].tolist() == [
        "Sinking < Afloat < Cruising < Flying",
        "Disagree < Neutral < Agree",
        "Cold < 2 < 3 < Hot",
    ]


@pytest.mark.parametrize(("ending", "module"), [("bz2", bz2), ("xz", lzma)])
def test_every_stream_of_a_packed_file_counts(ending, module):
    one, two = (module.compress("".join(part).encode()) for part in (LINES[:99], LINES[99:]))
    pd.testing.assert_frame_equal(read(one + bytes(4) + two, f"a.csv.{ending}"), CLEAN)
    for broken in (two[:40] + b"?" + two[41:], two[:-20]):
        with pytest.raises(ValueError, match="cannot be read"):
            read(one + broken, f"a.csv.{ending}")


def test_workbooks_in_zips_escapes_and_bare_formulas():
    CLEAN.assign(town="a_x000D_b", kg=["=1+1", 2] * 200).to_excel("b.xlsx", index=False)
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.write("b.xlsx")
        archive.writestr("c.csv", TEXT)
    with pytest.warns(PCAmixWarning, match="formulas.*no stored value"):
        assert read_table("a.zip", sheet="b.xlsx")["town"][0] == "a\rb"
    with pytest.raises(ValueError, match="and no 'd.csv'"):
        read_table("a.zip", sheet="d.csv")


def test_arff_comments_tabs_escapes_weights_and_dates():
    head = '@relation r\n@attribute a string % why\n@attribute d date "yyyy"\n@data\n'
    with pytest.warns(PCAmixWarning, match="weights='weight'"):
        found = read(head + "'5% \\t'\t2020 % a note\nx,2021,{3}\n", "a.arff")
    assert found.to_dict("list") == {"a": ["5% \t", "x"], "d": ["2020", "2021"], "weight": [1, 3]}
    assert analysed(found) == ["a"]


def test_limits_and_refusals(monkeypatch):
    with pytest.raises(ValueError, match="an R data file.*write.csv"):
        read(gzip.compress(b"X\n\0\0\0\3"), "a.rds")
    assert len(read(f"a,b\n1,{'long ' * 40_000}\n2,x\n")["b"][0]) == 199_999
    with pytest.warns(PCAmixWarning, match="repeated"):
        assert read(",".join("q" * 9) + "\n" + ",".join("1" * 9)).columns[-1] == "q (9)"
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    with pytest.raises(ValueError, match="1,203 cells"):
        read(TEXT)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 2)
    with pytest.raises(ValueError, match="3 columns"):
        read(TEXT)


def test_the_command_ends_quietly_on_a_closed_pipe():
    read(TEXT)
    command = [sys.executable, "-m", "pcamixpy", "a.csv", "--out", "out"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert Path("out/scores.csv").exists()


def test_signs_and_marks_around_numbers():
    frame = read('pay,room\n"$1,200.50",12-\n+30.25,14-\n(4.5),15-\n7.5-,16-\n')
    assert frame["pay"].tolist() == [1200.5, 30.25, -4.5, -7.5]
    assert frame["room"].tolist() == ["12-", "14-", "15-", "16-"]


def test_a_typo_among_a_few_measurements_of_which_some_are_whole():
    doses = ["0.5", "1", "1.5", "2", "2.5"] * 8
    with pytest.warns(PCAmixWarning, match="'two' on line 42"):
        frame = read(pd.DataFrame({"dose": [*doses, "two"], "n": range(41)}))
    np.testing.assert_array_equal(frame["dose"], [*map(float, doses), np.nan])


@pytest.mark.parametrize("title", ["Visits in spring,,\n", "Ward 3,spring,2024\n\n"])
def test_a_title_above_a_table_of_words(title):
    words = pd.DataFrame({name: CLEAN["town"] + name for name in "abc"})
    with pytest.warns(PCAmixWarning, match="1 row above the header"):
        pd.testing.assert_frame_equal(read(title + words.to_csv(index=False)), words)


def test_a_question_that_few_answer_does_not_show_who_stopped():
    boxes = {"by_bus": ["Bus", "", "Bus", ""] * 10, "by_tram": ["", "Tram", "Tram", ""] * 10}
    seldom = {name: [1, 2] + [""] * 38 for name in ("fare", "stop")}
    frame = read(pd.DataFrame({"n": range(40), **boxes, **seldom, "age": range(20, 60)}))
    assert frame["by_bus"].tolist() == [True, False, True, False] * 10


def test_amounts_in_the_range_of_excels_dates_are_suspect_only_under_a_dates_name(recwarn):
    frame = CLEAN.assign(salary=np.arange(30_000, 30_400))
    read(frame)
    assert not recwarn.list
    with pytest.warns(PCAmixWarning, match="serial numbers: 'start_date'"):
        read(frame.rename(columns={"salary": "start_date"}))
