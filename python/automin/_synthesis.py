"""Automata from labelled words, and formulas for outside solvers."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from . import _control, _native
from ._automaton import inner_of
from ._control import Observer, Path, Word, control, counts, reading, save, solver_choice, symbols
from ._kinds import Nfa
from .errors import UsageError


class Samples(NamedTuple):
    """Words to accept and words to reject, in the order that `identify` and `encode` take them."""

    accept: list[list[str]]
    reject: list[list[str]]
    alphabet: list[str]


def read_samples(path: Path) -> Samples:
    """The labelled words of a file in the Abbadingo format."""
    alphabet, accept, reject = _native.read_samples(path, control())
    return Samples(accept, reject, alphabet)


def _words(
    accept: Iterable[Word], reject: Iterable[Word], alphabet: Word
) -> tuple[list[str], list[list[str]], list[list[str]]]:
    if isinstance(accept, str) or isinstance(reject, str):
        raise TypeError("accept and reject take lists of words")
    accepted, rejected = [symbols(word) for word in accept], [symbols(word) for word in reject]
    used = sorted({symbol for word in accepted + rejected for symbol in word})
    return list(dict.fromkeys(symbols(alphabet) + used)), accepted, rejected


@dataclass(frozen=True)
class Identification:
    """An automaton that fits the words. None has fewer states than ``lower_bound``."""

    automaton: Nfa
    minimal: bool
    lower_bound: int
    seconds: float


def identify(
    accept: Iterable[Word],
    reject: Iterable[Word] = (),
    alphabet: Word = (),
    *,
    kind: str = "dfa",
    anytime: bool = False,
    solver: Path | None = None,
    solver_binary: Path | None = None,
    encoding: str | None = None,
    seed: int = 0,
    timeout: float | None = None,
    memory: int | None = None,
    progress: Observer | None = None,
) -> Identification:
    """A smallest complete DFA, or with ``kind="nfa"`` NFA, that accepts and rejects these words.

    With ``anytime`` it hands over the smallest that it has found when the time is up.

    >>> identify(["", "aa"], ["a", "aaa"]).automaton.state_count
    2
    """
    counts(seed=seed)
    words, limits = _words(accept, reject, alphabet), control(timeout, memory, progress)
    choices = (kind, anytime, seed, encoding, solver_choice(solver, solver_binary))

    def finish(found: tuple[_native.Automaton, int, float]) -> Identification:
        inner, bound, seconds = found
        return Identification(Nfa._of(inner), inner.state_count() == bound, bound, seconds)

    return _control.anytime(lambda: _native.identify(words, choices, limits), finish)


def _nfa(inner: _native.Automaton | None) -> Nfa | None:
    return None if inner is None else Nfa._of(inner)


class Formula:
    """A formula whose models are automata, from `encode` or `encode_automaton`."""

    def __init__(self, inner: _native.Formula) -> None:
        self._inner = inner
        self.variable_count, self.clause_count = inner.size()
        self.is_quantified = inner.is_quantified()

    def _text(self, format: str) -> bytes:
        if format.lower() not in ("dimacs", "qdimacs", "qcir"):
            raise UsageError(f"format is dimacs, qdimacs or qcir, not {format!r}")
        return self._inner.text(format.lower() == "qcir", control())

    def to_string(self, format: str = "dimacs") -> str:
        """The text in DIMACS, which with quantifiers is QDIMACS, or in ``"qcir"``."""
        return self._text(format).decode()

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes a file; by default in QCIR if it is named so, and else in DIMACS."""
        is_qcir = os.fspath(path).lower().removesuffix(".gz").endswith(".qcir")
        save(path, self._text(format or ("qcir" if is_qcir else "dimacs")))

    def decode(self, answer: str) -> Nfa | None:
        """The checked automaton in what a solver printed, or ``None`` if the formula is false."""
        return _nfa(self._inner.decode(answer, control()))

    def solve(
        self,
        solver: Path | None = None,
        *,
        solver_binary: Path | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Nfa | None:
        """Like `decode`, after running one of `automin.SOLVERS`; by default an embedded one."""
        choice = solver_choice(solver, solver_binary)
        return _nfa(self._inner.solve(choice, control(timeout, memory)))

    def __repr__(self) -> str:
        return (
            f"<automin.Formula with {self.variable_count} variables, {self.clause_count} clauses>"
        )


def encode(
    accept: Iterable[Word],
    reject: Iterable[Word] = (),
    alphabet: Word = (),
    *,
    states: int,
    kind: str = "dfa",
    encoding: str = "prefix-tree",
    symmetry: str | None = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Formula:
    """The formula "an automaton with so many states fits these words". A DFA's sink counts."""
    counts(states=states)
    words, asked = _words(accept, reject, alphabet), (states, kind, encoding, symmetry)
    return Formula(_native.encode(words, asked, control(timeout, memory)))


def encode_automaton(
    automaton: Nfa,
    *,
    states: int,
    max_length: int,
    kind: str = "nfa",
    encoding: str = "all-words",
    symmetry: str | None = None,
    timeout: float | None = None,
    memory: int | None = None,
) -> Formula:
    """The formula "an automaton with so many states agrees with this one up to ``max_length``".

    If it is false, so many states are too few. A model may differ on longer words, which
    `equivalence_witness` tells.
    """
    counts(states=states, max_length=max_length)
    inner, asked = inner_of(automaton), (states, kind, encoding, symmetry)
    if inner.has_classes():
        _control.warn("the formula and its models have one character for each class")
    return Formula(_native.encode_automaton(inner, max_length, asked, control(timeout, memory)))


def decode(formula: Path, answer: str) -> Nfa | None:
    """Like `Formula.decode`, for the file of a formula that was written earlier."""
    with reading(formula) as text:
        return _nfa(_native.decode(text, answer, control()))
