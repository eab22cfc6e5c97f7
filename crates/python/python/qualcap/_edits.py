"""What-if edits, as keywords."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, SupportsIndex, TypeAlias, TypedDict

from ._numbers import Amount, as_text
from ._values import as_name

Pair: TypeAlias = tuple[str, str] | str
"""A product, or a plant's operation, and a machine: ("P1", "M4") or "P1:M4"."""
Pairs: TypeAlias = Pair | Iterable[Pair]
Change: TypeAlias = dict[str, object]


class EditKeywords(TypedDict, total=False):
    """In the order that they are made."""

    remove: Pairs | None
    add: Pairs | None
    down: str | Iterable[str] | None
    set_count: Mapping[str, SupportsIndex] | None
    add_tools: Mapping[str, SupportsIndex] | None
    set_availability: Mapping[str, Amount] | None
    scale_demand: Amount | None
    set_demand: Mapping[str, Amount] | None


def split(keyword: str, text: str, is_machine: Callable[[str], bool]) -> list[str]:
    """Names may hold colons, so it is split where a machine follows."""
    splits = [[text[:at], text[at + 1 :]] for at, character in enumerate(text) if character == ":"]
    if not splits:
        raise TypeError(f'{keyword}: {text!r} is not a pair; write ("P", "M") or "P:M"')
    return next((pair for pair in splits if is_machine(pair[1])), splits[0])


def pairs(keyword: str, given: Any, is_machine: Callable[[str], bool]) -> list[list[str]]:
    if given is None:
        return []
    is_one = isinstance(given, tuple) and len(given) == 2 and not isinstance(given[1], tuple | list)
    if isinstance(given, str) or is_one and (is_machine(as_name(given[1])) or ":" not in str(given[1])):
        given = [given]
    found = [split(keyword, pair, is_machine) if isinstance(pair, str) else list(map(as_name, pair)) for pair in given]
    if any(len(pair) != 2 for pair in found):
        raise TypeError(f"{keyword} takes pairs of a product and a machine")
    return found


def changes(keywords: Mapping[str, Any], is_machine: Callable[[str], bool]) -> list[Change]:
    found: list[Change] = []
    for keyword in EditKeywords.__annotations__:
        value = keywords.get(keyword)
        if value is None:
            continue
        elif keyword in ("remove", "add"):
            found += [{keyword: pair} for pair in pairs(keyword, value, is_machine)]
        elif keyword == "down":
            are_several = isinstance(value, Iterable) and not isinstance(value, str)
            found += [{keyword: as_name(machine)} for machine in (value if are_several else [value])]
        elif keyword == "scale_demand":
            found.append({keyword: as_text(keyword, value)})
        elif hasattr(value, "items"):
            found += [{keyword: [as_name(name), as_text(keyword, number)]} for name, number in value.items()]
        else:
            raise TypeError(f"{keyword} takes a mapping from names to numbers, not {type(value).__name__}")
    return found
