"""What qualcap raises and warns of. A missed deadline or a stranded product is an answer, not an error."""

import inspect
import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

__all__ = [
    "Error",
    "Fault",
    "QualcapWarning",
    "ReadError",
    "SolveError",
    "TimeLimitError",
    "UnreadableError",
    "UsageError",
    "WriteError",
]


class Error(Exception):
    """The base of the errors here."""


@dataclass(frozen=True)
class Fault:
    """One thing that keeps a file or a frame from being read."""

    place: str
    message: str
    keywords: tuple[str, ...]
    """Those that the message advises."""
    code: str = "content"
    """A word for its kind that stays when messages are reworded."""


class ReadError(Error, ValueError):
    """A file or a frame is wrong, or could be read in several ways."""

    def __init__(self, message: str, faults: Iterable[Sequence[Any]] = ()) -> None:
        super().__init__(message)
        self.faults = [Fault(place, text, tuple(keywords), *code) for place, text, keywords, *code in faults]


class UnreadableError(ReadError, OSError):
    """A file cannot be opened."""


class UsageError(Error, ValueError):
    """A keyword's value, an edit or a question does not fit the workshop or the configuration."""


class SolveError(Error, RuntimeError):
    """No backend gave an answer that passed the checks, or the problem is past a limit."""


class TimeLimitError(SolveError, TimeoutError):
    """The time ran out before there was an answer."""


class WriteError(Error, OSError):
    """A file cannot be written, or is an input."""


class QualcapWarning(UserWarning):
    """Something was guessed, left out or repaired, and may be wrong."""


def _warn(messages: Iterable[str]) -> None:
    """Each warning points at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, QualcapWarning, stacklevel=level)
