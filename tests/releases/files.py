"""Small files in every format that can be written here, each made from its name as the seed.

`FILES` maps a file's name to a function that writes it, and returns any options of `read_table`.
"""

import bz2
import datetime
import gzip
import itertools
import json
import lzma
import random
import zipfile
from functools import partial

import pandas as pd
import pyreadstat

# A reader may judge a file by its first few hundred rows, and treat the rest in another way.
LENGTHS = {"short": 40, "long": 300}
AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
REGIONS = ["north", "south", "east", "west"]
CITIES = ["Orléans", "Besançon", "Nîmes", "Sète", "Le Havre"]
FIRST_VISIT = datetime.date(2020, 1, 1)

FILES = {}


def _add(words, ending, write, *arguments):
    name = "-".join(word for word in words if word) + ending
    FILES[name] = partial(write, *arguments)


def _draws(path):
    """Give a function that draws one of some values. Python never changes `random()`'s stream."""
    generator = random.Random(path.name)
    return lambda values: values[int(generator.random() * len(values))]


def _people(path, length, missing=False):
    """Make columns of Python values. With `missing`, a cell in ten is None, except in `age`."""
    draw = _draws(path)
    choices = {
        "age": range(18, 90),
        "height": [tenths / 10 for tenths in range(1500, 2000)],
        "change": [hundredths / 100 for hundredths in range(-500, 500)],
        "likes": range(1, 6),
        "city": CITIES,
        "trust": AGREE,
        "zip": ["01234", "07500", "69001"],
        "visit": [FIRST_VISIT + datetime.timedelta(days) for days in range(900)],
    }
    columns = {}
    for name, values in choices.items():
        columns[name] = [draw(values) for _ in range(LENGTHS[length])]
        if missing and name != "age":
            for row in range(draw(range(10)), LENGTHS[length], 10):
                columns[name][row] = None
    return columns


# Delimited text

DIALECTS = {
    "comma.csv": {},
    "numbers.csv": {"columns": ["height", "change"]},
    "semicolon.csv": {"sep": ";", "decimal": ","},
    "tab.tsv": {"sep": "\t"},
    "bar.txt": {"sep": "|"},
    "quoted.csv": {"quote": '"'},
    "windows.csv": {"newline": "\r\n", "encoding": "utf-8-sig"},
    "utf16.txt": {"sep": "\t", "newline": "\r\n", "encoding": "utf-16"},
}
# How a missing value is written. "coded" needs na_values=, and "absent" also has a whole row of
# missing values.
MARKERS = {"full": "", "blank": "", "na": "NA", "coded": "-99.0", "absent": "NA"}
PACKERS = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}


def _rows(columns, marker="", decimal="."):
    def spelt(cell):
        if cell is None:
            return marker
        return str(cell).replace(".", decimal)

    body = zip(*columns.values(), strict=True)
    return [list(columns), *([spelt(cell) for cell in row] for row in body)]


def _text(rows, sep=",", quote="", padding="", newline="\n", encoding="utf-8"):
    lines = (sep.join(f"{quote}{padding}{cell}{quote}" for cell in row) for row in rows)
    return "".join(line + newline for line in lines).encode(encoding)


def _write_delimited(dialect, length, missing, padded, path):
    style = dict(DIALECTS[dialect])
    people = _people(path, length, missing != "full")
    columns = {name: people[name] for name in style.pop("columns", people)}
    rows = _rows(columns, MARKERS[missing], style.pop("decimal", "."))
    if missing == "absent":
        rows[-5] = ["NA"] * len(columns)
    path.write_bytes(_text(rows, padding=" " if padded else "", **style))
    return {"na_values": [MARKERS[missing]]} if missing == "coded" else {}


def _write_packed(length, path):
    content = _text(_rows(_people(path, length, missing=True)))
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("people.csv", content)
    else:
        path.write_bytes(PACKERS[path.suffix](content))


for dialect, length, missing, padded in itertools.product(
    DIALECTS, LENGTHS, MARKERS, ["", "padded"]
):
    _add([length, missing, padded, dialect], "", _write_delimited, dialect, length, missing, padded)
for length, ending in itertools.product(LENGTHS, [*PACKERS, ".zip"]):
    _add([length, "packed.csv"], ending, _write_packed, length)


# Untidy tables. Each habit edits the rows in place, and returns any options of read_table.


def _with_column(name, values):
    def habit(rows, draw):
        rows[0].append(name)
        for row in rows[1:]:
            row.append(draw(values))

    return habit


def _title(rows, draw):
    rows[:0] = [["Visits in spring"], []]


def _skiprows(rows, draw):
    _title(rows, draw)
    return {"skiprows": 2}


def _no_header(rows, draw):
    del rows[0]
    return {"header": False}


def _units(rows, draw):
    rows.insert(1, ["years", "cm", "kg", "points", "", "", "", ""])


def _total(rows, draw):
    rows.append(["Total", "7000.5", "12.25", "120", "", "", "", ""])


def _empty_row(rows, draw):
    rows.insert(len(rows) - 5, [""] * len(rows[0]))


