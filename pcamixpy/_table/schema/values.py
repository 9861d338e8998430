"""Column names and levels in JSON, so that they come back equal and of the same type.

Text, integers, booleans and None stand for themselves. Anything else is `{type: content}`.
"""

import datetime as dt
import uuid
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._shared.typing import Floats

from .variable import Added


def encode_value(value: Any) -> Any:
    """Turn a name or a level into JSON's types."""
    value = _without_numpy(value)
    match value:
        case None | bool() | int() | str():
            return value
        case float():
            return {"float": repr(value)}
        case Added():
            return {"added": value.name}
        case tuple():
            return {"tuple": [encode_value(item) for item in value]}
        case frozenset():
            return {"frozenset": [encode_value(item) for item in value]}
        case bytes():
            return {"bytes": value.hex()}
        case Decimal() | Fraction() | uuid.UUID():
            return {type(value).__name__.lower(): str(value)}
    return _encode_time(value)


def _without_numpy(value: Any) -> Any:
    if isinstance(value, np.datetime64):
        return pd.Timestamp(value)
    if isinstance(value, np.timedelta64):
        return pd.Timedelta(value)
    return value.item() if isinstance(value, np.generic) else value


def _encode_time(value: Any) -> Any:
    """Encode a date, a span of time or an interval, and refuse any other type."""
    match value:
        case pd.Timestamp():
            return {"timestamp": [value.isoformat(), _zone(value), value.unit]}
        case dt.datetime():
            return {"datetime": value.isoformat()}
        case dt.date():
            return {"date": value.isoformat()}
        case dt.time():
            return {"time": value.isoformat()}
        case pd.Timedelta():
            return {"duration": value.isoformat()}
        case dt.timedelta():
            return {"timedelta": [value.days, value.seconds, value.microseconds]}
        case pd.Period():
            return {"period": [value.ordinal, value.freqstr]}
        case pd.Interval():
            return {"interval": [encode_value(value.left), encode_value(value.right), value.closed]}
    raise ValueError(
        f"Cannot save the name or level {value!r}, of type {type(value).__name__}. "
        "Convert its column to text before the fit, or pickle the result."
    )


def decode_value(record: Any) -> Any:
    """Undo `encode_value`."""
    if isinstance(record, list):
        raise ValueError("a list stands where a name or a level belongs")
    if not isinstance(record, dict):
        return record
    ((kind, content),) = record.items()
    return _DECODERS[kind](content)


def _zone(value: pd.Timestamp) -> str | None:
    """Name a time zone; a fixed offset is already in the ISO text."""
    return getattr(value.tzinfo, "key", None) or getattr(value.tzinfo, "zone", None)


def _timestamp(content: list[Any]) -> Any:
    text, zone, unit = content
    value = pd.Timestamp(text).as_unit(unit)
    return value.tz_convert(zone) if zone else value


_DECODERS: dict[str, Any] = {
    "float": float,
    "added": Added.__getitem__,
    "tuple": lambda items: tuple(map(decode_value, items)),
    "frozenset": lambda items: frozenset(map(decode_value, items)),
    "bytes": bytes.fromhex,
    "decimal": Decimal,
    "fraction": Fraction,
    "uuid": uuid.UUID,
    "timestamp": _timestamp,
    "datetime": dt.datetime.fromisoformat,
    "date": dt.date.fromisoformat,
    "time": dt.time.fromisoformat,
    "duration": pd.Timedelta,
    "timedelta": lambda content: dt.timedelta(*content),
    "period": lambda content: pd.Period(ordinal=content[0], freq=content[1]),
    "interval": lambda content: pd.Interval(*map(decode_value, content)),
}


def decode_positive(value: Any) -> float:
    """Read a number that must be positive."""
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{value} stands where a positive number belongs")
    return float(value)


def decode_array(values: Any, *shape: int) -> Floats:
    """Read finite numbers of a known shape."""
    array = np.array(values, dtype=float).reshape(shape)
    if not np.isfinite(array).all():
        raise ValueError("a number is not finite")
    return array


def decode_count(value: Any) -> int:
    """Read a whole number that is not negative."""
    if type(value) not in (int, float) or value < 0 or value % 1:
        raise ValueError(f"{value!r} stands where a count belongs")
    return int(value)


def decode_flag(value: Any) -> bool:
    """Read true or false."""
    if not isinstance(value, bool):
        raise ValueError(f"{value!r} stands where true or false belongs")
    return value


def decode_text(value: Any) -> str:
    """Read a piece of text."""
    if not isinstance(value, str):
        raise ValueError(f"{value!r} stands where text belongs")
    return value


def decode_choice(value: Any, allowed: Collection[Any]) -> Any:
    """Read one of some words."""
    if value not in allowed:
        raise ValueError(f"{value!r} is not one of {list(allowed)}")
    return value
