"""Finding pidlin and its peers, and the command that runs each."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .cases import Case
from .inputs import Inputs

HERE = Path(__file__).resolve().parent
# The library on one thread and on two, then whole processes with reading and printing.
LIBRARY, TWO_THREADS, COMMAND, PAPER = OURS = "pidlin", "2 threads", "command", "paper's route"
# No contender, but a yardstick: one product of 512x512 matrices modulo 2^60 - 93, in FLINT.
UNIT = "unit"
HOW_TO_GET = {
    "IML": "apt install gcc libiml-dev libgmp-dev libopenblas-dev",
    "FLINT": "pip install python-flint",
    "PARI": "apt install pari-gp",
    "fplll": "pip install fpylll cysignals",
    "4ti2": "apt install 4ti2",
    "Sage": "pip install --only-binary :all: passagemath-{modules,flint,ntl,pari,linbox}, "
    "and name that Python with --sage-python",
}


@dataclass(frozen=True)
class Call:
    """A command. It times itself, unless `stdout` is set: then the whole process is timed."""

    command: list[object]
    environment: dict[str, str | None] = field(default_factory=dict)
    stdout: Path | None = None
    # Where the answer appears, if not at the output that was asked for.
    answer: Path | None = None
    # The check of an answer that is asked less than the task's own.
    check: str | None = None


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


def succeeds(*command: object) -> bool:
    words = list(map(str, command))
    return shutil.which(words[0]) is not None and not (
        subprocess.run(words, capture_output=True, check=False).returncode
    )


class Contenders:
    def __init__(self, programs: Path, inputs: Inputs, sage: str, skipped: Sequence[str]) -> None:
        """The folder `programs` holds our `driver` and `pidlin`, and gets IML's."""
        self.programs, self.inputs, self.sage = programs, inputs, sage
        self.presence = {
            name: False for name in HOW_TO_GET if name.lower() in map(str.lower, skipped)
        }
        self.zbasis = shutil.which("4ti2-zbasis") or "zbasis"
        # The OpenBLAS kernels for IML, if not those that OpenBLAS picks.
        self.blas_core: str | None = None

    def is_present(self, name: str) -> bool:
        """Looks for a peer when it is first needed, and says how to get a missing one."""
        iml = HERE / "peers/iml.c", "-o", self.programs / "iml", "-liml", "-lopenblas", "-lgmp"
        probes: dict[str, Callable[[], object]] = {
            "IML": lambda: succeeds("cc", "-O2", *iml, "-lm"),
            "PARI": lambda: shutil.which("gp"),
            "fplll": lambda: succeeds(sys.executable, "-c", "import fpylll"),
            "4ti2": lambda: shutil.which(self.zbasis),
            "Sage": lambda: succeeds(self.sage, "-c", "import sage.version"),
        }
        if name not in self.presence:
            self.presence[name] = name not in probes or bool(probes[name]())
            if not self.presence[name]:
                print(f"{name} is missing. To get it: {HOW_TO_GET[name]}", file=sys.stderr)
        return self.presence[name]

    def call(self, name: str, case: Case, output: Path) -> Call:
        """The parts of the answer go to `output` with the suffixes .0, .1 and so on."""
        first_part = output.with_suffix(".0")
        if name == "PARI":
            return self.pari(case, output)
        if name == "IML":
            environment = {"OPENBLAS_CORETYPE": self.blas_core, "OPENBLAS_L2_SIZE": None}
            return Call(
                [self.programs / "iml", self.inputs.file(case, ".mat"), first_part], environment
            )
        if name == "4ti2":
            project = self.inputs.file(case, ".mat").with_suffix("")
            log, answer = output.with_suffix(".log"), project.with_suffix(".lat")
            return Call([self.zbasis, "-q", "-parb", project], stdout=log, answer=answer)
        files = self.inputs.files(case)
        if name in (COMMAND, PAPER):
            command = [self.programs / "pidlin", "nullspace", *files, "--threads=1", "--output=sms"]
            command += ["--mod", case.ring.size] if case.ring.size else []
            command += ["--method=invariant-factors"] if name == PAPER else []
            return Call(command, stdout=first_part, check="any_basis" if name == PAPER else None)
        job = [case.task, case.ring.name, output, *files]
        if name in (LIBRARY, TWO_THREADS):
            return Call([self.programs / "driver", 1 if name == LIBRARY else 2, *job])
        python = self.sage if name == "Sage" else sys.executable
        return Call([python, "-m", "comparison.peers.worker", name, *job])

    def pari(self, case: Case, output: Path) -> Call:
        values: dict[str, str | None] = {
            "TASK": case.task,
            "RING": case.ring.name,
            "SIZE": str(case.ring.size),
            "INPUT": str(self.inputs.file(case, ".gp")),
            "OUTPUT": str(output),
        }
        options = ["-q", "-f", "-D", "parisize=256M", "-D", "parisizemax=8G", "-D", "nbthreads=1"]
        is_over_fractions = case.task == "nullspace" and case.ring.is_polynomial
        check = "fraction_basis" if is_over_fractions else None
        return Call(["gp", *options, HERE / "peers/pari.gp"], values, check=check)
