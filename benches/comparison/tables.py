"""Markdown tables, printed row by row as the results come in."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from .race import Result


def start(title: str, columns: Sequence[str]) -> None:
    print(f"## {title}\n")
    row(columns)
    row(["---"] + ["---:"] * (len(columns) - 1))


def row(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{figure(seconds * scale)} {unit}"


def time(result: Result) -> str:
    if result.passed:
        return duration(result.seconds) + ("" if result.passed.is_complete else " †")
    return f"> {duration(result.seconds)}" if result.status == "stopped" else result.status


def each(results: Sequence[Result], attribute: str) -> str:
    """One figure of every contender, in the order of the columns."""
    return " / ".join(f"{getattr(r, attribute):.0f}" if r.passed else "–" for r in results)


@dataclass(frozen=True)
class Ratio:
    """How many times faster we are; at least that, if every peer was stopped."""

    value: float
    is_bound: bool = False

    def __str__(self) -> str:
        text = f"{'> ' if self.is_bound else ''}{figure(self.value)}×"
        return f"**{text}**" if self.value < 1 else text


def lead(ours: Result, peers: Sequence[Result]) -> Ratio | None:
    timed = [peer for peer in peers if peer.status in ("done", "stopped")]
    if ours.status != "done" or not timed:
        return None
    fastest = min(timed, key=lambda peer: peer.seconds)
    return Ratio(fastest.seconds / ours.seconds, fastest.status == "stopped")


def summarise(ratios: Sequence[Ratio | None]) -> None:
    known = [ratio for ratio in ratios if ratio]
    if len(known) > 1:
        mean = statistics.geometric_mean(ratio.value for ratio in known)
        least = min(known, key=lambda ratio: ratio.value)
        mean_ratio = Ratio(mean, any(ratio.is_bound for ratio in known))
        print(f"\nGeometric mean of {len(known)} ratios: {mean_ratio}. Least: {least}.")
    print()
