"""Running a suite: which entrants take part, and what is stored of each race."""

import math
import sys
import time
from dataclasses import dataclass, replace

from .cases import Case
from .checks import Judge
from .contenders import OURS, TWO_THREADS, UNIT, Contenders
from .lineups import Entrant, Lineup, Pace, Suite
from .race import race
from .results import Result, Store

# OpenBLAS may not know a new processor, and then it picks slow kernels.
BLAS_CORES = (None, "Haswell", "SkylakeX")


@dataclass
class Referee:
    contenders: Contenders
    judge: Judge
    results: Store[Result]
    # Whether the peers' stored results stand in for the peers.
    runs_only_ours: bool = False
    has_tuned_iml: bool = False
    we_failed: bool = False

    def run(self, suite: Suite, lineup: Lineup) -> None:
        start, inputs = time.monotonic(), self.contenders.inputs
        if not inputs.has(lineup[0].case):
            print(f"{lineup[0].case.workload} is left out; see --files", file=sys.stderr)
            return
        entrants = [entrant for entrant in lineup if self.takes_part(entrant.contender)]
        if not self.has_tuned_iml and any(name == "IML" for name, _ in entrants):
            self.tune_iml()
        results = race(entrants, suite.pace, self.contenders, self.judge)
        found = dict(zip(entrants, results, strict=True))
        for entrant in lineup:
            if entrant not in found and (older := self.results.get(suite.key(lineup, entrant))):
                found[entrant] = replace(older, is_older=True)
        cross_check(found)
        for entrant, result in found.items():
            self.results.put(suite.key(lineup, entrant), result)
            self.we_failed |= entrant.contender in OURS and result.status != "done"
            if result.fault:
                print(
                    f"FAULT: {entrant.contender}, {entrant.case}: {result.fault}", file=sys.stderr
                )
        inputs.held.clear()
        print(f"{lineup[0].case.label()}: {time.monotonic() - start:.1f} s", file=sys.stderr)

    def has_run(self, suite: Suite, lineup: Lineup) -> bool:
        stored = (self.results.get(suite.key(lineup, e)) for e in lineup if e.contender in OURS)
        return all(result and result.status == "done" for result in stored)

    def takes_part(self, name: str) -> bool:
        return name in (*OURS, UNIT) or (
            not self.runs_only_ours and self.contenders.is_present(name)
        )

    def tune_iml(self) -> None:
        """Choose the OpenBLAS kernels with which IML is fastest here, and right."""
        trial, seconds = [Entrant("IML", Case.parse("dense-200x205-100"))], {}
        for core in BLAS_CORES:
            self.contenders.blas_core = core
            [result] = race(trial, Pace(turns=2), self.contenders, self.judge)
            seconds[core] = min(result.turns) if result.answer else math.inf
        self.contenders.blas_core, self.has_tuned_iml = min(seconds, key=seconds.__getitem__), True


def cross_check(found: dict[Entrant, Result]) -> None:
    """Hold each answer against our first on the same case, which takes the blame for a mismatch."""
    (first, ours), *others = found.items()
    for entrant, other in others:
        if entrant.case == first.case and ours.answer and other.answer:
            invariants = {ours.answer.invariant, other.answer.invariant} - {""}
            is_twin = entrant.contender == TWO_THREADS
            if len(invariants) > 1 or (is_twin and ours.answer.digest != other.answer.digest):
                ours.status, ours.fault = "wrong", f"the answer of {entrant.contender} differs"
