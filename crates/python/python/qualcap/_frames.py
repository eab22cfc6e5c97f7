"""Data frames on their way to the reader. Neither pandas nor polars is imported: a frame brings its own."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from . import _native
from ._values import spell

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


def is_a(value: object, library: str, kind: str) -> bool:
    return library_of(value) == library and isinstance(value, getattr(sys.modules[library], kind))


def titles(title: object) -> list[object]:
    levels = list(title) if isinstance(title, tuple) else [title]
    return [None if isinstance(level, str) and NO_TITLE.fullmatch(level) else level for level in levels]


def values_of_pandas(series: Any) -> list[object]:
    """Short floats stay short, since Python's own would show digits that nobody meant."""
    dtype = series.dtype.categories.dtype if str(series.dtype) == "category" else series.dtype
    plain = str(getattr(dtype, "numpy_dtype", dtype))
    if plain in ("float16", "float32"):
        return list(series.to_numpy(dtype=plain, na_value=math.nan))
    return list(series.tolist())


def of_pandas(frame: Any) -> list[Column]:
    """The index is read too, unless it only numbers the rows."""
    columns, above = [], [None] * (frame.columns.nlevels - 1)
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        if name not in frame.columns.tolist() and (name is not None or index.dtype.kind not in "iu"):
            columns.append(Column([*above, *titles(name)], values_of_pandas(index)))
    return columns + [Column(titles(title), values_of_pandas(series)) for title, series in frame.items()]


def of_series(name: str, series: Any) -> list[Column]:
    """Its index has the names. As the demand, it is that whatever it is called."""
    if series.index.names == [None] and series.index.tolist() == list(range(len(series))):
        raise TypeError(f"{name}: a series needs an index of names")
    if series.index.names == [None]:
        series = series.rename_axis("machine" if name == "machines" else "product")
    if name != "demand" and series.name is None:
        raise TypeError(f'{name}: a series needs a name that says what it holds, such as "availability"')
    return of_pandas(series.to_frame("demand" if name == "demand" else series.name))


def of_polars(frame: Any) -> list[Column]:
    def values(series: Any) -> list[object]:
        is_short_float = str(series.dtype) in ("Float16", "Float32")
        return list((series.cast(str).cast(float) if is_short_float else series).to_list())

    return [Column(titles(series.name), values(series)) for series in frame.lazy().collect().get_columns()]


def of_mapping(name: str, table: Mapping[object, Any]) -> list[Column]:
    """Titles with their columns; or for the demand, products with theirs."""
    if any(is_a(values, "pandas", "Series") for values in table.values()):
        # Series are matched by their indexes.
        return of_pandas(sys.modules["pandas"].DataFrame(dict(table)))
    are_columns = [isinstance(values, Iterable) and not isinstance(values, str | Mapping) for values in table.values()]
    if name == "demand" and not any(are_columns):
        return [Column(["product"], list(table)), Column(["demand"], list(table.values()))]
    columns = [Column([title], list(values)) for title, values in table.items()] if all(are_columns) else []
    if len({len(column.values) for column in columns}) != 1:
        raise TypeError(f"{name}: a mapping has a list for each column, all of one length")
    return columns


def native_frame(name: str, table: Any) -> _native.Frame:
    if is_a(table, "pandas", "DataFrame"):
        columns = of_pandas(table)
    elif is_a(table, "pandas", "Series"):
        columns = of_series(name, table)
    elif is_a(table, "polars", "DataFrame") or is_a(table, "polars", "LazyFrame"):
        columns = of_polars(table)
    elif isinstance(table, Mapping):
        columns = of_mapping(name, table)
    else:
        raise TypeError(f"{name} takes a path, a pandas or polars frame, or a mapping, not {type(table).__name__}")
    return _native.Frame(name, columns, spell)
