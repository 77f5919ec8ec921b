"""One task on one matrix: run each contender, and check what it answers."""

import functools
import hashlib
import math
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import integer_checks, polynomial_checks, workloads
from .contenders import Contender, Job, Settings, iml
from .matrices import Matrix, read
from .process import Measurement, measure
from .verdict import Passed, Wrong, require

# OpenBLAS may not know a new processor, and then it picks slow kernels.
BLAS_CORES = (None, "Haswell", "SkylakeX")
# Peers that expand a sparse matrix are not asked to hold more entries than this.
MOST_DENSE_ENTRIES = 20_000_000


@dataclass
class Result:
    """`status` is "done", "stopped", "failed", "wrong" or "skipped"."""

    status: str
    seconds: float = 0.0
    megabytes: float = 0.0
    largest: int = 0
    nonzeros: int = 0
    digest: str = ""
    passed: Passed | None = None


@dataclass
class Referee:
    settings: Settings
    find: Callable[[str], Contender | None]
    faults: list[str] = field(default_factory=list)
    we_failed: bool = False

    def peers(self, names: Sequence[str]) -> list[Contender]:
        """Those of the named peers that are present."""
        present = (self.tuned_iml if name == "iml" else self.find(name) for name in names)
        return [peer for peer in present if peer]

    @functools.cached_property
    def tuned_iml(self) -> Contender | None:
        """IML on the OpenBLAS kernels with which it is fastest here, and right."""
        if not self.find("iml"):
            return None
        trial, seconds = Referee(self.settings, self.find), {}
        for core in BLAS_CORES:
            [result] = trial.race("nullspace", "dense-200x205-100", [iml(self.settings, core)])
            seconds[core] = result.seconds if result.status == "done" else math.inf
        best = min(seconds, key=seconds.__getitem__)
        print(f"IML runs with OPENBLAS_CORETYPE {best or 'unset'}, the fastest here.\n")
        return iml(self.settings, best)

    def race(self, task: str, name: str, contenders: Sequence[Contender]) -> list[Result]:
        """The result of each contender. The peers' order matters only to the time this takes."""
        print(f"{task} {name}", file=sys.stderr)
        settings, results, fastest = self.settings, [], math.inf
        with tempfile.TemporaryDirectory(dir=settings.folder) as folder:
            heat = Heat(task, workloads.load(name, settings.seed), Path(folder), settings.budget)
            for contender in contenders:
                if contender.is_ours:
                    result, fault = heat.run(contender, settings.our_timeout)
                    self.we_failed |= result.status != "done"
                elif len(heat.a.rows) * heat.a.cols > MOST_DENSE_ENTRIES:
                    result, fault = Result("skipped"), ""
                else:
                    timeout = min(settings.timeout, settings.patience * fastest)
                    result, fault = heat.run(contender, timeout)
                    fastest = min(fastest, result.seconds) if result.status == "done" else fastest
                if fault:
                    self.faults.append(f"{contender.name}, {task} of {name}: {fault}")
                results.append(result)
        verdicts = [result.passed for result in results if result.passed]
        if any(verdict.invariant != verdicts[0].invariant for verdict in verdicts):
            self.faults.append(f"{task} of {name}: the contenders disagree")
            self.we_failed = True
        return results


class Heat:
    """The matrix of a race, with the files and the rank that all contenders share."""

    def __init__(self, task: str, a: Matrix, folder: Path, budget: float) -> None:
        self.task, self.a, self.folder, self.budget = task, a, folder, budget
        self.checks = polynomial_checks if a.prime else integer_checks
        if not hasattr(self.checks, task):
            raise ValueError(f"the task {task} is not checked over this ring")
        self.verdicts: dict[str, Result] = {}

    @functools.cached_property
    def rank(self) -> int:
        return int(self.checks.rank(self.a))

    def file(self, suffix: str) -> Path:
        path = self.folder / f"a{suffix}"
        if not path.exists():
            self.a.write(path)
        return path

    def run(self, contender: Contender, timeout: float) -> tuple[Result, str]:
        """The contender's result, and its fault if it has one."""
        output = Path(tempfile.mkdtemp(dir=self.folder)) / "answer"
        job = Job(self.task, self.file, self.a.prime, self.a.is_sparse, output, self.budget)
        call, log = contender.call(job), output.with_name("log")
        measured = measure(call, self.budget, timeout, log)
        if measured.status != "done":
            fault = log.read_text()[-300:].strip() if measured.status == "failed" else ""
            return Result(measured.status, measured.seconds), fault
        try:
            paths = [call.answer] if call.answer else sorted(output.parent.glob("answer.[0-9]"))
            return self.judge(paths, measured), ""
        except (Wrong, ValueError, OSError) as fault:
            return Result("wrong"), str(fault)

    def judge(self, paths: list[Path], measured: Measurement) -> Result:
        require(paths, "no answer was written")
        digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
        if digest not in self.verdicts:
            parts = [read(path, self.a.prime) for path in paths]
            self.verdicts[digest] = Result(
                "done",
                largest=max(part.largest() for part in parts),
                nonzeros=sum(part.nonzeros for part in parts),
                digest=digest,
                passed=getattr(self.checks, self.task)(self.a, self.rank, parts),
            )
        return replace(
            self.verdicts[digest], seconds=measured.seconds, megabytes=measured.megabytes
        )
