"""The workloads by name. Each module lists its families, with an example of each."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from random import Random

from ..cases import Ring
from ..matrices import Matrix, read
from . import applied, lattices, polynomial, sparse, structured, uniform

MODULES = (uniform, structured, lattices, applied, polynomial, sparse)
SHUFFLED = "-shuffled"
HELP = "\n".join(module.__doc__ or "" for module in MODULES)
HELP += f"\nAny name may end in {SHUFFLED}, which puts the rows and columns in random order."

FAMILIES: dict[str, Callable[..., Matrix]] = {
    family: getattr(module, family)
    for module in MODULES
    for family in re.findall(r"^([a-z]+)-\d", module.__doc__ or "", re.MULTILINE)
}


def split(name: str) -> tuple[str, list[int]]:
    """The family and the numbers in a name."""
    family, _, rest = name.partition("-")
    return family, [int(digits) for digits in re.findall(r"\d+", rest)]


def is_file(name: str) -> bool:
    return "." in name or "/" in name


def is_held_sparse(name: str) -> bool:
    if is_file(name):
        return name.endswith((".sms", ".mtx"))
    return inspect.getmodule(FAMILIES.get(split(name)[0])) is sparse


def generate(name: str, seed: int) -> Matrix:
    rng, (family, numbers) = Random(f"{name}/{seed}"), split(name)
    if name.endswith(SHUFFLED):
        return sparse.shuffled(rng, generate(name.removesuffix(SHUFFLED), seed))
    if family not in FAMILIES or FAMILIES[family].__code__.co_argcount != 1 + len(numbers):
        raise ValueError(f"{name} is no suite, workload or file; see --help")
    return FAMILIES[family](rng, *numbers)


def load(file: Path, ring: Ring) -> Matrix:
    return read(file, ring, has_header=file.suffix in (".sms", ".mtx", ".mat"))


def boundary_maps(name: str) -> list[str]:
    """The names of the maps of a complex, from the edges up to the map `name`."""
    complex_name, _, top = name.rpartition("-")
    if split(name)[0] not in ("matching", "chessboard") or not top.isdigit():
        raise ValueError(f"{name} is no boundary map of a matching or chessboard complex")
    return [f"{complex_name}-{dimension}" for dimension in range(1, int(top) + 1)]
