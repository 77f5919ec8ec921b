"""The yardstick by which times from another run are scaled to this one."""

from random import Random

from flint import nmod_mat

from ..cases import P60, Ring
from ..matrices import Matrix, Part
from ..timing import serve

SIZE = 512


def run(_task: str, _ring: Ring, _given: Matrix) -> list[Part]:
    rng = Random(0)
    a, b = (nmod_mat(SIZE, SIZE, [rng.getrandbits(60) for _ in range(SIZE**2)], P60) for _ in "ab")
    serve(lambda: a * b)
    return []
