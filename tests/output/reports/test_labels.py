"""The words for variables on screen."""

import itertools
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pyreadstat
import pytest
from matplotlib.text import Text

import pcamixpy
from pcamixpy._cli import main
from pcamixpy._shared.captions import Captions, distinct, wrap
from tests.support import items

STEM = "Thinking about the last twelve months, how far do you agree that the council"
TAIL = "(please choose the answer that comes closest to your view)"
MIDDLES = ["listens", "does not listen", "is fair", "is not fair", "saves $5 & $6", "wastes <b>"]
LABELS = {f"q{at}": f"{STEM} {middle} {TAIL}" for at, middle in enumerate(MIDDLES)}


def captioned(texts, width=60):
    captions = Captions(tuple(range(len(texts))), dict(enumerate(texts)))
    return captions.of(captions.names, width), captions.stems(captions.names)


def written(ax):
    ax.figure.canvas.draw()
    return " ".join(" ".join(text.get_text() for text in ax.figure.findobj(Text)).split())


def test_each_battery_loses_its_own_stem():
    job = "How satisfied are you with the following aspects of your job:"
    town = "How satisfied are you with the following services in your town:"
    texts = [f"Q{n}. {job} the {one}" for n, one in enumerate(["pay", "hours", "safety"], 1)]
    texts += [f"{town} {one}" for one in ("buses", "parks", "the safety")] + ["Age in years"]
    short, stems = captioned(texts)
    assert short[:2] == ["Q1. the pay¹", "Q2. the hours¹"]
    assert short[4:] == ["parks²", "the safety²", "Age in years"]
    assert stems == [f"¹ {job} …", f"² {town} …"]


def test_a_shared_tail_alone_is_taken_off_and_short_names_stay():
    assert captioned([f"{one} {TAIL}" for one in MIDDLES[:3]]) == (
        ["listens¹", "does not listen¹", "is fair¹"],
        [f"¹ … {TAIL}"],
    )
    short = [f"Confidence in the {one}" for one in ("press", "banks", "army", "courts", "church")]
    assert captioned(short) == (short, [])
    pair = [
        f"Does caring cause trouble in your dealings with your own {n}?" for n in ("kin", "boss")
    ]
    assert captioned(pair, 88) == (pair, [])


def test_no_two_labels_are_the_same():
    assert captioned(["Trust", "Trust", "Age"])[0] == ["Trust [0]", "Trust [1]", "Age"]
    assert distinct(list(LABELS.values())[:2], 30) == ["… listens …", "… does not listen …"]
    assert distinct([1, "1"]) == ["1", "1 (2)"]


def test_lines_break_between_words():
    assert wrap("conscientiousness at work", 11) == "conscientiousness\nat work"
    assert wrap("trust_in_parliament=Strongly agree", 20) == "trust_in_parliament\n=Strongly agree"
    assert wrap("a=b and then some more words", 16) == "a=b and then\nsome more words"


@pytest.mark.parametrize(
    "draw",
    [
        lambda result: result.plot.loadings(),
        lambda result: result.plot.loadings(values="pattern", ax=plt.subplots(1, 2)[1][1]),
        lambda result: result.plot.contributions(),
        lambda result: result.plot.correlations(),
        lambda result: result.plot.biplot(),
        lambda result: result.scales().plot(),
        lambda result: result.cluster(2).plot.profiles(),
    ],
)
@pytest.mark.filterwarnings("ignore::pcamixpy.PCAmixWarning")
def test_plots_show_the_words_and_their_stem_once(draw):
    text = written(draw(items().pcamix.fit(labels=LABELS)))
    assert [middle for middle in MIDDLES if f"{middle}¹" not in text] == []
    assert text.count(f"¹ {STEM} … {TAIL}") == 1


def test_labels_are_saved_and_tables_keep_the_names():
    frame = items().assign(g=lambda own: own["q0"] > 0)
    result = frame.pcamix.fit(labels=LABELS | {"g": "Votes"}, supplementary="g")
    result.save("result.json")
    spent = pcamixpy.from_chunks(iter([frame]))
    spent.fit()
    chunks = spent.fit(labels=LABELS)
    for one in (result, pcamixpy.load("result.json"), result.rotate(), chunks):
        assert "does not listen¹" in " ".join(one.summary().split())
        assert list(one.loadings.index[:6]) == list(LABELS)
    assert "wastes &lt;b&gt;¹" in result._repr_html_()
    assert result.plot(hue="g").get_legend().get_title().get_text() == "Votes"


def test_true_takes_the_wording_of_the_file(capsys):
    pyreadstat.write_sav(items(), "wave.sav", column_labels=LABELS)
    frame = pcamixpy.read_table("wave.sav").drop(columns="q5")
    assert "listens¹" in frame.pcamix.fit(labels=True).summary()
    assert "listens" not in frame.pcamix.fit().summary()
    assert main(["wave.sav", "--labels", "--report", "page.html"]) == 0
    assert "listens¹" in capsys.readouterr().out
    assert "saves $5 &amp; $6¹" in Path("page.html").read_text("utf-8")
    with pytest.warns(pcamixpy.PCAmixWarning, match="found no wording"):
        items().pcamix.fit(labels=True)


def test_a_codebook_may_be_wider_than_the_table_but_a_typo_is_refused():
    frame = items().rename(columns={"q0": "income"})
    assert (
        "Pay" in frame.pcamix.fit(labels=pd.Series({"q1": "Pay", "q2": None, "z": "Z"})).summary()
    )
    for labels, message in [
        ({"q1": "Pay", "incom": "Income"}, "Did you mean 'income'"),
        ({"z": "Z"}, "labels names 'z'"),
        ({"q1": 3}, "gives 3 to 'q1'"),
        (["q1"], "must be True, or map"),
    ]:
        with pytest.raises(ValueError, match=message):
            frame.pcamix.fit(labels=labels)


@pytest.mark.parametrize("lead", ["In the last two weeks, how", "During the last two weeks how"])
def test_a_stem_does_not_cut_a_sentence(lead):
    ends = ["much are you bothered by noise", "often do you sleep badly", "well do you eat"]
    short, _ = captioned([f"{lead} {end}?" for end in [*ends, "far can you walk"]])
    assert short[0] == "how much are you bothered by noise¹"


def test_tables_on_screen_show_the_labels():
    frame = items()
    options = {"labels": {"q0": "I sleep well"}}
    result = frame.pcamix.fit(1, **options)
    for shown in (result.component_matrix(), result.describe(), result.scales()):
        assert "I sleep well" in repr(shown)
        assert "I sleep well" in shown._repr_html_()
    assert "I sleep well" in repr(frame.iloc[:, :3].pcamix.adequacy(**options))
    assert "q0" in result.component_matrix().index


def test_labels_do_not_overprint_in_a_journal_s_column():
    frame = items(count=22)
    labels = {
        name: f"{k} {MIDDLES[k % 6]} when the {k}th working day is over"
        for k, name in enumerate(frame)
    }
    ax = frame.pcamix.fit(labels=labels).plot.loadings(figsize=(3.5, 5))
    ax.figure.canvas.draw()
    boxes = [label.get_window_extent() for label in ax.get_yticklabels()]
    assert len(boxes) == 22
    assert not any(upper.overlaps(lower) for upper, lower in itertools.pairwise(boxes))
