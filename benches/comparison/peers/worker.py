"""Time a peer that Python calls: `worker.py PEER TASK RING OUTPUT INPUT`."""

import importlib
import sys
from pathlib import Path

from ..cases import Ring
from ..matrices import Matrix, read


def main() -> None:
    peer, task, ring_name, output, given = sys.argv[1:]
    ring = Ring(ring_name)
    calls = importlib.import_module(f"{__package__}.{peer.lower()}_calls")
    a = Matrix([], 0) if peer == "unit" else read(Path(given), ring)
    for index, rows in enumerate(calls.run(task, ring, a)):
        part = Matrix.of(rows, len(rows[0]) if rows else 0)
        part.write(Path(f"{output}.{index}"), ring)


if __name__ == "__main__":
    main()
