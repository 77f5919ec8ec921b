"""Checks of answers, with python-flint. An answer that has passed is not checked again."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from ..cases import Case
from ..inputs import Inputs
from ..matrices import read
from ..results import Answer, Store
from . import complexes, integer, lattice, polynomial, polynomial_forms, residues
from .verdict import Check, Question, Wrong, require

OVER_INTEGERS: dict[str, Check] = {
    "nullspace": integer.nullspace,
    "any_basis": integer.nullspace,
    "solve": integer.solve,
    "rank": integer.rank,
    "determinant": integer.determinant,
    "hermite": integer.hermite,
    "smith": integer.smith,
    "transforms": integer.transforms,
    "reduced": lattice.reduced_nullspace,
    "lll": lattice.reduced_basis,
    "homology": complexes.homology,
}
OVER_POLYNOMIALS: dict[str, Check] = {
    "nullspace": polynomial.minimal_basis,
    "any_basis": polynomial.any_basis,
    "fraction_basis": polynomial.fraction_basis,
    "hermite": polynomial_forms.hermite,
    "smith": polynomial_forms.smith_of_pencil,
}


def find_check(case: Case, name: str) -> Check:
    if name == "smith" and complexes.is_boundary_map(case.workload):
        return complexes.smith
    if case.ring.is_polynomial:
        checks = OVER_POLYNOMIALS
    elif case.ring.size:
        checks = {"nullspace": residues.nullspace}
    elif case.ring.name == "Z[i]":
        checks = {"nullspace": integer.gaussian_nullspace}
    else:
        checks = OVER_INTEGERS
    require(name in checks, f"{name} has no check over {case.ring.name}")
    return checks[name]


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


@dataclass
class Judge:
    inputs: Inputs
    passed: Store[Answer]

    def check(self, case: Case, name: str | None, paths: list[Path]) -> Answer:
        """Check the answer in `paths` by the check `name`, or else by that of the task."""
        require(paths, "no answer was written")
        name, digest = name or case.task, digest_of(b"".join(map(Path.read_bytes, paths)))
        key = " ".join([name, self.inputs.name(case), case.ring.name, digest])
        if answer := self.passed.get(key):
            return answer
        try:
            parts = [read(path, case.ring) for path in paths]
            passed = find_check(case, name)(Question(case, self.inputs), parts)
        except (ValueError, LookupError, ZeroDivisionError) as fault:
            raise Wrong(f"the answer is malformed: {fault!r}") from fault
        answer = Answer(
            digest,
            largest=max(part.largest() for part in parts),
            nonzeros=sum(part.nonzeros for part in parts),
            is_complete=passed.is_complete,
            invariant=""
            if passed.invariant is None
            else digest_of(repr(passed.invariant).encode()),
        )
        self.passed.put(key, answer)
        return answer
