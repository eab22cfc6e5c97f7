"""Data frames on their way to the reader. Neither pandas nor polars is imported: a frame brings its own."""

from __future__ import annotations

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from . import _native
from ._numbers import seconds

LIBRARIES = ("pandas", "polars")
# What pandas and polars call a column that had no title in their file.
NO_TITLE = re.compile(r"Unnamed: \d+(_level_\d+)?|__UNNAMED__\d+")


class Column(NamedTuple):
    titles: list[object]
    """One for each row of the header."""
    values: list[object]


def library_of(value: object) -> str | None:
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((package for package in packages if package in LIBRARIES), None)


def clock(duration: timedelta) -> str:
    minutes, rest = divmod(abs(seconds(duration)), 60)
    sign = "-" if duration < timedelta(0) else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}:{rest:09f}"


def spell(value: Any) -> tuple[str, str]:
    """The kind and the text of a value that is no plain text, float or integer."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return "text", ""
    if isinstance(value, bool):
        return "text", str(value).lower()
    if isinstance(value, timedelta):
        return "duration", clock(value)
    if isinstance(value, time):
        return "duration", value.replace(tzinfo=None).isoformat()
    if isinstance(value, datetime):
        return "date", value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, date):
        return "date", value.isoformat()
    if isinstance(value, int | float | Decimal):
        number = Decimal(str(value))
        return ("number", f"{number:f}") if number.is_finite() else ("text", "" if number.is_nan() else "inf")
    if isinstance(value, list | tuple | set):
        return "text", "; ".join(spell(item)[1] for item in value)
    if type(value).__module__ == "numpy":
        # The text of a short float is the decimal that was meant; its `tolist` is not.
        return spell(Decimal(str(value)) if value.dtype.kind == "f" and not value.shape else value.tolist())
    return "text", str(value)


def titles(title: object) -> list[object]:
    levels = list(title) if isinstance(title, tuple) else [title]
    return [None if isinstance(level, str) and NO_TITLE.fullmatch(level) else level for level in levels]


def values_of_pandas(series: Any) -> list[object]:
    is_short_float = str(series.dtype).lower() in ("float16", "float32")
    return list(series.array) if is_short_float else list(series.tolist())


def of_pandas(frame: Any) -> list[Column]:
    """The index is read too, unless it only numbers the rows."""
    columns, above = [], [None] * (frame.columns.nlevels - 1)
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if name not in frame.columns.tolist() and (name is not None or index.dtype.kind not in "iu"):
            columns.append(Column([*above, *titles(name)], values_of_pandas(index)))
    return columns + [Column(titles(title), values_of_pandas(series)) for title, series in frame.items()]


def of_polars(frame: Any) -> list[Column]:
    def values(series: Any) -> list[object]:
        is_short_float = str(series.dtype) in ("Float16", "Float32")
        return list((series.cast(str).cast(float) if is_short_float else series).to_list())

    if not hasattr(frame, "get_columns"):
        frame = frame.collect()
    return [Column(titles(series.name), values(series)) for series in frame.get_columns()]


def of_mapping(name: str, table: Mapping[object, Any]) -> list[Column]:
    """Titles with their columns; or for the demand, products with theirs."""
    are_columns = [hasattr(values, "__iter__") and not isinstance(values, str | Mapping) for values in table.values()]
    if name == "demand" and not any(are_columns):
        return [Column(["product"], list(table)), Column(["demand"], list(table.values()))]
    columns = [Column([title], list(values)) for title, values in table.items()] if all(are_columns) else []
    if len({len(column.values) for column in columns}) != 1:
        raise TypeError(f"{name}: a mapping has a list for each column, all of one length")
    return columns


def native_frame(name: str, table: Any) -> _native.Frame:
    library = library_of(table)
    if library and hasattr(table, "to_frame"):
        table = table.to_frame(table.name or name)
    if library == "pandas":
        columns = of_pandas(table)
    elif library == "polars":
        columns = of_polars(table)
    elif isinstance(table, Mapping):
        columns = of_mapping(name, table)
    else:
        raise TypeError(f"{name} takes a path, a pandas or polars frame, or a mapping, not {type(table).__name__}")
    return _native.Frame(name, columns, spell)
