"""JSON that is, or is not, a list of records."""

import pytest

from pcamixpy._files.formats.records import read_json


def test_one_record_may_hold_records_if_it_is_a_line():
    content = b'{"wave": 1, "rows": [{"x": 1}, {"x": 2}]}'
    assert read_json(content, by_lines=False).to_dict("list") == {"x": [1, 2]}
    assert read_json(content, by_lines=True)["wave"].tolist() == [1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"[]", "not a list of records"),
        (b'[{"x": 1}, 2]', "not a list of records"),
        (b'{"x": [1, 2], "y": [3, 4]}', "not a list of records"),
        (b'{\n"x": 1,\n"y": }', "line 3"),
    ],
)
def test_anything_else_is_refused(content, message):
    with pytest.raises(ValueError, match=message):
        read_json(content, by_lines=False)
