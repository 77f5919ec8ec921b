"""Run a program and print its peak memory: `launcher.py BUDGET OUTPUT PROGRAM...`.

A process starts with the peak of its parent, so the parent must be as small as this one. Unless
OUTPUT is `-`, the whole process is timed, and its standard output goes to that file.
"""

import os
import sys

from .timing import best_time


def peak_kilobytes(command: list[str], output: str) -> int:
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    redirect = [] if output == "-" else [(os.POSIX_SPAWN_OPEN, 1, output, flags, 0o644)]
    process = os.posix_spawnp(command[0], command, os.environ, file_actions=redirect)
    _, status, usage = os.wait4(process, 0)
    if status:
        sys.exit(f"{command[0]} ended with status {os.waitstatus_to_exitcode(status)}")
    return usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)


def main() -> None:
    budget, output, *command = sys.argv[1:]
    if output == "-":
        peak = peak_kilobytes(command, output)
    else:
        print("ready", flush=True)
        seconds, peak = best_time(lambda: peak_kilobytes(command, output), float(budget))
        print("time", seconds)
    print("memory", peak)


if __name__ == "__main__":
    main()
