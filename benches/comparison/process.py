"""Running one contender under a time-out."""

import os
import select
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from .contenders import HERE, Call

# For starting, reading and writing, which are not timed.
GRACE = 120.0


@dataclass(frozen=True)
class Measurement:
    """If `status` is "stopped", the call takes longer than `seconds`."""

    status: str
    seconds: float = 0.0
    megabytes: float = 0.0


def measure(call: Call, budget: float, timeout: float, log: Path) -> Measurement:
    launcher = [sys.executable, "-S", "-m", "comparison.launcher", budget, call.stdout or "-"]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **call.environment}
    with (
        log.open("w") as errors,
        subprocess.Popen(
            [str(word) for word in launcher + call.command],
            cwd=HERE.parent,
            env={name: value for name, value in environment.items() if value is not None},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            bufsize=0,
            start_new_session=True,
        ) as process,
    ):
        try:
            assert process.stdout is not None
            # A call within the budget is repeated, and all its repeats end within three budgets.
            allowed = max(timeout, 3 * budget + 0.2)
            said: dict[str, str] = {}
            deadline = time.monotonic() + GRACE
            while select.select([process.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                if not (line := process.stdout.readline().decode(errors="replace")):
                    break
                word, _, value = line.strip().partition(" ")
                said[word] = value
                if word in ("ready", "time"):
                    deadline = time.monotonic() + (allowed if word == "ready" else GRACE)
            else:
                is_computing = "ready" in said and "time" not in said
                return Measurement("stopped" if is_computing else "failed", allowed)
            if process.wait() or "time" not in said:
                return Measurement("failed")
            return Measurement("done", float(said["time"]), int(said["memory"]) / 1024)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
