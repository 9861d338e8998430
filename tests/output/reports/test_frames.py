"""A result's own tables on screen."""

from pcamixpy._output.reports.frames import three_digits


def test_three_decimals_or_three_digits():
    assert list(map(three_digits, [0, 0.000123, 0.5, 123.456, 12345.6])) == [
        "0.000",
        "0.000123",
        "0.500",
        "123",
        "12,346",
    ]
