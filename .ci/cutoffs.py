"""Fail unless the unit tests have seen both outcomes of every comparison with a `Cutoff`.

The argument is the log that the tests write to `PIDLIN_CUTOFF_LOG`: `FILE:LINE:COLUMN OUTCOME`.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

Site = tuple[str, int, int]


def comparisons(sources: dict[str, str]) -> Iterator[tuple[Site, str]]:
    """Where each cut-off is compared with something, and its name."""
    for path, text in sources.items():
        own = set(re.findall(r"const (\w+): Cutoff", text))
        for other in sources.values():
            shared = re.findall(r"pub\S* const (\w+): Cutoff", other)
            own.update(name for name in shared if f"const {name}:" not in text)
        for match in re.finditer(r"\b(?:\w+::)*([A-Z][A-Z_0-9]+)\s+[<>]=? ", text):
            before = text[: match.start()].split("\n")
            if match[1] in own and "//" not in before[-1]:
                yield (path, len(before), len(before[-1]) + 1), match[1]


def main(log: Path) -> int:
    seen: defaultdict[Site, set[str]] = defaultdict(set)
    for entry in log.read_text().splitlines():
        path, line, column, outcome = re.split("[: ]", entry)
        # The compiler counts brackets around a comparison as part of it.
        for start in (int(column), int(column) + 1):
            seen[path, int(line), start].add(outcome)
    sources = {path.as_posix(): path.read_text() for path in sorted(Path("src").rglob("*.rs"))}
    sites = dict(comparisons(sources))
    missed = {site: name for site, name in sites.items() if len(seen[site]) < 2}
    for site, name in missed.items():
        outcome = f"always {min(seen[site])}" if seen[site] else "never reached"
        print(f"{site[0]}:{site[1]}: the comparison with {name} is {outcome}")
    print(f"{len(sites) - len(missed)} of {len(sites)} cut-offs are reached on both sides")
    return 1 if missed or not sites else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
