"""The whole report, and the tables within a page of the manual."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..lineups import Suite
from ..results import Result, Store
from ..suites import SUITES
from . import picture, tables
from .standings import Standing, standings

# A comment that names suites, and the table below it.
PLACE = re.compile(r"^(<!-- table: (.+) -->)\n(?:\|.*\n)*", re.MULTILINE)


def against_peers(suites: Iterable[Suite], results: Store[Result]) -> dict[str, list[Standing]]:
    """The races in which a peer has a time, by the title of their suite."""
    groups = {}
    for suite in suites:
        races = [race for race in standings(suite, results) if race.rival]
        if any(race.lead for race in races):
            groups[suite.title + " (estimated)" * bool(suite.absent_peer)] = races
    return groups


def section(suite: Suite, results: Store[Result]) -> str:
    lines = tables.table(suite.layout, standings(suite, results), is_brief=False)
    return "\n".join([f"## {suite.title}", "", *(lines or ["Not run."]), ""])


def summary(suites: Iterable[Suite], results: Store[Result]) -> list[str]:
    return tables.summary(against_peers(suites, results))


def publish(page: Path, drawing: Path, results: Store[Result]) -> None:
    """Replace every table of the page, and the picture, so that no figure is of another run."""

    def filled(place: re.Match[str]) -> str:
        if place[2] == "summary":
            lines = summary(SUITES.values(), results)
        else:
            suites = [SUITES[name] for name in place[2].split()]
            races = [race for suite in suites for race in standings(suite, results)]
            lines = tables.table(suites[0].layout, races, is_brief=True)
        return "\n".join([place[1], *lines, ""])

    page.write_text(PLACE.sub(filled, page.read_text("utf-8")), "utf-8")
    drawing.write_text(picture.draw(against_peers(SUITES.values(), results)), "utf-8")
