"""The suites: which workloads are run, against whom, and what their tables show."""

import platform
import random
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import flint

from . import contenders, tables, workloads
from .contenders import TASKS, Contender
from .race import Referee, Result
from .timing import BATCH, best_time

# For each task, the peer that is usually fastest comes first, so that the others stop early.
PEERS = {
    "nullspace": ("iml", "flint", "pari"),
    "reduced": ("flint", "pari"),
    "smith": ("flint", "pari"),
    "transforms": ("pari",),
    "hermite": ("flint",),
}
TITLES = {
    "nullspace": "Nullspace over Z",
    "reduced": "LLL-reduced nullspace",
    "smith": "Invariant factors",
    "transforms": "Smith form with transforms",
    "hermite": "Hermite form",
}

PRIMES = (2, 65537, 2**60 - 93)
# PML's times for those primes (May 2026, the better of its NTL and FLINT parts), in the unit
# that `pml_unit` measures. No package registry has PML, so it cannot be run here.
PML = {
    "8x16-32": (0.052, 0.035, 0.080),
    "16x32-64": (0.64, 0.32, 1.1),
    "64x128-16": (2.7, 1.4, 3.7),
    "8x16-1024": (4.0, 4.0, 11.5),
}

# A ratio of two of our own times is taken from this many turns each, since a shared machine can
# be slow for seconds at a time.
TURNS = 5
# A batch of this many seconds is as disturbed as any longer call.
LONGEST_BATCH = 0.5

# A sweep looks for losses, which need no long wait.
SWEEP_TIMEOUT = 1.5
SWEEP = {
    "shape": """dense-1x2-100 dense-1x30-100 dense-1x1000-100 dense-2x4-100 dense-5x10-100
        dense-7x14-100 dense-15x30-100 dense-25x50-100 dense-5x500-100 dense-10x10-100
        dense-100x100-100 dense-100x101-100 dense-30x5-100 dense-2000x20-100""",
    "rank": """lowrank-100x100-1 lowrank-100x100-10 lowrank-100x100-99 lowrank-1000x40-20
        lowrank-12x12-6 torsion-20x40-6""",
    "entry size": """big-40x80-1 big-20x40-16 big-20x40-32 big-20x40-64 big-20x40-128 big-3x6-64
        big-10x20-1024 big-2x4-4096 big-10x20-4096 spike-8x16-4096 spike-40x80-4096""",
    "density": "density-100x200-1 density-100x200-3 density-100x200-10 density-100x200-30",
}


def introduce(referee: Referee) -> None:
    processor, info = platform.machine(), Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    print(
        f"{next(names, processor)}, seed {referee.settings.seed}, one thread unless stated. "
        "Fast calls are repeated, and the best batch counts. A ratio is the fastest peer's time "
        "over ours. Sizes and peak memory are in the order of the columns; memory is that of the "
        "whole process, and reads no lower than about 10 MB. "
        "Every answer is checked; † marks one whose costliest test was left out.\n"
    )


def table(
    referee: Referee,
    title: str,
    task: str,
    names: Sequence[str],
    field: Sequence[Contender] = (),
    size: str = "bits",
) -> None:
    """A table of `field`, in which we come first; by default of the task's usual contenders."""
    field = field or [contenders.library(referee.settings), *referee.peers(PEERS[task])]
    tables.start(title, ["workload", *(c.name for c in field), "ratio", size, "peak MB"])
    ratios = []
    for name in names:
        results = referee.race(task, name, field)
        ratios.append(tables.lead(results[0], results[1:]))
        sizes = tables.each(results, "nonzeros" if size == "nonzeros" else "largest")
        times, memory = map(tables.time, results), tables.each(results, "megabytes")
        tables.row([Path(name).name, *times, str(ratios[-1] or "–"), sizes, memory])
    tables.summarise(ratios)


def usual(referee: Referee, task: str, names: str) -> None:
    table(referee, TITLES[task], task, names.split())


def nullspace(referee: Referee) -> None:
    names = """dense-3x6-100 dense-10x20-100 dense-50x100-100 dense-100x200-100 dense-200x400-100
        dense-200x210-100 dense-500x510-100 dense-20x400-100 big-30x60-256 lowrank-200x200-100
        torsion-100x200-30 powers-20x40-1"""
    usual(referee, "nullspace", names)


def reduced(referee: Referee) -> None:
    usual(referee, "reduced", "dense-50x100-100 dense-100x200-100 dense-20x400-100")


def smith(referee: Referee) -> None:
    usual(referee, "smith", "dense-100x100-100 dense-200x200-100")
    usual(referee, "transforms", "dense-100x100-100")


def hermite(referee: Referee) -> None:
    usual(referee, "hermite", "dense-100x100-100 dense-200x200-100")


def pml_unit() -> float:
    """The seconds of one product of random 512x512 matrices modulo 2^60 - 93, in FLINT."""
    size, prime = 512, PRIMES[-1]
    a, b = (
        flint.nmod_mat(size, size, [random.randrange(prime) for _ in range(size * size)], prime)
        for _ in range(2)
    )
    return best_time(lambda: a * b, 0.5)[0]


