"""The keywords that every question has."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING, Any, TypedDict

from . import _native
from ._keywords import Path, require_known
from ._numbers import real, whole
from .results import BackendList

if TYPE_CHECKING:
    from typing_extensions import Unpack

MOST_THREADS = 1024


class SolveKeywords(TypedDict, total=False):
    config: Path | None
    backend: str | None
    time_limit: float | timedelta | None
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


class Solving:
    """What the native driver takes."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        require_known(keywords, SolveKeywords.__annotations__)
        threads, time_limit = keywords.get("threads"), keywords.get("time_limit")
        self.installation = installation()
        self.config: Path | None = keywords.get("config")
        self.backend: str | None = keywords.get("backend")
        self.threads = None if threads is None else min(whole("threads", threads, 1), MOST_THREADS)
        time_limit = time_limit.total_seconds() if isinstance(time_limit, timedelta) else time_limit
        self.time_limit = None if time_limit is None else real("time_limit", time_limit)
        self.style = Style(bool(keywords.get("all")), bool(keywords.get("exact")))
        if not isinstance(self.config, str | os.PathLike | None):
            raise TypeError(f"config takes the path of a file, not {type(self.config).__name__}")
        if not isinstance(self.backend, str | None):
            raise TypeError(f"backend takes a name, not {type(self.backend).__name__}")


def backends(**keywords: Unpack[SolveKeywords]) -> BackendList:
    """What is built in, which plugins were loaded, and why any was not."""
    return BackendList._of(_native.backends(Solving(keywords)), None)
