"""What a check concludes."""

from dataclasses import dataclass


class Wrong(Exception):
    """The answer is wrong, for the reason given."""


@dataclass(frozen=True)
class Passed:
    """No fault was found. Unless `is_complete`, a test was left out for its cost.

    Right answers to one task have the same `invariant`, so contenders check each other too.
    """

    is_complete: bool
    invariant: object


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Wrong(fault)
