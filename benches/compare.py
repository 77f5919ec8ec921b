#!/usr/bin/env python3
"""Run pidlin and its peers on the same matrices, check every answer, and print Markdown tables.

    benches/compare.py                        every suite
    benches/compare.py nullspace smith        chosen suites
    benches/compare.py dense-80x160-100       one workload
    benches/compare.py smith:boundary.sms     one task on one file (.sms, .mtx, .mat or plain rows)
    benches/compare.py --ours lll             only our side again, against the peers' stored times
    benches/compare.py --report               the tables of what is stored
    benches/compare.py --publish              put those in docs/performance.md, and draw docs/speed.svg

It needs `pip install python-flint`. Any other peer is left out if it is missing, with a note on how
to get it. Results are stored as they come, and a later run of a race replaces the earlier one.
"""

import argparse
import gc
import shutil
import sys
from dataclasses import replace
from pathlib import Path

from comparison import workloads
from comparison.cases import RINGS, TASKS, Case
from comparison.checks import Judge
from comparison.contenders import HOW_TO_GET, Contenders, build
from comparison.inputs import Inputs
from comparison.lineups import Entrant, Suite
from comparison.referee import Referee
from comparison.report import page
from comparison.results import Answer, Result, Store
from comparison.suites import SUITES, usual_contenders

ROOT = Path(__file__).resolve().parent.parent


def parse_arguments() -> argparse.Namespace:
    lists = {"suites": {name: suite.title for name, suite in SUITES.items()}, "tasks": TASKS}
    epilog = [
        "\n".join([f"{title}:", *(f"{name:23}{meaning}" for name, meaning in items.items()), ""])
        for title, items in lists.items()
    ]
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join([*epilog, f"rings: {RINGS}\n", workloads.HELP]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("what", nargs="*", default=list(SUITES), metavar="SUITE | [TASK:]WORKLOAD[@RING]")
    add("--only", default="", metavar="TEXT", help="run only the races whose names hold this text")
    add("--missing", action="store_true", help="run only the races that have no good stored result")
    add("--ours", action="store_true", help="run only our side, and keep the peers' results")
    add("--skip", default="", metavar="PEER,...", help=f"leave out any of {', '.join(HOW_TO_GET)}")
    add("--seed", type=int, default=1, help="of the random matrices (default 1)")
    add("--turns", type=int, help="of each contender (most suites take 5)")
    add("--timeout", type=float, help="seconds for a peer's call (most suites give 10)")
    add("--our-timeout", type=float, help="seconds for our call (most suites give 120)")
    add("--enough", type=float, help="stop a peer that has taken this many times our time")
    add("--patience", type=float, help="stop a peer that has taken this many times another's time")
    add(
        "--files",
        type=Path,
        action="append",
        default=[],
        metavar="FOLDER",
        help="holds matrices that are not bundled",
    )
    add(
        "--store",
        type=Path,
        default=ROOT / "target/compare",
        metavar="FOLDER",
        help="keeps results and matrices (default target/compare)",
    )
    add("--sage-python", default=sys.executable, metavar="PATH", help="a Python that has Sage")
    add("--no-build", action="store_true", help="run our programs as they were last built")
    action = parser.add_mutually_exclusive_group().add_argument
    action("--build-only", action="store_true", help="build our programs, then stop")
    action("--prepare", action="store_true", help="store the matrices, then stop")
    action("--print", action="store_true", help="print the workloads as plain rows, then stop")
    action("--report", action="store_true", help="print the stored tables, and run nothing")
    action("--publish", action="store_true", help="rewrite the manual's tables and picture")
    return parser.parse_args()


def chosen_suites(arguments: argparse.Namespace) -> list[Suite]:
    """The suites named, and one more of the single workloads, at the pace of the options."""
    suites = [SUITES[name] for name in arguments.what if name in SUITES]
    if cases := [Case.parse(name) for name in arguments.what if name not in SUITES]:
        lineups = [[Entrant(name, case) for name in usual_contenders(case)] for case in cases]
        suites.append(Suite("chosen", "Chosen workloads", lineups))
    options = ("turns", "timeout", "our_timeout", "enough", "patience")
    pace = {name: value for name in options if (value := getattr(arguments, name))}
    return [replace(suite, pace=replace(suite.pace, **pace)) for suite in suites]


def install(programs: Path) -> None:
    """Build our programs, and copy them to where a later build cannot change a run."""
    programs.mkdir(exist_ok=True)
    for name, path in build().items():
        shutil.copy(path, programs / name)


def main() -> int:
    arguments = parse_arguments()
    suites, store = chosen_suites(arguments), arguments.store.resolve()
    folder = store / f"seed-{arguments.seed}"
    inputs = Inputs(folder / "matrices", arguments.seed, arguments.files)
    results = Store(folder / "results.jsonl", Result)
    cases = dict.fromkeys(case for suite in suites for each in suite.lineups for _, case in each)
    if arguments.publish:
        page.publish(ROOT / "docs/performance.md", ROOT / "docs/speed.svg", results)
        return 0
    if arguments.print or arguments.prepare:
        for case in filter(inputs.has, cases):
            if arguments.print:
                sys.stdout.writelines(inputs.matrix(case).dense_lines(case.ring))
            else:
                inputs.files(case)
            inputs.held.clear()
        return 0
    if not (arguments.report or arguments.no_build):
        install(store / "programs")
    if arguments.build_only:
        return 0
    contenders = Contenders(
        store / "programs", inputs, arguments.sage_python, arguments.skip.split(",")
    )
    judge = Judge(inputs, Store(folder / "checked.jsonl", Answer))
    referee = Referee(contenders, judge, results, runs_only_ours=arguments.ours)
    for suite in suites:
        for lineup in [] if arguments.report else suite.lineups:
            is_wanted = any(arguments.only in str(case) for _, case in lineup)
            if is_wanted and not (arguments.missing and referee.has_run(suite, lineup)):
                referee.run(suite, lineup)
        print(page.section(suite, results), flush=True)
    print("\n".join(page.summary(suites, results)))
    return int(referee.we_failed)


if __name__ == "__main__":
    # Matrices are millions of small objects without cycles, which the collector would only scan.
    gc.disable()
    try:
        sys.exit(main())
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
