#!/usr/bin/env python3
"""Time the Python package beside the Rust call, python-flint and SymPy, and print a Markdown table.

    benches/python_package.py [DRIVER]

It needs `pip install ./python numpy python-flint sympy`. Without the path of the driver, it builds
that first. Our time runs from a NumPy array to the result, and includes freeing it. The peers get
their own matrix types ready made.
"""

import importlib
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from comparison import workloads
from comparison.cases import Ring
from comparison.contenders import build
from comparison.matrices import Matrix
from comparison.report.figures import duration

TURNS = 7
BATCH_SECONDS = 0.05
# SymPy is run once, and stopped after this many seconds.
PATIENCE = 5
RACES = (
    ("nullspace", "dense-3x6-100", False),
    ("nullspace", "dense-200x400-100", False),
    ("nullspace", "dense-50x100-100", True),
    ("smith", "dense-50x50-100", True),
)

# The seconds that so many calls take.
Timer = Callable[[int], float]

flint, numpy, pidlin, sympy = map(importlib.import_module, ("flint", "numpy", "pidlin", "sympy"))


def in_python(work: Callable[[], object]) -> Timer:
    def timer(calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            work()
        return time.perf_counter() - start

    return timer


@contextmanager
def in_rust(driver: str, task: str, a: Matrix) -> Iterator[Timer]:
    with tempfile.TemporaryDirectory() as folder:
        a.write(file := Path(folder, "a.mat"), Ring())
        command = [driver, "1", task, "Z", f"{folder}/answer", str(file)]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as child:

            def timer(calls: int) -> float:
                assert child.stdout
                print(calls, file=child.stdin, flush=True)
                return float(child.stdout.readline())

            assert child.stdout and child.stdout.readline().strip() == "ready"
            yield timer
            child.communicate()


def medians(timers: list[Timer]) -> list[float]:
    """The seconds of one call of each, from alternating turns."""
    counts = [max(4, int(BATCH_SECONDS * 4 / timer(4))) for timer in timers]
    turns = [[timer(n) / n for timer, n in zip(timers, counts, strict=True)] for _ in range(TURNS)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def once(work: Callable[[], object]) -> float:
    """The seconds of one call, at most `PATIENCE`."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.alarm(PATIENCE)
    try:
        return in_python(work)(1)
    except KeyboardInterrupt:
        return PATIENCE
    finally:
        signal.alarm(0)


def check(task: str, a: Any, answer: Any) -> None:
    if task == "smith":
        assert answer.invariant_factors == [x for x in a.snf().entries() if x]
    else:
        assert not any((a * flint.fmpz_mat(answer.basis.tolist()).transpose()).entries())
        assert len(answer.basis) == a.ncols() - a.rank()


def race(driver: str, task: str, name: str, has_peers: bool) -> list[str]:
    a = workloads.generate(name, 1)
    rows = list(a.dense())
    array, in_flint, ours = numpy.array(rows), flint.fmpz_mat(rows), getattr(pidlin, task)
    check(task, in_flint, ours(array))
    by_flint = in_flint.snf if task == "smith" else lambda: in_flint.transpose().hnf(transform=True)
    with in_rust(driver, task, a) as rust:
        timers = [in_python(lambda: ours(array)), rust, in_python(by_flint)]
        python, native, *peer = medians(timers[: 2 + has_peers])
    cells = [f"{task} of {name}", duration(python), duration(native), f"{python / native:.2f}"]
    if not has_peers:
        return [*cells, "–", "–"]
    in_sympy = sympy.Matrix(rows).to_DM()
    normal_forms = importlib.import_module("sympy.polys.matrices.normalforms")
    slow = once(
        in_sympy.nullspace
        if task == "nullspace"
        else lambda: normal_forms.invariant_factors(in_sympy)
    )
    return [
        *cells,
        f"{peer[0] / python:.3g}×",
        "> " * (slow >= PATIENCE) + f"{slow / python:,.1f}×",
    ]


def main() -> None:
    driver = sys.argv[1] if sys.argv[1:] else build()["driver"]
    print(
        "| call | from Python | in Rust | Python over Rust | lead on python-flint | lead on SymPy |"
    )
    print("| --- |" + " ---: |" * 5)
    for task, name, has_peers in RACES:
        print("|", " | ".join(race(driver, task, name, has_peers)), "|", flush=True)


if __name__ == "__main__":
    main()
