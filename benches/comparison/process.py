"""A running contender, which times batches of calls when asked. `timing.py` has the protocol."""

import math
import os
import select
import subprocess
import sys
from pathlib import Path

from .contenders import HERE, Call

# The seconds allowed for starting, reading and writing, which are not timed.
GRACE = 120.0


class Stopped(Exception):
    """The contender did not answer in time."""


class Failed(Exception):
    """The contender ended early, with this message."""


class Process:
    def __init__(self, call: Call, log: Path) -> None:
        launcher = [sys.executable, "-S", "-m", "comparison.launcher", call.stdout or "-"]
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **call.environment}
        self.log, self.calls = log, 1
        with log.open("w") as errors:
            self.child = subprocess.Popen(
                [str(word) for word in launcher + call.command],
                cwd=HERE.parent,
                env={name: value for name, value in environment.items() if value is not None},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                bufsize=0,
            )
        assert self.child.stdin and self.child.stdout
        self.requests, self.replies = self.child.stdin, self.child.stdout

    def failure(self) -> Failed:
        return Failed(self.log.read_text(errors="replace")[-300:].strip())

    def reply(self, timeout: float) -> bytes:
        if not select.select([self.replies], [], [], timeout)[0]:
            raise Stopped
        return self.replies.readline()

    def number(self, timeout: float) -> float:
        try:
            return float(self.reply(timeout))
        except ValueError:
            raise self.failure() from None

    def await_start(self) -> None:
        if self.reply(GRACE) != b"ready\n":
            raise self.failure()

    def turn(self, batch: float, timeout: float) -> float:
        """The seconds of one call, from a batch of calls that lasts at least `batch` seconds."""
        while True:
            self.requests.write(b"%d\n" % self.calls)
            seconds = self.number(timeout if self.calls == 1 else GRACE)
            if seconds >= batch:
                return seconds / self.calls
            # A clock that counts milliseconds may have read zero.
            self.calls = math.ceil(self.calls * 1.2 * batch / max(seconds, 1e-3))

    def finish(self) -> float:
        """Have the answer written, and return the peak memory in megabytes."""
        self.requests.close()
        return self.number(GRACE) / 1024

    def close(self) -> None:
        self.child.terminate()
        self.child.wait()
        self.requests.close()
        self.replies.close()
