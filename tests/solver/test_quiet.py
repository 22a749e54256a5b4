"""The Python API prints nothing, and loses nothing that its caller prints."""

import os
import subprocess
import sys

import pytest

from smoothplan.solver.quiet import without_stray_lines
from tests.support.books import ROOT


def test_only_the_solvers_lines_are_dropped(capfd):
    with without_stray_lines(), without_stray_lines():
        os.write(
            1, b"mine\nHighsMipSolverData::transformNewIntegerFeasibleSolution tmpSolver.run();\n"
        )
    assert capfd.readouterr().out == "mine\n"


@pytest.mark.slow
def test_plans_with_set_ups_print_nothing():
    code = (
        "from smoothplan import solve; from tests.support.problems import factory\n"
        "for seed in range(4): solve(factory(seed))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert (done.stdout, done.stderr) == (b"", b"")
