"""The lists of a result's JSON as tables."""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from ._frames import LIBRARIES
from ._numbers import Number
from .errors import UsageError

Json: TypeAlias = dict[str, Any]


def is_number(value: object) -> bool:
    return isinstance(value, dict) and "exact" in value


def has_rows(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def plain(value: Any, exact: bool) -> Any:
    if is_number(value):
        return Number(value).exact if exact else value["value"]
    if isinstance(value, dict):
        return {key: plain(inner, exact) for key, inner in value.items()}
    return [plain(item, exact) for item in value] if isinstance(value, list) else value


def flat(row: Json, exact: bool, prefix: str = "") -> Json:
    """An object in a row gives a column for each of its keys, such as `critical.machines`."""
    cells: Json = {}
    for key, value in row.items():
        if isinstance(value, dict) and not is_number(value):
            cells |= flat(value, exact, f"{prefix}{key}.")
        else:
            cells[prefix + key] = plain(value, exact)
    return cells


def without_tables(row: Json, tables: Iterable[str]) -> Json:
    """Only a result's own figures."""
    names = set(tables)
    kept = {key: value for key, value in row.items() if key not in names and not has_rows(value)}
    return {
        key: without_tables(value, ()) if isinstance(value, dict) and not is_number(value) else value
        for key, value in kept.items()
    }


def columns(rows: list[Json], exact: bool) -> dict[str, list[Any]]:
    cells = [flat(row, exact) for row in rows]
    titles = dict.fromkeys(title for row in cells for title in row)
    # An object that is null in some rows has its columns already.
    objects = {title.rpartition(".")[0] for title in titles}
    return {title: [row.get(title) for row in cells] for title in titles if title not in objects}


def installed_library() -> str:
    for library in LIBRARIES:
        if importlib.util.find_spec(library):
            return library
    raise ImportError("a table needs pandas or polars; install one, or use the result's attributes")


def has_fraction(value: object) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return isinstance(value, Fraction) or any(map(has_fraction, inner))


def frame(table: dict[str, list[Any]], library: str) -> Any:
    if library not in LIBRARIES:
        raise UsageError(f'library: {library!r} is not a choice; there are "pandas" and "polars"')
    module = importlib.import_module(library)
    if library == "pandas":
        return module.DataFrame(table)
    # Left to itself, polars would turn fractions into floats.
    kinds = {title: module.Object if has_fraction(cells) else None for title, cells in table.items()}
    return module.DataFrame([module.Series(title, cells, dtype=kinds[title]) for title, cells in table.items()])
