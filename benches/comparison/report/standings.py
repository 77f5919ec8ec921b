"""The stored results of a suite, by race."""

from dataclasses import dataclass

from ..contenders import OURS, UNIT
from ..lineups import Lineup, Suite
from ..results import Result, Store
from .figures import Ratio, ratio


@dataclass(frozen=True)
class Standing:
    lineup: Lineup
    # Our entrants, in order.
    ours: list[Result]
    peers: dict[str, Result]
    unit: Result | None

    @property
    def label(self) -> str:
        case = self.lineup[0].case
        return case.label(names_task=case.task != "nullspace")

    @property
    def rivals(self) -> list[str]:
        """The peers that have a time, fastest first. One that was stopped may yet be the fastest."""
        timed = [name for name, peer in self.peers.items() if peer.status in ("done", "stopped")]
        return sorted(timed, key=lambda name: self.peers[name].seconds)

    @property
    def rival(self) -> Result | None:
        return self.peers[self.rivals[0]] if self.rivals else None

    @property
    def lead(self) -> Ratio | None:
        return ratio(self.ours[0], self.rival) if self.rival else None


def standings(suite: Suite, results: Store[Result]) -> list[Standing]:
    """Those of the races that have been run."""
    found = []
    for lineup in suite.lineups:
        stored = [(e.contender, r) for e in lineup if (r := results.get(suite.key(lineup, e)))]
        ours = [result for name, result in stored if name in OURS]
        peers = {name: result for name, result in stored if name not in OURS}
        unit, units = peers.pop(UNIT, None), suite.absent_units.get(lineup[0].case.workload)
        if unit and unit.status == "done" and units:
            peers[f"{suite.absent_peer} ≈"] = Result(turns=[units * unit.seconds])
        if ours:
            found.append(Standing(lineup, ours, peers, unit))
    return found
