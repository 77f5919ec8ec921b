from collections.abc import Mapping, Sequence
from typing import Any

__all__ = ["__version__", "run"]
__version__: str

def run(
    task: str,
    ring: str,
    minpoly: str | None,
    operands: Sequence[object],
    options: Mapping[str, object],
    /,
) -> tuple[Any, list[tuple[list[str] | None, list[str] | None]], list[str]]: ...
