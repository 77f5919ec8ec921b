"""The suites: which workloads are run, and against whom."""

import math

from .cases import P60, P127, Case
from .contenders import COMMAND, LIBRARY, PAPER, TWO_THREADS, UNIT
from .lineups import Entrant, Lineup, Pace, Suite
from .workloads import is_held_sparse

# Over Z. The peer that is usually fastest comes first, so that the others stop early.
PEERS = {
    "nullspace": "IML FLINT PARI",
    "reduced": "FLINT PARI",
    "lll": "fplll FLINT PARI",
    "solve": "FLINT PARI",
    "rank": "FLINT PARI",
    "determinant": "FLINT PARI",
    "hermite": "FLINT PARI",
    "smith": "FLINT PARI",
    "transforms": "PARI",
    "homology": "",
}

PRIMES = (2, 65537, P60)
# PML's times for those primes (May 2026, the better of its NTL and FLINT parts), and SpaSM's for a
# rank modulo a prime, in units. No package registry has either, so they cannot be run here.
PML = {
    f"poly-{shape}-p{prime}": units
    for shape, times in {
        "8x16-32": (0.052, 0.035, 0.080),
        "16x32-64": (0.64, 0.32, 1.1),
        "64x128-16": (2.7, 1.4, 3.7),
        "8x16-1024": (4.0, 4.0, 11.5),
    }.items()
    for prime, units in zip(PRIMES, times, strict=True)
}
SPASM = {"chessboard-7-6-4": 16, "matching-12-4": 90, "chessboard-7-7-5": 460}

SQUARE_FAMILIES = (
    "ntru-32-12 hidden-30-256 plumbing-100 circulant-60-100 sylvester-30-16 krawtchouk-40"
)
OTHER_FAMILIES = "algebraic-20-600 margins-4-4-5 knot-120-8 reactions-80-120 exponents-60-120"

# A search for losses needs no long wait.
BRISK = Pace(batch=0.02, timeout=0.5, repeats_peer=0.05, repeats_ours=0.2, our_timeout=20)


def usual_contenders(case: Case) -> list[str]:
    ring = case.ring
    if ring.name == "Q[x]":
        peers = "PARI Sage" if case.task == "nullspace" else "PARI"
    elif ring.is_polynomial:
        peers = "" if case.task == "smith" else "Sage"
    elif is_held_sparse(case.workload):
        if case.task == "nullspace" and ring.name == "Z":
            return [COMMAND, "4ti2"]
        peers = PEERS[case.task] if ring.name == "Z" else ""
    elif ring.size:
        peers = "FLINT" if ring.name.startswith("GF") else "PARI"
    else:
        peers = {"Z": PEERS[case.task], "opaque": "FLINT"}.get(ring.name, "")
    return [LIBRARY, *peers.split()]


def races(names: str, task: str = "", *contenders: str) -> list[Lineup]:
    """A race for each `[TASK:]WORKLOAD[@RING]`, by default between the usual contenders."""
    cases = (Case.parse(f"{task}:{name}" if task else name) for name in names.split())
    return [[Entrant(c, case) for c in contenders or usual_contenders(case)] for case in cases]


def pairs(names: str) -> list[Lineup]:
    """A race of ours against ours for each two names."""
    entrants = [Entrant(LIBRARY, Case.parse(name)) for name in names.split()]
    return list(zip(entrants[::2], entrants[1::2], strict=True))


def every_call(workload: str, is_square: bool) -> list[Lineup]:
    left_out = ("homology", "" if is_square else "determinant")
    return [lineup for task in PEERS if task not in left_out for lineup in races(workload, task)]


