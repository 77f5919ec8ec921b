"""Markdown tables. A brief table shows only the fastest peer, and no memory."""

import statistics
from collections.abc import Callable, Mapping, Sequence

from ..results import Result
from .figures import Ratio, figure, geometric_mean, ratio, time
from .standings import Standing

# The cells of one row, by their headings.
Row = dict[str, str]
NOTHING = "–"


def markdown(rows: Sequence[Row]) -> list[str]:
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    cells = [headings, ["---"] + ["--:"] * (len(headings) - 1)]
    cells += [[row.get(heading, NOTHING) for heading in headings] for row in rows]
    return [f"| {' | '.join(line)} |" for line in cells] if rows else []


def each(results: Sequence[Result], measure: str) -> str:
    def one(result: Result) -> str:
        if not result.answer:
            return NOTHING
        return (
            f"{result.megabytes:.0f}"
            if measure == "megabytes"
            else str(getattr(result.answer, measure))
        )

    return " / ".join(map(one, results))


def our_time(result: Result) -> str:
    return time(result) + (" †" if result.answer and not result.answer.is_complete else "")


def against_fastest(race: Standing, is_brief: bool, size: str = "largest") -> Row:
    row = {"workload": race.label, "pidlin": our_time(race.ours[0])}
    names = race.rivals[:1] if is_brief else race.rivals + sorted({*race.peers} - {*race.rivals})
    times = "; ".join(f"{name} {time(race.peers[name])}" for name in names)
    shown = [race.ours[0], *(race.peers[name] for name in names if "≈" not in name)]
    row["fastest peer" if is_brief else "peers"] = times or NOTHING
    row["ratio"] = str(race.lead or NOTHING)
    row["size" if size == "largest" else size] = each(shown, size)
    return row if is_brief else row | {"peak MB": each(shown, "megabytes")}


def against_each(race: Standing, _is_brief: bool) -> Row:
    ours = race.ours[0]
    row = {"workload": race.label, "pidlin": our_time(ours)}
    for name, peer in race.peers.items():
        row |= {name: time(peer), f"ratio to {name}": str(ratio(ours, peer) or NOTHING)}
    return row


def in_units(race: Standing, _is_brief: bool) -> Row:
    ours = race.ours[0]
    row = {"workload": race.label, "pidlin": our_time(ours), "peak MB": each([ours], "megabytes")}
    if race.unit and race.unit.status == ours.status == "done":
        row["units"] = figure(ours.seconds / race.unit.seconds)
    return (
        row
        | {name: time(peer) for name, peer in race.peers.items()}
        | {"ratio": str(race.lead or NOTHING)}
    )


def quotient(top: Result, bottom: Result) -> str:
    return found.plain() if (found := ratio(bottom, top)) else NOTHING


def growth(race: Standing, is_brief: bool) -> Row:
    (first, second), (before, after) = race.ours, (case for _, case in race.lineup)
    row = {"from": race.label, "to": after.label(names_task=after.task != before.task)}
    row |= {"times": f"{our_time(first)} / {our_time(second)}", "growth": quotient(second, first)}
    return row if is_brief else row | {"peak MB": each(race.ours, "megabytes")}


def threads(race: Standing, _is_brief: bool) -> Row:
    one, two = race.ours
    row = {"workload": race.label, "1 thread": our_time(one), "2 threads": time(two)}
    return row | {"gain": quotient(one, two), "peak MB": each(race.ours, "megabytes")}


LAYOUTS: dict[str, Callable[[Standing, bool], Row]] = {
    "peers": against_fastest,
    "nonzeros": lambda race, is_brief: against_fastest(race, is_brief, "nonzeros"),
    "each peer": against_each,
    "units": in_units,
    "growth": growth,
    "threads": threads,
}


def table(layout: str, races: Sequence[Standing], is_brief: bool) -> list[str]:
    return markdown([LAYOUTS[layout](race, is_brief) for race in races])


def mean_by(pick: Callable[[list[float]], float], races: Sequence[Standing]) -> float:
    """The geometric mean of the ratios, if each time is that which `pick` takes from the turns."""
    pairs = ((race.ours[0], race.rival) for race in races if race.lead and race.rival)
    return statistics.geometric_mean(pick(peer.turns) / pick(ours.turns) for ours, peer in pairs)


def summary(groups: Mapping[str, Sequence[Standing]]) -> list[str]:
    """A row for each group of races against peers."""

    def row(title: str, races: Sequence[Standing]) -> Row:
        def mean_in(turn: int) -> float:
            return mean_by(lambda turns: turns[turn % len(turns)], races)

        leads = {race.label: race.lead for race in races if race.lead}
        least = min(leads, key=lambda label: leads[label].value)
        by_turn = list(map(mean_in, range(max(len(race.ours[0].turns) for race in races))))
        mean = geometric_mean(list(leads.values()))
        return {
            "task": title,
            "workloads": str(len(leads)) + f" of {len(races)}" * (len(leads) < len(races)),
            "mean": str(mean),
            "by turn": f"{figure(min(by_turn))}–{figure(max(by_turn))}",
            "by best times": str(Ratio(mean_by(min, races), mean.relation)),
            "least": f"{leads[least]}, {least}",
        }

    return markdown([row(title, races) for title, races in groups.items()])
