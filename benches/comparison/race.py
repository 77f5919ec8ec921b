"""One race: the entrants take turns, and then their answers are checked."""

import math
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from .checks import Judge
from .checks.verdict import Wrong
from .contenders import OURS, UNIT, Call, Contenders
from .lineups import Entrant, Lineup, Pace
from .process import Failed, Process, Stopped
from .results import Result

# No peer is stopped sooner than this many seconds, since a first call can be slow.
LEAST_TIMEOUT = 0.25


@dataclass
class Runner:
    entrant: Entrant
    call: Call
    output: Path
    process: Process
    result: Result

    @property
    def is_peer(self) -> bool:
        return self.entrant.contender not in (*OURS, UNIT)

    @contextmanager
    def recording_faults(self) -> Iterator[None]:
        try:
            yield
        except (Stopped, Failed, Wrong, BrokenPipeError) as fault:
            self.result.status = "wrong" if isinstance(fault, Wrong) else "failed"
            self.result.fault = str(fault) or "no answer in time"
            self.process.close()

    def take_turn(self, batch: float, timeout: float) -> None:
        with self.recording_faults():
            try:
                self.result.turns.append(self.process.turn(batch, timeout))
            except Stopped:
                self.result = Result("stopped", [timeout])
                self.process.close()


def running(runners: list[Runner]) -> Iterator[Runner]:
    return (runner for runner in runners if runner.result.status == "done")


def fastest_peer(runners: list[Runner]) -> float:
    times = (r.result.turns[0] for r in running(runners) if r.is_peer and r.result.turns)
    return min(times, default=math.inf)


def take_turns(runners: list[Runner], pace: Pace) -> None:
    for runner in running(runners):
        timeout = pace.our_timeout
        if runner.is_peer:
            ours = max(runners[0].result.turns, default=pace.timeout / 2)
            limits = max(pace.timeout, 2 * ours), pace.enough * ours
            timeout = max(LEAST_TIMEOUT, min(*limits, pace.patience * fastest_peer(runners)))
        runner.take_turn(pace.batch, timeout)
    longest = min(pace.repeats_peer, 2 * pace.patience * fastest_peer(runners))
    for _ in range(pace.turns - 1):
        for runner in running(runners):
            if runner.result.turns[0] <= (longest if runner.is_peer else pace.repeats_ours):
                runner.take_turn(pace.batch, pace.our_timeout)


def race(lineup: Lineup, pace: Pace, contenders: Contenders, judge: Judge) -> list[Result]:
    """The result of each entrant. The peers' order matters only to the time that this takes."""
    with tempfile.TemporaryDirectory(prefix="pidlin-") as folder, ExitStack() as processes:
        runners = []
        for index, entrant in enumerate(lineup):
            output = Path(folder) / f"answer{index}"
            call = contenders.call(*entrant, output)
            process = processes.enter_context(closing(Process(call, output.with_suffix(".err"))))
            runners.append(Runner(entrant, call, output, process, Result()))
        for runner in runners:
            with runner.recording_faults():
                runner.process.await_start()
        take_turns(runners, pace)
        for runner in running(runners):
            with runner.recording_faults():
                runner.result.megabytes = runner.process.finish()
                if runner.entrant.contender != UNIT:
                    call, written = runner.call, Path(folder).glob(f"{runner.output.name}.[0-9]")
                    paths = [call.answer] if call.answer else sorted(written)
                    runner.result.answer = judge.check(runner.entrant.case, call.check, paths)
    return [runner.result for runner in runners]