ALL = [
    Suite(
        "nullspace",
        "Nullspace over Z",
        races("""dense-3x6-100 dense-10x20-100 dense-50x100-100 dense-100x200-100 dense-200x400-100
            dense-200x210-100 dense-500x510-100 dense-20x400-100 big-30x60-256 lowrank-200x200-100
            torsion-100x200-30 powers-20x40-1"""),
        Pace(repeats_peer=6, patience=1.2),
    ),
    Suite(
        "smith",
        "Smith forms, structured",
        races(
            """laplacian-200 cube-8 sandpile-20 paley-197 hadamard-8 inclusion-12-3-5
            relations-440-400 gcd-150 vandermonde-40-60 hilbert-40-60""",
            "smith",
            *(LIBRARY, "PARI", "FLINT"),
        ),
        Pace(patience=1.1, repeats_peer=0.5),
    ),
    Suite(
        "lll",
        "LLL of a given basis",
        races(
            """knapsack-60-1000 qary-128-20 coppersmith-14-1024 coppersmith-30-1024
            fplll_dim55.txt fplll_93.txt""",
            "lll",
        ),
        Pace(patience=1.1, repeats_peer=0.5),
    ),
    Suite(
        "long",
        "Long entries",
        races(
            """big-3x6-64 big-2x4-4096 big-10x20-4096 spike-40x80-4096 weights-60-1000
            solve:big-1x2-100000 hermite:big-8x8-10000""",
            "",
            *(LIBRARY, "FLINT"),
        ),
    ),
    Suite(
        "rational",
        "Q[x]",
        races("""qpoly-4-8-8-100 qpoly-8-16-8-100 qpoly-10-11-8-100 qpoly-16-32-8-100
            smith:pencil-60-2-0"""),
        Pace(enough=100, patience=math.inf, timeout=12, repeats_peer=0.5),
        layout="each peer",
    ),
    Suite(
        "rings",
        "Fields, Z/n and K[x]",
        races(f"""poly-8x16-32-q256 poly-8x16-32-p{P127}
            poly-8x16-32-p65537 hermite:poly-32x32-32-p65537
            dense-100x200-100@Z/720720 dense-100x200-100@Z/{2**64}
            big-1000x2000-16@GF(2) big-1000x2000-16@GF(65537)"""),
        Pace(enough=200),
    ),
    Suite(
        "generic",
        "A ring of one's own",
        races("""dense-50x100-100@opaque dense-100x200-100@opaque
            gaussian-20x40-100 gaussian-50x100-100"""),
        Pace(repeats_ours=2),
    ),
    Suite(
        "complexes",
        "Large sparse Smith",
        races(
            " ".join([*SPASM, "matching-12-4-shuffled chessboard-7-7-5-shuffled"]),
            "smith",
            *(LIBRARY, UNIT),
        ),
        Pace(repeats_ours=4),
        layout="units",
        absent_peer="SpaSM",
        absent_units=SPASM,
    ),
    Suite(
        "cliffs",
        "A harder case against an easier one",
        pairs("""reduced:dense-100x200-100 reduced:dense-200x400-100
            lll:qary-128-20 lll:qary-256-20
            determinant:trefethen-1000 smith:trefethen-1000
            smith:pencil-120-1-65537 smith:pencil-120-2-65537"""),
        Pace(repeats_ours=3),
        layout="growth",
    ),
    Suite(
        "topology",
        "Homology, prime fields and meshes",
        pairs("""smith:matching-12-4 homology:matching-12-5
            smith:chessboard-7-6-4 smith:chessboard-7-6-4@GF(3)
            smith:chessboard-7-6-4 smith:chessboard-7-6-4@GF(3)[x]
            mesh-70 mesh-222 mesh-222 mesh-700"""),
        Pace(repeats_ours=3),
        layout="growth",
    ),
    Suite(
        "forms",
        "Reduced nullspaces, normal forms",
        races("""reduced:dense-50x100-100 reduced:dense-100x200-100 reduced:dense-20x400-100
            smith:dense-200x200-100 hermite:dense-200x200-100
            transforms:dense-100x100-100 transforms:diagonal-150""")
        + races("edim_242.mat", "smith", LIBRARY, "PARI", "FLINT"),
        Pace(enough=100, timeout=5, patience=1.1, repeats_peer=0.5),
    ),
    Suite(
        "polynomial",
        "GF(p)[x] nullspace",
        races(" ".join(PML), "", LIBRARY, UNIT),
        absent_peer="PML",
        absent_units=PML,
    ),
    Suite(
        "sparse",
        "Sparse matrices",
        races("matching-9-3 chessboard-5x5-3 grid-25x25 sparse-1000x1500-3 iJO1366.mtx")
        + races("matching-9-3 chessboard-5x5-3", "smith", LIBRARY, "PARI"),
        Pace(timeout=4, repeats_peer=0.5),
        layout="nonzeros",
    ),
    Suite(
        "threads",
        "Two threads",
        races(
            """lll:qary-256-20 qpoly-16-32-8-100 qpoly-32-64-16-100 smith:pencil-60-2-0
            smith:matching-12-4 dense-1000x2000-100 poly-64x128-16-p65537""",
            "",
            *(LIBRARY, TWO_THREADS),
        ),
        # The system takes a while to move the threads of a new process to different cores.
        Pace(batch=0.3, repeats_ours=3),
        layout="threads",
    ),
    Suite(
        "largest",
        "The largest workloads",
        races("reduced:dense-400x800-100 smith:chessboard-7-8-5", "", LIBRARY, TWO_THREADS),
        Pace(turns=1, our_timeout=600),
        layout="threads",
    ),
    Suite(
        "families",
        "Eleven more families, every call",
        [lineup for name in SQUARE_FAMILIES.split() for lineup in every_call(name, True)]
        + [lineup for name in OTHER_FAMILIES.split() for lineup in every_call(name, False)],
        BRISK,
    ),
    Suite(
        "sweep",
        "Nullspace by shape, rank and size",
        races(
            """dense-1x2-100 dense-1x30-100 dense-1x1000-100 dense-2x4-100 dense-5x10-100
            dense-7x14-100 dense-15x30-100 dense-25x50-100 dense-5x500-100 dense-10x10-100
            dense-100x100-100 dense-100x101-100 dense-30x5-100 dense-2000x20-100
            lowrank-100x100-1 lowrank-100x100-10 lowrank-100x100-99 lowrank-1000x40-20
            lowrank-12x12-6 torsion-20x40-6 big-40x80-1 big-20x40-16 big-20x40-32 big-20x40-64
            big-20x40-128 big-10x20-1024 spike-8x16-4096
            density-100x200-1 density-100x200-3 density-100x200-10 density-100x200-30""",
            "",
            *(LIBRARY, "FLINT", "IML", "PARI"),
        ),
        BRISK,
    ),
    Suite(
        "scale",
        "Ten times the size",
        pairs("""dense-100x200-100 dense-1000x2000-100 dense-200x201-100 dense-2000x2010-100
            poly-8x16-1024-p65537 poly-8x16-10240-p65537 path-20000 path-200000"""),
        Pace(repeats_ours=1),
        layout="growth",
    ),
    Suite("methods", "The paper's route", races("dense-20x40-100 poly-6x12-8-p7", "", PAPER)),
]
SUITES = {suite.name: suite for suite in ALL}
