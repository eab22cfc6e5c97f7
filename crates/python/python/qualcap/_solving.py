"""The keywords that every question has."""

from __future__ import annotations

import operator
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypedDict

from . import _native
from ._keywords import Path, require_known
from .errors import UsageError
from .results import BackendList

if TYPE_CHECKING:
    from typing_extensions import Unpack

MOST_THREADS = 1024


class SolveKeywords(TypedDict, total=False):
    config: Path | None
    backend: str | None
    time_limit: float | None
    threads: int | None
    all: bool
    exact: bool


@dataclass
class Installation:
    folder: str
    interpreter: str
    worker_arguments: list[str]


def installation() -> Installation:
    """Plugins are found in the package's folder, and run in an interpreter that ignores its surroundings."""
    folder = os.path.dirname(os.path.abspath(__file__))
    return Installation(folder, sys.executable, ["-I", "-S", os.path.join(folder, "_worker.py")])


@dataclass
class Style:
    all: bool
    exact: bool


def whole(keyword: str, value: int, least: int, most: int = 2**63) -> int:
    if not hasattr(value, "__index__") or not least <= operator.index(value) <= most:
        raise UsageError(f"{keyword}: {value!r} is out of range; give a whole number from {least} on")
    return operator.index(value)


class Solving:
    """What the native driver takes."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        require_known(keywords, SolveKeywords.__annotations__)
        threads, time_limit = keywords.get("threads"), keywords.get("time_limit")
        self.installation = installation()
        self.config: Path | None = keywords.get("config")
        self.backend: str | None = keywords.get("backend")
        self.threads = None if threads is None else min(whole("threads", threads, 1), MOST_THREADS)
        self.time_limit = None if time_limit is None else float(time_limit)
        self.style = Style(bool(keywords.get("all")), bool(keywords.get("exact")))
        if self.time_limit is not None and not self.time_limit >= 0:
            raise UsageError(f"time_limit: {time_limit!r} is out of range; give 0 or more seconds")


def backends(**keywords: Unpack[SolveKeywords]) -> BackendList:
    """What is built in, which plugins were loaded, and why any was not."""
    return BackendList._of(_native.backends(Solving(keywords)), None)
