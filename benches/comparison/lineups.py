"""Who races whom, and for how long."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .cases import Case


class Entrant(NamedTuple):
    contender: str
    case: Case


# The entrants of one race, which is one row of a table. One of ours comes first.
Lineup = Sequence[Entrant]


@dataclass(frozen=True)
class Pace:
    turns: int = 5
    # A turn is a batch of calls that lasts this many seconds, as PARI's clock counts milliseconds.
    batch: float = 0.05
    # A peer is stopped after this many seconds, or twice our time if that is more.
    timeout: float = 10.0
    # It is also stopped once it has taken this many times our time,
    enough: float = float("inf")
    # or this many times that of another peer, since only the fastest counts.
    patience: float = 1.5
    # A call of a peer, or of ours, is not repeated if it takes more seconds than this.
    repeats_peer: float = 1.0
    repeats_ours: float = 10.0
    our_timeout: float = 120.0


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    lineups: Sequence[Lineup]
    pace: Pace = Pace()
    # The name of a table's form in `report/tables.py`.
    layout: str = "peers"
    # A peer that cannot be run, and its times from another run in units, by workload.
    absent_peer: str = ""
    absent_units: Mapping[str, float] = field(default_factory=dict)

    def key(self, lineup: Lineup, entrant: Entrant) -> str:
        """Where the entrant's result is stored."""
        cases = dict.fromkeys(str(case) for _, case in lineup)
        return " | ".join([self.name, *cases, entrant.contender, str(entrant.case)])
