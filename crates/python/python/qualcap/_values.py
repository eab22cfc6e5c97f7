"""A value of a frame, or a name in a keyword, as the reader would find it in a workbook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from ._numbers import seconds
from .errors import UsageError

# The reader parts the names in a cell at these.
SEPARATORS = (",", ";", "|", "\n", " or ")


def clock(duration: Decimal) -> str:
    """From seconds."""
    minutes, rest = divmod(abs(duration), 60)
    return f"{'-' if duration < 0 else ''}{minutes // 60:f}:{minutes % 60:02f}:{rest:012.9f}"


def of_numpy(value: Any) -> tuple[str, str]:
    if value.dtype.kind == "m":
        return "duration", clock(Decimal(int(value.astype("m8[ns]").astype("i8"))).scaleb(-9))
    if value.dtype.kind == "M":
        return spell(value.astype("M8[us]").item())
    # The text of a short float is the decimal that was meant; its `item` is not.
    return spell(Decimal(str(value)) if value.dtype.kind == "f" else value.item())


def of_several(values: Iterable[object]) -> str:
    names = [as_name(value) for value in values]
    if isinstance(values, Mapping) or any(separator in name for name in names for separator in SEPARATORS):
        raise UsageError(
            f"a cell holds {values!r}, which cannot be read as a list of names; give each a row of its own"
        )
    return "; ".join(names)


def spell(value: Any) -> tuple[str, str]:
    """Its kind and its text."""
    if isinstance(value, str | bytes):
        return "text", value.decode(errors="replace") if isinstance(value, bytes) else value
    if isinstance(value, Iterable):
        return "text", of_several(value)
    if value is None or str(value) in ("<NA>", "NaT"):
        return "text", ""
    if type(value).__module__ == "numpy":
        return of_numpy(value)
    if isinstance(value, bool):
        return "text", str(value).lower()
    if isinstance(value, int | float | Decimal):
        number = Decimal(int(value) if isinstance(value, float) and value.is_integer() else str(value))
        return ("number", f"{number:f}") if number.is_finite() else ("text", "" if number.is_nan() else "inf")
    if isinstance(value, timedelta):
        return "duration", clock(seconds(value))
    if isinstance(value, time):
        return "duration", value.replace(tzinfo=None).isoformat()
    if isinstance(value, datetime):
        return "date", value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, date):
        return "date", value.isoformat()
    if type(value).__name__ == "Period" and value.freqstr != "M":
        return spell(value.start_time)
    return "text", str(value)


def as_name(value: object) -> str:
    """What the reader calls it, so that 101.0 or a date names in a keyword what it named in a frame."""
    return spell(value)[1]
