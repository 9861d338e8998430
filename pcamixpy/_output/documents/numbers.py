"""How a journal prints numbers, after the Publication Manual of the APA."""

import enum
import math
from typing import Any

import pandas as pd

# Three decimals cannot tell a smaller p-value from zero.
_SMALLEST_P = 0.001


class Form(enum.Enum):
    """What a column holds. The value is Excel's number format for it."""

    TEXT = "@"
    # Numbers that come as text, and are only aligned as numbers.
    WRITTEN = "General"
    COUNT = "#,##0"
    NUMBER = "#,##0.00"
    # For weights, which are often too small for two decimals.
    FINE = "0.000"
    # A number that cannot pass 1, such as a correlation, has no leading zero.
    BOUNDED = "#.00"
    P_VALUE = '[<0.001]"< .001";[>0.999]"> .999";#.000'
    PERCENT = "0.0%"
    # Degrees of freedom have decimals only where they are not whole.
    FREEDOM = "0.00"


def worded(value: Any, form: Form) -> str:
    """Write a cell. A missing value is blank, and a pair of numbers is an interval."""
    if form in (Form.TEXT, Form.WRITTEN):
        return "" if is_missing(value) else str(value)
    if isinstance(value, tuple):
        if any(is_missing(end) for end in value):
            return ""
        return f"[{worded(value[0], form)}, {worded(value[1], form)}]"
    if is_missing(value):
        return ""
    return _number(float(value), form).replace("-", "−")


def is_missing(value: Any) -> bool:
    """Tell whether a cell is None, NaN or another of pandas' missing values."""
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def is_whole(value: float) -> bool:
    """Tell whether a number would print with nothing but zeros in two decimals."""
    return float(round(value, 2)).is_integer()


def _number(value: float, form: Form) -> str:
    if math.isinf(value):
        return str(value).replace("inf", "∞")
    if form is Form.P_VALUE:
        return _p_value(value)
    if form is Form.PERCENT:
        return f"{_decimals(100 * value, 1)}%"
    if form is Form.BOUNDED:
        return _without_leading_zero(_decimals(value, 2))
    if form is Form.FINE:
        return _decimals(value, 3)
    if form is Form.FREEDOM:
        # A comma would read as the start of the next degrees of freedom.
        return _decimals(value, 0 if is_whole(value) else 2).replace(",", "")
    return _decimals(value, 0 if form is Form.COUNT else 2)


def _p_value(value: float) -> str:
    if value < _SMALLEST_P:
        return "< .001"
    if value > 1 - _SMALLEST_P:
        return "> .999"
    return _without_leading_zero(_decimals(value, 3))


def _decimals(value: float, digits: int) -> str:
    # Adding zero takes the sign off a negative zero.
    return f"{round(value, digits) + 0.0:,.{digits}f}"


def _without_leading_zero(text: str) -> str:
    if text.lstrip("-").startswith("0."):
        return text.replace("0.", ".", 1)
    return text
