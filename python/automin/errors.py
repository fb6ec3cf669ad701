"""The exceptions. A file that cannot be read or written raises the usual ``OSError``."""

from typing import Any


class AutominError(Exception):
    """The base of the package's own errors."""


class InputError(AutominError, ValueError):
    """An input is malformed, or past a limit. Lines and columns count from 1."""

    file: str | None = None
    line: int | None = None
    column: int | None = None


class UsageError(AutominError, ValueError):
    """The request makes no sense, such as an option that the method would ignore."""


class Exhausted(AutominError):
    """The time or the memory ran out with no result.

    ``lower_bound`` is the number of states that a search had proved necessary by then.
    """

    lower_bound: int | None = None


class OutOfTime(Exhausted, TimeoutError):
    """The timeout passed."""


class OutOfMemory(Exhausted, MemoryError):
    """The limit on memory was reached, or would be by the next step."""


class SolverError(AutominError, RuntimeError):
    """A solver is missing, failed, or gave a wrong answer."""


class InternalError(AutominError, RuntimeError):
    """A fault in automin, such as a result that did not pass its own check and was withheld."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. ``result`` is the best that it had, or ``None``."""

    result: Any = None


class AutominWarning(UserWarning):
    """A reader or a writer had to guess, or to leave something out."""
