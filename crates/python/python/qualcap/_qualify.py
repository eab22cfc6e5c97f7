"""The keywords of `qualify`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _native
from ._edits import HasNames, Pairs, pairs
from ._keywords import Table
from ._numbers import Amount, as_text, whole
from ._solving import SolveKeywords
from ._values import as_name
from .errors import UsageError

SWITCHES = ("meet_deadline", "balanced", "frontier", "rank")
AMOUNTS = ("target_robustness", "budget")
USUAL_LIMIT = 10
USUAL_SECONDS = 60


class QualifyKeywords(SolveKeywords, total=False):
    keep: Pairs | None
    forbid: Pairs | None
    tool_cost: Amount | None
    survive_outage: bool
    scenarios: Table
    period: str | None


KNOWN = (*SWITCHES, *AMOUNTS, "limit", *QualifyKeywords.__annotations__)


def asked(keywords: Mapping[str, Any]) -> str:
    """The keyword of the one question."""
    given = [key for key in SWITCHES if keywords.get(key)] + [key for key in AMOUNTS if keywords.get(key) is not None]
    if len(given) > 1:
        raise UsageError(f"`{given[0]}` and `{given[1]}` are different questions; ask one")
    if "limit" in keywords and given not in ([], ["rank"]):
        raise UsageError("`limit` is for a ranking; leave it out")
    return given[0] if given else "rank"


def question(keywords: Mapping[str, Any], workshop: HasNames) -> dict[str, object]:
    name, tool_cost, period = asked(keywords), keywords.get("tool_cost"), keywords.get("period")
    aim: object = name
    if name in AMOUNTS:
        aim = {name: _native.amount(name, as_text(name, keywords[name]))}
    elif name == "rank":
        aim = {name: whole("limit", keywords.get("limit", USUAL_LIMIT), 1)}
    rules = {
        "keep": pairs("keep", keywords.get("keep"), workshop),
        "forbid": pairs("forbid", keywords.get("forbid"), workshop),
        "tool_cost": None if tool_cost is None else _native.amount("tool_cost", as_text("tool_cost", tool_cost)),
        "survive_outage": bool(keywords.get("survive_outage")),
        "period": None if period is None else as_name(period),
    }
    return {"ask": "qualify", "aim": aim, "rules": rules}
