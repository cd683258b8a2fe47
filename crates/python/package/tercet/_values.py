"""What stands for a value that JSON lacks. pandas and NumPy are never imported."""

import dataclasses
import datetime
import math
from collections.abc import Mapping, Set
from decimal import Decimal
from enum import Enum
from typing import Any
from uuid import UUID

ABSENT = math.nan


def plain(value: Any) -> object:
    kind = type(value).__name__
    if kind in ("NAType", "NaTType"):
        return ABSENT
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, Decimal):
        return _number(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, tuple | Set):
        return value._asdict() if hasattr(value, "_asdict") else list(value)
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, UUID):
        return str(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if kind == "Series":
        return value.to_dict()
    if type(value).__module__ == "numpy" and kind != "timedelta64":
        return _from_numpy(value)
    raise TypeError(f"a record cannot hold a value of the type {kind}")


def _number(value: Decimal) -> float:
    """As its text would be read: `3` is whole, and `3.0` is not."""
    if value.is_nan():
        return ABSENT
    return int(value) if value.as_tuple().exponent == 0 else float(value)


def _from_numpy(value: Any) -> object:
    if value.shape != ():
        return list(value)
    if value.dtype.kind == "M":
        return ABSENT if str(value) == "NaT" else str(value)
    # By way of text, a float32 of 0.1 stays 0.1.
    return float(str(value)) if value.dtype.kind == "f" else value.item()
