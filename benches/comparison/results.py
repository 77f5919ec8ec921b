"""What a race found, kept in JSON as it comes."""

import json
import statistics
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Generic, TypeVar


@dataclass(frozen=True)
class Answer:
    """What is kept of an answer that passed its check."""

    digest: str
    largest: int
    nonzeros: int
    # False if a test was left out for its cost.
    is_complete: bool
    # A digest of what all right answers have in common.
    invariant: str


@dataclass
class Result:
    """One contender on one case. `status` is "done", "stopped", "failed" or "wrong"."""

    status: str = "done"
    # The seconds of one call in each turn or, if it was stopped, the seconds that it was given.
    turns: list[float] = field(default_factory=list)
    megabytes: float = 0.0
    answer: Answer | None = None
    fault: str = ""
    # Whether our side was run again later, so that the turns did not alternate.
    is_older: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.answer, dict):
            self.answer = Answer(**self.answer)

    @property
    def seconds(self) -> float:
        return statistics.median(self.turns)


Record = TypeVar("Record", Answer, Result)


class Store(Generic[Record]):
    """Records by key, in a file with one JSON array a line. The last record of a key counts."""

    def __init__(self, path: Path, kind: type[Record]) -> None:
        self.path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self.records: dict[str, Record] = {k: kind(**v) for k, v in map(json.loads, lines)}

    def get(self, key: str) -> Record | None:
        return self.records.get(key)

    def put(self, key: str, record: Record) -> None:
        self.records[key] = record
        with self.path.open("a") as file:
            file.write(json.dumps([key, asdict(record)]) + "\n")
