"""Numbers on their way out of the solver and into it."""

from __future__ import annotations

import numbers
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

Amount: TypeAlias = int | float | Fraction | Decimal | str
"""A float counts as the decimal that Python prints for it, so 0.1 is a tenth. Text may be such as "59/6"."""


def fraction(text: str) -> Fraction:
    """Through `Decimal`, since `int` refuses text of many thousand digits."""
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


class Number(float):
    """A computed value. As a float it is the nearest one, which is not exact; `exact` is."""

    __slots__ = ("_json",)
    _json: dict[str, Any]

    def __new__(cls, json: dict[str, Any]) -> Number:
        number = super().__new__(cls, json["value"])
        number._json = json
        return number

    @property
    def exact(self) -> Fraction | None:
        """None where the fraction was too long to carry; `bounds` then enclose the value."""
        text = self._json["exact"]
        return None if text is None else fraction(text)

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """The value is proved to lie between these. Both are `exact`, if that is known."""
        if (exact := self.exact) is not None:
            return exact, exact
        low, high = self._json["bounds"]
        return Fraction(low), Fraction(high)

    def __reduce__(self) -> tuple[Any, ...]:
        return Number, (self._json,)


def seconds(duration: timedelta) -> Decimal:
    return Decimal(duration // timedelta(microseconds=1)).scaleb(-6)


def as_text(keyword: str, value: object) -> str:
    """A number or a duration, as the command line would take it."""
    if isinstance(value, Number) and value.exact is not None:
        return str(value.exact)
    if isinstance(value, timedelta):
        return f"{seconds(value):f}s"
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"{keyword} takes a number, not {type(value).__name__}")
    return str(value)
