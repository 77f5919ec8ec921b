"""The rule by which every contender is timed. driver.rs, iml.c and pari.gp follow it too."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

# Calls are timed in batches of at least this many seconds, as PARI's clock counts milliseconds.
BATCH = 0.05


def best_time(work: Callable[[], T], budget: float) -> tuple[float, T]:
    """The seconds of one call in the fastest batch, and the answer. A slow call runs once."""
    calls, spent, best = 1, 0.0, math.inf
    while True:
        start = time.perf_counter()
        for _ in range(calls):
            answer = work()
        seconds = time.perf_counter() - start
        spent += seconds
        if seconds < BATCH:
            calls *= 2
            continue
        best = min(best, seconds / calls)
        if spent >= budget:
            return best, answer
