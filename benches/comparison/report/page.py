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


def with_ratios(suites: Iterable[Suite], results: Store[Result]) -> dict[str, list[Standing]]:
    groups = {
        suite.title + " (estimated)" * bool(suite.absent_peer): [
            race for race in standings(suite, results) if race.lead
        ]
        for suite in suites
    }
    return {title: races for title, races in groups.items() if races}


def section(suite: Suite, results: Store[Result]) -> str:
    lines = tables.table(suite.layout, standings(suite, results), is_brief=False)
    return "\n".join([f"## {suite.title}", "", *(lines or ["Not run."]), ""])


def summary(suites: Iterable[Suite], results: Store[Result]) -> list[str]:
    return tables.summary(with_ratios(suites, results))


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
    drawing.write_text(picture.draw(with_ratios(SUITES.values(), results)), "utf-8")
