#!/usr/bin/env python3
"""Run pidlin and its peers on the same matrices, check every answer, and print Markdown tables.

    benches/compare.py                        every suite
    benches/compare.py nullspace smith        chosen suites
    benches/compare.py dense-80x160-100       one workload
    benches/compare.py smith:boundary.sms     one task on one file (.sms, .mtx, .mat or plain rows)

Nothing is installed: a missing peer is left out, with a note on how to get it.
"""

import argparse
import importlib.util
import sys
import tempfile
from pathlib import Path

from comparison import workloads
from comparison.contenders import PEERS, TASKS, Settings, build, discover

SUITES = [
    "nullspace",
    "reduced",
    "smith",
    "hermite",
    "polynomial",
    "methods",
    "sparse",
    "scale",
    "threads",
    "sweep",
]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"suites: {', '.join(SUITES)}\ntasks: {', '.join(TASKS)}\n\n{workloads.__doc__}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("what", nargs="*", default=SUITES, metavar="SUITE | [TASK:]WORKLOAD | [TASK:]FILE")
    add("--seed", type=int, default=1, help="of the random matrices (default 1)")
    add("--timeout", type=float, default=10, help="seconds for a peer's call (default 10)")
    add("--our-timeout", type=float, default=120, help="seconds for our call (default 120)")
    add(
        "--patience",
        type=float,
        default=1.5,
        help="stop a peer that is this many times slower than another peer, since only the "
        "fastest counts (default 1.5; inf waits for the time-out)",
    )
    add("--budget", type=float, default=0.3, help="seconds to repeat a fast call (default 0.3)")
    add("--skip", default="", metavar="PEER,...", help=f"leave out any of {', '.join(PEERS)}; all")
    add("--sage-python", default=sys.executable, metavar="PATH", help="a Python that has Sage")
    add("--build-only", action="store_true", help="build our programs, then stop")
    add("--print", action="store_true", help="print the workloads as plain rows, then stop")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    if arguments.print:
        for name in arguments.what:
            sys.stdout.writelines(workloads.load(name, arguments.seed).dense_lines())
        return 0
    programs = build()
    if arguments.build_only:
        return 0
    if importlib.util.find_spec("flint") is None:
        sys.exit("The checks need python-flint: pip install python-flint")
    from comparison import suites
    from comparison.race import Referee

    with tempfile.TemporaryDirectory(prefix="pidlin-compare-") as folder:
        skipped = PEERS if arguments.skip == "all" else arguments.skip.lower().split(",")
        settings = Settings(
            folder=Path(folder),
            programs=programs,
            seed=arguments.seed,
            budget=arguments.budget,
            timeout=arguments.timeout,
            our_timeout=arguments.our_timeout,
            patience=arguments.patience,
            sage_python=arguments.sage_python,
        )
        referee = Referee(settings, discover(settings, skipped))
        suites.introduce(referee)
        for name in arguments.what:
            if name in SUITES:
                getattr(suites, name)(referee)
        suites.chosen(referee, [name for name in arguments.what if name not in SUITES])
    for fault in referee.faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    return 1 if referee.we_failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
