"""Run a program and print its peak memory in kilobytes: `launcher.py OUTPUT PROGRAM...`.

A process starts with the peak of its parent, so the parent must be as small as this one. Unless
OUTPUT is `-`, the whole process is timed, and its standard output goes to that file.
"""

import os
import signal
import sys

from .timing import serve


def peak_kilobytes(command: list[str], output: str) -> int:
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    redirect = [] if output == "-" else [(os.POSIX_SPAWN_OPEN, 1, output, flags, 0o644)]
    process = os.posix_spawnp(command[0], command, os.environ, file_actions=redirect)
    try:
        _, status, usage = os.wait4(process, 0)
    except KeyboardInterrupt:
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)
        sys.exit(1)
    if status:
        sys.exit(f"{command[0]} ended with status {os.waitstatus_to_exitcode(status)}")
    return usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    output, *command = sys.argv[1:]
    if output == "-":
        print(peak_kilobytes(command, output))
    else:
        print(serve(lambda: peak_kilobytes(command, output)))


if __name__ == "__main__":
    main()