def _late_word(rows, draw):
    rows[-3][1] = "refused"


def _late_decimal(rows, draw):
    rows[-3][0] = "41.5"


def _same_names(rows, draw):
    rows[0][2] = rows[0][1]


def _ticks(rows, draw):
    for option in ("Bus", "Tram", "Bike"):
        _with_column(f"travel_{option}", [option, ""])(rows, draw)


def _qualtrics(rows, draw):
    _with_column("Duration (in seconds)", [str(seconds) for seconds in range(60, 900)])(rows, draw)
    _with_column("ResponseId", [f"R_{number}" for number in range(10**4, 10**5, 7)])(rows, draw)
    questions = [f"What is your {name}?" for name in rows[0]]
    imports = [json.dumps({"ImportId": f"QID{number}"}) for number in range(len(rows[0]))]
    rows[1:1] = [questions, imports]


HABITS = {
    "title": _title,
    "skiprows": _skiprows,
    "headless": _no_header,
    "units": _units,
    "total": _total,
    "emptyrow": _empty_row,
    "word": _late_word,
    "decimal": _late_decimal,
    "twins": _same_names,
    "ticks": _ticks,
    "qualtrics": _qualtrics,
    "money": _with_column("pay", [f"${dollars:,}.50" for dollars in range(900, 4000, 7)]),
    "percent": _with_column("share", [f"{percent}%" for percent in range(100)]),
    "exponent": _with_column("dose", [f"{digit}.5e-3" for digit in range(1, 10)]),
    "namibia": _with_column("country", ["NA", "FR", "DE", "ZA"]),
    "none": _with_column("pain", ["None", "Mild", "Severe"]),
    "truth": _with_column("smokes", ["TRUE", "FALSE"]),
    "marks": _with_column("score", [*map(str, range(30)), "?", ".", "N/A"]),
    "several": _with_column("travel", ["Bus", "Tram", "Bike", "Bus;Tram", "Tram;Bike", "Bus;Bike"]),
    "remarks": _with_column("remark", ["fine", 'a "good" day', "late, again", "two\nlines"]),
}


def _write_untidy(habit, length, path):
    rows = _rows(_people(path, length))
    options = HABITS[habit](rows, _draws(path))
    quoted = [[_quoted_if_needed(cell) for cell in row] for row in rows]
    path.write_bytes(_text(quoted))
    return options


def _quoted_if_needed(cell):
    if any(character in cell for character in ',"\n'):
        return '"{}"'.format(cell.replace('"', '""'))
    return cell


def _write_code_page(length, path):
    path.write_bytes(_text(_rows(_people(path, length)), encoding="cp1252"))
    return {"encoding": "cp1252"}


def _write_aligned(length, path):
    columns = _people(path, length)
    rows = _rows({name: columns[name] for name in ("age", "height", "change", "likes")})
    path.write_bytes(_text([[cell.rjust(8) for cell in row] for row in rows], sep=""))


for length in LENGTHS:
    for habit in HABITS:
        _add([length, habit], ".csv", _write_untidy, habit, length)
    _add([length, "cp1252"], ".csv", _write_code_page, length)
    _add([length, "aligned"], ".txt", _write_aligned, length)


# Formats whose cells have types


def _frame(columns):
    frame = pd.DataFrame(columns)
    frame["visit"] = pd.to_datetime(frame["visit"])
    return frame


def _write_workbook(length, missing, layout, path):
    frame = _frame(_people(path, length, missing))
    if layout == "padded":
        frame["city"] = " " + frame["city"] + " "
    with pd.ExcelWriter(path) as book:
        if layout == "title":
            title = pd.DataFrame(columns=["Visits in spring"])
            title.to_excel(book, sheet_name="People", index=False)
        first_row = 2 if layout == "title" else 0
        frame.to_excel(book, sheet_name="People", index=False, startrow=first_row)
        if layout in ("first", "second"):
            frame.iloc[:30, :4].to_excel(book, sheet_name="Pilot", index=False)
    return {"sheet": "Pilot"} if layout == "second" else {}


def _write_columnar(length, missing, typed, path):
    frame = _frame(_people(path, length, missing))
    if typed:
        frame["trust"] = pd.Categorical(frame["trust"], AGREE, ordered=True)
        frame["city"] = pd.Categorical(frame["city"], CITIES)
        frame["likes"] = frame["likes"].astype("Int8")
        frame["old"] = frame["age"] > 65
    if path.suffix == ".parquet":
        frame.to_parquet(path)
    else:
        frame.to_feather(path)


def _write_json(length, missing, nested, path):
    columns = _people(path, length, missing)
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    if nested:
        for record in records:
            record["home"] = {"city": record.pop("city"), "zip": record.pop("zip")}
    if path.suffix == ".json":
        path.write_text(json.dumps(records, default=str))
    else:
        path.write_text("\n".join(json.dumps(record, default=str) for record in records))


