"""The dates and durations of SPSS, Stata and SAS, which only their format tells from numbers."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class _Format(NamedTuple):
    """A pattern of whole formats, the day that they count from, and the length of their unit."""

    pattern: str
    origin: np.datetime64 | None  # None for a duration
    unit: np.timedelta64


_SPSS_ORIGIN = np.datetime64("1582-10-14")
_SAS_ORIGIN = np.datetime64("1960-01-01")  # Stata's too
_SECOND = np.timedelta64(1, "s")
_DAY = np.timedelta64(1, "D")
# Stata's weeks start again on each 1 January, and the last takes the days that are left over.
_WEEKS_A_YEAR = 52

# A user of SAS may call a format DAYSFMT, so each of its own is named in full, up to the width.
_WIDTH = r"\d*\.?\d*"
_SAS_MOMENTS = (
    r"DATETIME|DATEAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|MDYAMPM|NLDATM\w*|EURDFDT"
    r"|([BE]|IS)8601(D[NTXZ]|LX)"
)
_SAS_DURATIONS = r"TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|NLTIM(E|AP)|([BE]|IS)8601(T[MXZ]|LZ)"
_SAS_DAYS = (
    r"DATE|DAY|DOWNAME|JUL(DAY|IAN)|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|(MMYY|YYMM|YYQR?)[CDNPS]?"
    r"|MON(NAME|TH|YY)|QTRR?|WEEK(DATE|DATX|DAY)|(YY)?WEEK[UVW]|WORDDAT[EX]|YEAR|YYMON|YYQZ"
    r"|NENGO|MINGUO|NLDATE\w*|EURDF(D[DEN]|DWN|M[NY]|W[DK]X)|([BE]|IS)8601DA"
)
_FORMATS = {
    "spss": [
        _Format(f"([AEJS]?DATE|DATETIME|QYR|MOYR|WKYR|YMDHMS){_WIDTH}", _SPSS_ORIGIN, _SECOND),
        _Format(f"[DM]?TIME{_WIDTH}", None, _SECOND),
    ],
    "stata": [
        _Format("%-?t[cC].*", _SAS_ORIGIN, np.timedelta64(1, "ms")),
        _Format("%-?t?d.*", _SAS_ORIGIN, _DAY),
        _Format("%-?tw.*", _SAS_ORIGIN, np.timedelta64(1, "W")),
        _Format("%-?tm.*", _SAS_ORIGIN, np.timedelta64(1, "M")),
        _Format("%-?tq.*", _SAS_ORIGIN, np.timedelta64(3, "M")),
        _Format("%-?th.*", _SAS_ORIGIN, np.timedelta64(6, "M")),
    ],
    "sas": [
        _Format(f"({_SAS_MOMENTS}){_WIDTH}", _SAS_ORIGIN, _SECOND),
        _Format(f"({_SAS_DURATIONS}){_WIDTH}", None, _SECOND),
        _Format(f"({_SAS_DAYS}){_WIDTH}", _SAS_ORIGIN, _DAY),
    ],
}
_FIRST_DAY, _LAST_DAY = np.array(["0001-01-01", "9999-12-31"], dtype="datetime64[ms]")
# Both lie past any date, and keep the arithmetic from overflowing.
_MAX_PERIODS, _MAX_MILLISECONDS = 1e6, 1e15


def is_business_date(program: str, form: str) -> bool:
    """Tell whether a format counts the days of a calendar that Stata keeps in another file."""
    return program == "stata" and re.match("%-?tb", form) is not None


def as_time(column: "pd.Series[Any]", program: str, form: str) -> "pd.Series[Any] | None":
    """Convert a column if its format is one of time. None if a date is then impossible."""
    matches = [known for known in _FORMATS[program] if re.fullmatch(known.pattern, form)]
    if not matches or column.dtype.kind not in "iuf":
        return column
    times = _times(np.nan_to_num(column.to_numpy(float)), matches[0])
    if times is None:
        return None
    return pd.Series(times, column.index).mask(column.isna())


def _times(counts: Any, form: _Format) -> Any:
    """Turn counts of a format's unit into dates or durations. None if one is impossible."""
    if np.datetime_data(form.unit.dtype)[0] in ("W", "M"):
        if (np.abs(counts) > _MAX_PERIODS).any():
            return None
        dates = _first_days(np.floor(counts).astype(np.int64), form.unit).astype("datetime64[ms]")
    else:
        per_unit = form.unit / np.timedelta64(1, "ms")
        if (np.abs(counts) > _MAX_MILLISECONDS / per_unit).any():
            return None
        durations = np.round(counts * per_unit).astype(np.int64).astype("timedelta64[ms]")
        if form.origin is None:
            return durations
        dates = form.origin + durations
    if ((dates < _FIRST_DAY) | (dates > _LAST_DAY)).any():
        return None
    return dates


def _first_days(periods: Any, unit: np.timedelta64) -> Any:
    """Give the first day of some of Stata's weeks, months, quarters or half-years."""
    if np.datetime_data(unit.dtype)[0] == "M":
        return _SAS_ORIGIN.astype("datetime64[M]") + periods * unit
    years, weeks = np.divmod(periods, _WEEKS_A_YEAR)
    new_years = _SAS_ORIGIN.astype("datetime64[Y]") + years.astype("timedelta64[Y]")
    return new_years.astype("datetime64[D]") + weeks * unit
