"""What is computed: a task, on a workload, over a ring."""

import re
from dataclasses import dataclass
from pathlib import Path

TASKS = {
    "nullspace": "a basis of the nullspace",
    "reduced": "an LLL-reduced basis of the nullspace",
    "lll": "an LLL-reduced basis of the span of the rows",
    "solve": "all solutions of A x = b, where b is A times a random vector",
    "rank": "the rank",
    "determinant": "the determinant",
    "hermite": "the Hermite form",
    "smith": "the invariant factors",
    "transforms": "the Smith form with transforms",
    "homology": "the homology of a complex, from its boundary maps up to the one named",
}
RINGS = (
    "Z, opaque (Z behind a type unknown to pidlin), Z[i], Z/N, GF(P), GF(P)[x], GF(256)[x], Q[x]"
)

P60, P127 = 2**60 - 93, 2**127 - 1
# GF(256) is GF(2)[a] modulo this polynomial, from degree 0 up. An element is the number whose bits
# are its coefficients.
GF256_MODULUS = [1, 0, 1, 1, 1, 0, 0, 0, 1]


@dataclass(frozen=True)
class Ring:
    name: str = "Z"

    @property
    def is_polynomial(self) -> bool:
        return self.name.endswith("[x]")

    @property
    def size(self) -> int:
        """The number of scalars, or 0 if there are infinitely many."""
        return int(re.sub(r"\D", "", self.name) or 0)


def natural_ring(workload: str) -> Ring:
    family, *numbers = workload.split("-")
    if family in ("poly", "skew", "pencil") and numbers:
        size = int(numbers[-1].lstrip("pq"))
        return Ring(f"GF({size})[x]" if size else "Q[x]")
    return Ring({"qpoly": "Q[x]", "gaussian": "Z[i]"}.get(family, "Z"))


@dataclass(frozen=True)
class Case:
    task: str
    workload: str
    ring: Ring

    @staticmethod
    def parse(text: str) -> "Case":
        """Read `[TASK:]WORKLOAD[@RING]`."""
        task, _, rest = text.partition(":")
        task, rest = (task, rest) if task in TASKS else ("nullspace", text)
        workload, _, ring = rest.partition("@")
        return Case(task, workload, Ring(ring) if ring else natural_ring(workload))

    def __str__(self) -> str:
        return f"{self.task}:{self.workload}@{self.ring.name}"

    def label(self, names_task: bool = True) -> str:
        text = Path(self.workload).stem
        if self.ring != natural_ring(self.workload):
            text += ", opaque" if self.ring.name == "opaque" else f" over {self.ring.name}"
        for number, short in ((P60, "60"), (P127, "127"), (2**64, "2⁶⁴")):
            text = text.replace(str(number), short)
        return f"{self.task} {text}" if names_task else text
