"""What a check is given, and what it concludes."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

from ..cases import Case
from ..inputs import Inputs
from ..matrices import Matrix


class Wrong(Exception):
    """The answer is wrong, for the reason given."""


@dataclass(frozen=True)
class Passed:
    """No fault was found. Unless `is_complete`, a test was left out for its cost.

    Right answers to one task have the same `invariant`, so contenders check each other too.
    """

    is_complete: bool
    invariant: object = None


@dataclass(frozen=True)
class Question:
    case: Case
    inputs: Inputs

    @functools.cached_property
    def a(self) -> Matrix:
        return self.inputs.matrix(self.case)


# A check is given the question and the matrices that make up the answer.
Check = Callable[[Question, list[Matrix]], Passed]


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Wrong(fault)
