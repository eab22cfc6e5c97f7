"""Numbers on their way out of the solver and into it."""

from __future__ import annotations

import math
import numbers
import operator
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

from .errors import UsageError

Amount: TypeAlias = SupportsFloat | str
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
    """That of pandas has nanoseconds too."""
    whole_microseconds = Decimal(duration // timedelta(microseconds=1)).scaleb(-6)
    return whole_microseconds + Decimal(getattr(duration, "nanoseconds", 0)).scaleb(-9)


def whole(keyword: str, value: Any, least: int, most: int = 2**63) -> int:
    if not hasattr(value, "__index__") or not least <= operator.index(value) <= most:
        raise UsageError(f"{keyword}: give an integer from {least} on, not {value!r}")
    return operator.index(value)


def real(keyword: str, value: Any) -> float:
    if not hasattr(value, "__float__") or not 0 <= float(value) < math.inf:
        raise UsageError(f"{keyword}: give a number from 0 on, not {value!r}")
    return float(value)


def as_text(keyword: str, value: object) -> str:
    """A number or a duration, as the command line would take it."""
    if isinstance(value, Number) and value.exact is not None:
        return str(value.exact)
    if isinstance(value, timedelta):
        return f"{seconds(value):f}s"
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"{keyword} takes a number, not {type(value).__name__}")
    return str(value)