def _write_arff(length, missing, path):
    columns = _people(path, length, missing)
    del columns["city"], columns["trust"], columns["visit"]
    lines = ["@relation people"]
    lines += [f"@attribute {name} numeric" for name in columns if name != "zip"]
    lines += ["@attribute zip {69001,01234,07500}", "@data"]
    lines += [",".join(row) for row in _rows(columns, "?")[1:]]
    path.write_text("\n".join(lines))


for length, missing in itertools.product(LENGTHS, ["", "gaps"]):
    for layout in ("", "padded", "title", "first", "second"):
        if length == "short" or layout in ("", "title"):  # Long workbooks are slow to write.
            _add([length, missing, layout], ".xlsx", _write_workbook, length, missing, layout)
    if length == "short":
        _add([length, missing], ".ods", _write_workbook, length, missing, "")
    for typed, ending in itertools.product(["", "typed"], [".parquet", ".feather"]):
        _add([length, missing, typed], ending, _write_columnar, length, missing, typed)
    for nested, ending in itertools.product(["", "nested"], [".json", ".jsonl"]):
        _add([length, missing, nested], ending, _write_json, length, missing, nested)
    _add([length, missing], ".arff", _write_arff, length, missing)


# SPSS, Stata and SAS

VALUE_LABELS = {
    "": {},
    "ends": {"likes": {1: "Not like me", 5: "Just like me"}},
    "labels": {"likes": dict(enumerate(AGREE, 1)), "region": dict(enumerate(REGIONS, 1))},
    "refusals": {"likes": dict(enumerate(AGREE, 1)) | {9: "Don't know"}, "age": {999: "Refused"}},
}
QUESTIONS = {"age": "How old are you?", "likes": "I like my work"}
# The last two are a user's own formats, whose names only start like those of dates.
SAS_FORMATS = {
    "": {},
    "dates": {"visit": "DATE9."},
    "formats": {"likes": "DAYSFMT.", "region": "YEARGRP."},
}


def _coded_frame(path, length, missing, labels=""):
    """Make a table of codes, in which `visit` counts days from 1960 as Stata and SAS do."""
    columns = _people(path, length, missing)
    frame = pd.DataFrame(columns)[["age", "height", "likes"]].astype(float)
    draw = _draws(path)
    frame["region"] = [float(draw(range(1, 5))) for _ in frame.index]
    frame["zip"] = pd.Series([code or "" for code in columns["zip"]], dtype=object)
    frame["visit"] = (_frame(columns)["visit"] - pd.Timestamp("1960-01-01")).dt.days.astype(float)
    if labels == "refusals":
        frame.loc[3::13, "likes"] = 9
        frame.loc[5::17, "age"] = 999
    return frame


def _write_spss(length, missing, labels, declared, path):
    frame = _coded_frame(path, length, missing, labels)
    frame["visit"] = (frame["visit"] + 137_775) * 86_400  # SPSS counts seconds from 1582.
    about = {"column_labels": QUESTIONS, "variable_format": {"visit": "DATE11"}}
    if path.suffix == ".por":
        pyreadstat.write_por(frame.drop(columns="height"), str(path), **about)
        return
    if declared:
        about["missing_ranges"] = {"likes": [9], "age": [999]}
        about["variable_measure"] = {"likes": "ordinal", "region": "nominal", "age": "scale"}
    about["variable_value_labels"] = VALUE_LABELS[labels]
    pyreadstat.write_sav(frame, str(path), compress=path.suffix == ".zsav", **about)


def _write_stata(length, missing, labels, storage, path):
    frame = _coded_frame(path, length, missing, labels)
    if storage == "integers":
        frame = frame.astype({"age": "Int16", "likes": "Int8", "region": "Int8", "visit": "Int32"})
    frame.to_stata(
        path, write_index=False, value_labels=VALUE_LABELS[labels], variable_labels=QUESTIONS
    )
    # pandas writes dates as doubles only. To date whole numbers too, swap the display format.
    content = path.read_bytes()
    shown_as = b"%12.0g" if storage == "integers" else b"%10.0g"
    before, _, after = content.rpartition(shown_as)
    path.write_bytes(before + b"%td\0\0\0" + after)


def _write_sas(length, missing, formats, path):
    frame = _coded_frame(path, length, missing)
    about = {"column_labels": QUESTIONS, "variable_format": SAS_FORMATS[formats]}
    pyreadstat.write_xport(frame, str(path), **about)


for length, missing in itertools.product(LENGTHS, ["", "gaps"]):
    for labels in VALUE_LABELS:
        _add([length, missing, labels], ".sav", _write_spss, length, missing, labels, False)
        for storage in ("doubles", "integers"):
            _add(
                [length, missing, labels, storage],
                ".dta",
                _write_stata,
                length,
                missing,
                labels,
                storage,
            )
    _add([length, missing, "declared"], ".sav", _write_spss, length, missing, "refusals", True)
    _add([length, missing, "labels"], ".zsav", _write_spss, length, missing, "labels", False)
    _add([length, missing], ".por", _write_spss, length, missing, "", False)
    for formats in SAS_FORMATS:
        _add([length, missing, formats], ".xpt", _write_sas, length, missing, formats)
