"""The matrix of a case and its files, which are kept between runs."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

from . import workloads
from .cases import Case
from .matrices import Matrix, coefficients


class Inputs:
    def __init__(self, folder: Path, seed: int, search: Sequence[Path]) -> None:
        """Files that a case names are looked for in the folders of `search`."""
        self.folder, self.seed, self.search = folder, seed, [Path(), *search]
        self.held: dict[str, Matrix] = {}
        folder.mkdir(parents=True, exist_ok=True)

    def source(self, case: Case) -> Path | None:
        paths = (folder / case.workload for folder in self.search)
        return next((path for path in paths if path.is_file()), None)

    def has(self, case: Case) -> bool:
        return not workloads.is_file(case.workload) or self.source(case) is not None

    def name(self, case: Case) -> str:
        """A name that only this matrix has."""
        source = self.source(case)
        name = hashlib.sha256(source.read_bytes()).hexdigest() if source else case.workload
        return name + "-system" * (case.task == "solve")

    def matrix(self, case: Case) -> Matrix:
        """To solve A x = b, this is (A | b)."""
        if (name := self.name(case)) not in self.held:
            if source := self.source(case):
                a = workloads.load(source, case.ring)
            else:
                a = workloads.generate(case.workload, self.seed)
            self.held[name] = with_right_side(a, self.seed) if case.task == "solve" else a
        return self.held[name]

    def file(self, case: Case, suffix: str) -> Path:
        path = self.folder / (self.name(case) + suffix)
        if not path.exists():
            unfinished = path.with_stem("unfinished")
            self.matrix(case).write(unfinished, case.ring)
            unfinished.replace(path)
        return path

    def files(self, case: Case) -> list[Path]:
        """What our driver and the Python peers read."""
        names = workloads.boundary_maps(case.workload) if case.task == "homology" else []
        suffix = ".sms" if workloads.is_held_sparse(case.workload) else ".mat"
        return [self.file(replace(case, workload=n), suffix) for n in names or [case.workload]]


def with_right_side(a: Matrix, seed: int) -> Matrix:
    """Append A x, for a random x whose entries are as long as A's."""
    rng, bits = Random(seed), a.largest() + 1
    x = [rng.getrandbits(bits) for _ in range(a.cols)]
    sums = [sum(coefficients(entry)[0] * x[j] for j, entry in row.items()) for row in a.rows]
    return Matrix.of(([*row, b] for row, b in zip(a.dense(), sums, strict=True)), a.cols + 1)
