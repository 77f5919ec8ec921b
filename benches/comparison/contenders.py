"""Finding pidlin and its peers, and the command that runs each."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from .timing import BATCH

HERE = Path(__file__).resolve().parent
TASKS = ("nullspace", "reduced", "smith", "transforms", "hermite")
HOW_TO_GET = {
    "iml": "apt install gcc libiml-dev libgmp-dev libopenblas-dev",
    "flint": "pip install python-flint",
    "pari": "apt install pari-gp",
    "4ti2": "apt install 4ti2",
    "sage": "pip install --only-binary :all: passagemath-{modules,flint,ntl,pari,linbox}, "
    "and name that Python with --sage-python",
}
PEERS = list(HOW_TO_GET)


@dataclass(frozen=True)
class Settings:
    folder: Path
    programs: dict[str, str]
    seed: int
    budget: float
    timeout: float
    our_timeout: float
    patience: float
    sage_python: str


@dataclass(frozen=True)
class Job:
    """One task on one matrix. `file` gives the matrix in the format of a suffix."""

    task: str
    file: Callable[[str], Path]
    prime: int | None
    is_sparse: bool
    output: Path
    budget: float

    def own_file(self) -> Path:
        return self.file(".sms" if self.is_sparse else ".mat")

    def modulus(self) -> list[int]:
        return [self.prime] if self.prime else []


@dataclass(frozen=True)
class Call:
    """A command. It times itself, unless `stdout` is set: then the whole process is timed."""

    command: list[object]
    environment: dict[str, str | None] = field(default_factory=dict)
    stdout: Path | None = None
    # Where the answer appears, if not at the job's output.
    answer: Path | None = None


@dataclass(frozen=True)
class Contender:
    name: str
    call: Callable[[Job], Call]
    is_ours: bool = False


def build() -> dict[str, str]:
    """Build the command and the driver, and return their paths by name."""
    command = ["cargo", "build", "--release", "--features=cli", "--bin=pidlin", "--bench=driver"]
    command.append("--message-format=json-render-diagnostics")
    print("building", file=sys.stderr)
    built = subprocess.run(command, cwd=HERE, capture_output=True, text=True, check=False)
    if built.returncode:
        sys.exit(built.stderr)
    messages = map(json.loads, built.stdout.splitlines())
    return {m["target"]["name"]: m["executable"] for m in messages if m.get("executable")}


def library(settings: Settings, threads: int = 1, batch: float = BATCH) -> Contender:
    def call(job: Job) -> Call:
        arguments = [job.task, job.own_file(), job.output, job.budget, batch, threads]
        return Call([settings.programs["driver"], *arguments, *job.modulus()])

    return Contender("pidlin" if threads == 1 else f"{threads} threads", call, is_ours=True)


def command(settings: Settings, *options: str) -> Contender:
    """Our whole process, reading and printing included."""

    def call(job: Job) -> Call:
        ring = ["--mod", job.prime] if job.prime else []
        arguments = ["nullspace", job.own_file(), "--threads=1", "--output=sms", *ring, *options]
        return Call([settings.programs["pidlin"], *arguments], stdout=job.output.with_suffix(".0"))

    return Contender("pidlin", call, is_ours=True)


def python_peer(name: str, python: str) -> Contender:
    def call(job: Job) -> Call:
        arguments = [name.lower(), job.task, job.own_file(), job.output, job.budget, *job.modulus()]
        return Call([python, "-m", "comparison.worker", *arguments])

    return Contender(name, call)


def iml(settings: Settings, core: str | None = None) -> Contender:
    """IML on the OpenBLAS kernels named `core`, or on those that OpenBLAS picks."""

    def call(job: Job) -> Call:
        arguments = [job.file(".mat"), job.output.with_suffix(".0"), job.budget]
        environment = {"OPENBLAS_CORETYPE": core, "OPENBLAS_L2_SIZE": None}
        return Call([settings.folder / "iml", *arguments], environment)

    return Contender("IML", call)


def call_pari(job: Job) -> Call:
    values = {
        "TASK": job.task,
        "INPUT": job.file(".gp"),
        "OUTPUT": job.output,
        "BUDGET": job.budget,
    }
    options = ["-q", "-f", "-D", "parisize=256M", "-D", "parisizemax=8G", "-D", "nbthreads=1"]
    return Call(["gp", *options, HERE / "pari.gp"], {k: str(v) for k, v in values.items()})


def call_4ti2(job: Job) -> Call:
    project = job.file(".mat").with_suffix("")
    program = shutil.which("4ti2-zbasis") or "zbasis"
    log, answer = job.output.with_suffix(".log"), project.with_suffix(".lat")
    return Call([program, "-q", "-parb", project], stdout=log, answer=answer)


def succeeds(*command: object) -> bool:
    words = list(map(str, command))
    return shutil.which(words[0]) is not None and not (
        subprocess.run(words, capture_output=True, check=False).returncode
    )


def discover(settings: Settings, skipped: Iterable[str]) -> Callable[[str], Contender | None]:
    """A function that finds a peer when it is first needed, or says how to get it."""
    found: dict[str, Contender | None] = dict.fromkeys(skipped)

    def find(peer: str) -> Contender | None:
        if peer == "flint":
            return python_peer("FLINT", sys.executable)
        if peer == "pari" and shutil.which("gp"):
            return Contender("PARI", call_pari)
        if peer == "4ti2" and (shutil.which("4ti2-zbasis") or shutil.which("zbasis")):
            return Contender("4ti2", call_4ti2)
        if peer == "sage" and succeeds(settings.sage_python, "-c", "import sage.version"):
            return python_peer("Sage", settings.sage_python)
        linked = ("-liml", "-lopenblas", "-lgmp", "-lm")
        if peer == "iml" and succeeds(
            "cc", "-O2", HERE / "iml.c", "-o", settings.folder / peer, *linked
        ):
            return iml(settings)
        print(f"{peer} is missing. To get it: {HOW_TO_GET[peer]}", file=sys.stderr)
        return None

    def cached(peer: str) -> Contender | None:
        if peer not in found:
            found[peer] = find(peer)
        return found[peer]

    return cached