def polynomial(referee: Referee) -> None:
    field, unit = [contenders.library(referee.settings), *referee.peers(["sage"])], pml_unit()
    columns = [*(c.name for c in field), "ratio", "PML (estimate)", "ratio", "degree", "peak MB"]
    tables.start("Nullspace over F_p[x]", ["workload", *columns])
    leads = []
    for shape, units in PML.items():
        for prime, pml in zip(PRIMES, units, strict=True):
            results = referee.race("nullspace", name := f"poly-{shape}-p{prime}", field)
            leads.append(tables.lead(results[0], [replace(results[0], seconds=pml * unit)]))
            cells = [name, *map(tables.time, results)]
            cells.append(str(tables.lead(results[0], results[1:]) or "–"))
            cells += [tables.duration(pml * unit), str(leads[-1] or "–")]
            tables.row([*cells, tables.each(results, "largest"), tables.each(results, "megabytes")])
    print(
        "\nPML was not run. Its times are scaled from another run by a product of matrices in "
        f"FLINT, which takes {tables.duration(unit)} here. The mean is of the ratios to PML."
    )
    tables.summarise(leads)


def methods(referee: Referee) -> None:
    field = [contenders.command(referee.settings, "--method=invariant-factors")]
    names = ["dense-20x40-100", "poly-6x12-8-p7"]
    title = "The generic route by invariant factors, whole process"
    table(referee, title, "any_basis", names, field, "bits or degree")


def whole_processes(referee: Referee, names: Sequence[str]) -> None:
    field = [contenders.command(referee.settings), *referee.peers(["4ti2"])]
    table(referee, "Sparse nullspace, whole process", "nullspace", names, field, "nonzeros")


def sparse(referee: Referee) -> None:
    whole_processes(
        referee, ["matching-9-3", "chessboard-5x5-3", "grid-25x25", "sparse-1000x1500-3"]
    )
    field = [contenders.library(referee.settings), *referee.peers(["pari"])]
    table(referee, "Sparse invariant factors", "smith", ["matching-9-3", "chessboard-5x5-3"], field)


def fastest(results: Sequence[Result]) -> Result:
    """The fastest of several runs of one contender, or one that failed."""
    return min(results, key=lambda result: (result.passed is not None, result.seconds))


def scale(referee: Referee) -> None:
    def best_of_turns(name: str, batch: float) -> Result:
        field = [contenders.library(referee.settings, batch=batch)] * TURNS
        return fastest(referee.race("nullspace", name, field))

    pairs = [
        ("dense-100x200-100", "dense-1000x2000-100"),
        ("dense-200x201-100", "dense-2000x2010-100"),
        *((f"poly-8x16-1024-p{p}", f"poly-8x16-10240-p{p}") for p in PRIMES),
        ("path-20000", "path-200000"),
        ("grid-70x70", "grid-222x222"),
    ]
    columns = ["from", "to", "time", "growth", "peak MB", "growth", "bits or degree"]
    tables.start("Ten times the size", columns)
    for names in pairs:
        large = best_of_turns(names[1], BATCH)
        # Short batches would find quiet moments that a long call cannot.
        small = best_of_turns(names[0], min(max(BATCH, large.seconds), LONGEST_BATCH))
        both = small, large
        time, memory = "–", "–"
        if small.passed and large.passed:
            time = f"{tables.figure(large.seconds / small.seconds)}×"
            memory = f"{tables.figure(large.megabytes / small.megabytes)}×"
        times, peaks = " / ".join(map(tables.time, both)), tables.each(both, "megabytes")
        tables.row([*names, times, time, peaks, memory, tables.each(both, "largest")])
    print()


def threads(referee: Referee) -> None:
    tables.start("Two threads", ["workload", "1 thread", "2 threads", "ratio", "same output"])
    settings = referee.settings
    # The system takes a while to move the threads of a new process to different cores.
    referee.settings = replace(settings, budget=4 * settings.budget)
    field = [contenders.library(settings, count) for count in (1, 2)]
    for name in ("dense-1000x2000-100", "poly-64x128-16-p65537"):
        results = referee.race("nullspace", name, field * TURNS)
        one, two = fastest(results[0::2]), fastest(results[1::2])
        is_same = bool(one.passed) and all(result.digest == one.digest for result in results)
        referee.we_failed |= not is_same
        ratio = str(tables.lead(two, [one]) or "–")
        tables.row([name, tables.time(one), tables.time(two), ratio, "yes" if is_same else "NO"])
    referee.settings = settings
    print()


def sweep(referee: Referee) -> None:
    settings = referee.settings
    peers = referee.peers(("flint", "iml", "pari"))
    timeout = min(settings.timeout, SWEEP_TIMEOUT)
    referee.settings = replace(settings, timeout=timeout, budget=settings.budget / 3)
    for axis, names in SWEEP.items():
        field = [contenders.library(settings), *peers]
        table(referee, f"Nullspace over Z by {axis}", "nullspace", names.split(), field)
    referee.settings = settings


def chosen(referee: Referee, requests: Sequence[str]) -> None:
    """Tables of single workloads and files, each given as NAME or TASK:NAME."""
    groups: dict[tuple[str, str], list[str]] = {}
    for request in requests:
        task, _, name = request.partition(":")
        task, name = (task, name) if task in TASKS else ("nullspace", request)
        a = workloads.load(name, referee.settings.seed)
        kind = "polynomial" if a.prime else "sparse" if a.is_sparse else "dense"
        groups.setdefault((task, kind if task == "nullspace" else "dense"), []).append(name)
    for (task, kind), names in groups.items():
        if kind == "sparse":
            whole_processes(referee, names)
        elif kind == "polynomial":
            field = [contenders.library(referee.settings), *referee.peers(["sage"])]
            table(referee, "Nullspace over F_p[x]", task, names, field, "degree")
        else:
            table(referee, TITLES[task], task, names)
