"""Tick boxes, and the rows that skipped them."""

from tests.files.reading import read_lines


def test_a_row_with_no_tick_is_a_no_unless_it_stopped_there():
    lines = ["age,m_1,m_2,m_3_TEXT,next", *["30,x,,,1", "31,,x,walk,2"] * 3, "32,,,,3", "33,,,,"]
    frame, _ = read_lines(lines)
    assert frame["m_1"].astype(object).fillna("-").tolist() == [True, False] * 3 + [False, "-"]
    assert frame["m_3_TEXT"].dropna().tolist() == ["walk"] * 3


def test_a_column_that_holds_its_own_option_is_a_box():
    frame, _ = read_lines(["age,Takes the bus,country", *["30,Bus,UK", "31,,"] * 3])
    assert frame.iloc[:2, 1:].astype(object).fillna("-").to_numpy().tolist() == [
        [True, "UK"],
        [False, "-"],
    ]
