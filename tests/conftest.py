import json
import os
import shutil

import pytest

from smoothplan.cli import main
from smoothplan.log import state_folder
from smoothplan.process import collect_seldom
from tests.support import office as libreoffice
from tests.support.books import TEMPLATES, need
from tests.support.swallowed import assert_nothing_swallowed

# Each of the many child processes would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The workers already fill the cores.
collect_seldom()

pytest_plugins = ["tests.support.systems"]
pytest.register_assert_rewrite("tests.support.oracles", "tests.support.integrity")


@pytest.fixture(autouse=True)
def private_state(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("SMOOTHPLAN_HOME", str(tmp_path_factory.getbasetemp() / "state"))


@pytest.fixture(autouse=True)
def expected_failures(private_state):
    """A step that Excel refuses is logged and passed over. A test must list each that it expects."""
    log, expected = state_folder() / "smoothplan.log", []
    log.unlink(missing_ok=True)
    yield expected
    assert_nothing_swallowed(log, but=expected)


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    need(libreoffice.is_available(), "LibreOffice, or python3-uno for this Python, is absent")
    with libreoffice.running(tmp_path_factory.mktemp("profile")) as running:
        yield running


@pytest.fixture
def paper(tmp_path):
    return shutil.copy(TEMPLATES / "paper.xlsx", tmp_path / "paper.xlsx")


@pytest.fixture
def run(capfd):
    """Run the command in this process: its exit code, and its JSON or all its text."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        assert "Traceback" not in out + err
        return code, json.loads(out) if "--json" in arguments else out + err

    return run
