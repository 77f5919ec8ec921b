"""Bad input, limits, progress and Ctrl-C."""

import signal
import threading

import numpy
import pytest

import pidlin

# Far more work than any test waits for.
LARGE = numpy.random.default_rng(1).integers(-100, 100, (1500, 3000))


@pytest.mark.parametrize(
    "call",
    [
        lambda: pidlin.nullspace(None),
        lambda: pidlin.nullspace([1, 2]),
        lambda: pidlin.nullspace(["1 2"]),
        lambda: pidlin.nullspace([{1, 2}]),
        lambda: pidlin.nullspace([[1, 2], [3]]),
        lambda: pidlin.nullspace([[1j]]),
        lambda: pidlin.nullspace([[""]]),
        lambda: pidlin.nullspace([["1/0"]]),
        lambda: pidlin.nullspace([["\ud800"]]),
        lambda: pidlin.nullspace([["x"]]),
        lambda: pidlin.nullspace("[[1, 2]"),
        lambda: pidlin.nullspace(numpy.zeros((2, 2, 2))),
        lambda: pidlin.nullspace(numpy.ma.array([[1, 2]], mask=[[0, 1]])),
        lambda: pidlin.nullspace(pidlin.SparseMatrix([(5, 0, 1)], (1, 1))),
        lambda: pidlin.nullspace(pidlin.SparseMatrix([(-1, 0, "1/2")], (1, 1))),
        lambda: pidlin.nullspace([[1]], form="best"),
        lambda: pidlin.nullspace([[1]], form="reduced", delta=2),
        lambda: pidlin.nullspace([[1]], shift=[2**70]),
        lambda: pidlin.nullspace([[1]], ring="Z[x]"),
        lambda: pidlin.nullspace([[1]], ring=7),
        lambda: pidlin.nullspace([[1]], ring="GF(4)", minpoly="a^2+1"),
        lambda: pidlin.nullspace([[1]], ring="Z/4", form="reduced"),
        lambda: pidlin.nullspace([[1]], limits={"speed": 1}),
        lambda: pidlin.nullspace([[1]], progress=1),
        lambda: pidlin.smith([[2]], ring="Z/4"),
        lambda: pidlin.solve([[1, 2]], [1, 2]),
        lambda: pidlin.solve([[1, 2]], [[1, 2], [3, 4]]),
        lambda: pidlin.solve([["s"]], ["t"], ring="Q[x]"),
        lambda: pidlin.determinant([[1, 2]]),
        lambda: pidlin.homology("1 2"),
    ],
)
def test_bad_input_is_an_input_error(call):
    with pytest.raises(pidlin.InputError):
        call()


def test_limits_hold_and_can_be_changed():
    with pytest.raises(pidlin.LimitError):
        pidlin.nullspace([["x^99999999999"]], ring="Q[x]")
    with pytest.raises(pidlin.LimitError):
        pidlin.nullspace([[1] * 20], limits={"dense-entries": 100})


def test_a_method_that_cannot_factor_says_so():
    with pytest.raises(pidlin.FactorError):
        pidlin.nullspace([[(2**9689 - 1) * (2**9941 - 1), 1, 1]], method="prime-steps")


def test_the_callback_sees_progress_and_its_exception_ends_the_call():
    reports = []

    def watch(stage, done, total):
        reports.append((stage, done, total))
        if len(reports) == 3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        pidlin.nullspace(LARGE, progress=watch)
    assert len(reports) == 3
    assert all(stage and done <= total for stage, done, total in reports)


def test_other_threads_run_and_ctrl_c_ends_the_call():
    # The timer's thread needs the GIL to send the signal.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    # Left alone, this call would take hours.
    with pytest.raises(KeyboardInterrupt):
        pidlin.nullspace(LARGE, form="reduced")
    assert pidlin.rank([[1]]) == 1
