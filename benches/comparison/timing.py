"""How a contender is timed. The driver, iml.c and pari.gp speak the same protocol.

A contender reads its matrix and prints `ready`. For each number on its standard input, it makes that
many calls and prints their seconds. When the input ends, it writes the last answer.
"""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def serve(work: Callable[[], T]) -> T:
    print("ready", flush=True)
    answers: list[T] = []
    for line in sys.stdin:
        answers.clear()
        start = time.perf_counter()
        for _ in range(int(line) - 1):
            work()
        answers.append(work())
        print(time.perf_counter() - start, flush=True)
    return answers[0]
