"""Times and ratios as text."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from ..results import Result


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{figure(seconds * scale)} {unit}"


def time(result: Result) -> str:
    """The median, and half the range of the turns if there were several."""
    if result.status not in ("done", "stopped"):
        return result.status
    text = ("> " if result.status == "stopped" else "") + duration(result.seconds)
    if len(result.turns) > 1:
        text += f" ±{(max(result.turns) - min(result.turns)) / 2 / result.seconds:.0%}"
    return text + " ‡" * result.is_older


@dataclass(frozen=True)
class Ratio:
    """How many times faster we are."""

    value: float
    # ">" if the peer was stopped, "<" if we were, and "~" for a mean of both kinds.
    relation: str = ""

    def plain(self) -> str:
        return f"{self.relation} {figure(self.value)}×".strip()

    def __str__(self) -> str:
        return f"**{self.plain()}**" if self.value < 1 else self.plain()


def ratio(ours: Result, peer: Result) -> Ratio | None:
    relations = {("done", "done"): "", ("done", "stopped"): ">", ("stopped", "done"): "<"}
    relation = relations.get((ours.status, peer.status))
    return None if relation is None else Ratio(peer.seconds / ours.seconds, relation)


def geometric_mean(ratios: Sequence[Ratio]) -> Ratio:
    relations = {each.relation for each in ratios} - {""}
    mean = statistics.geometric_mean(each.value for each in ratios)
    return Ratio(mean, "~" if len(relations) > 1 else "".join(relations))
