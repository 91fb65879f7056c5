"""What each task sets up and runs, with nothing really installed or started."""

import re
import signal
import subprocess
import sys
from unittest.mock import Mock

import pytest

from scripts import environment, project


@pytest.fixture
def start(monkeypatch):
    """Returns the task's status, the set-up steps that it asked for, and the modules that it ran."""

    def run(task, *arguments, failing=None):
        modules, system = [], Mock()

        def module(command, **_options):
            modules.append(command[2])
            assert command[len(command) - len(arguments) :] == [*arguments]
            return subprocess.CompletedProcess(command, int(command[2] == failing))

        monkeypatch.setattr(project, "install", Mock())
        monkeypatch.setattr(project, "system", system)
        monkeypatch.setattr(subprocess, "run", module)
        monkeypatch.setattr(signal, "signal", Mock())
        return project.main(task, *arguments), [name for name, *_ in system.method_calls], modules

    return run


def test_only_the_browsers_task_needs_firefox_and_webkit(start):
    assert start("test") == (0, ["install_chromium", "install_nginx"], ["scripts.javascript.node", "pytest"])
    assert start("browsers") == (0, ["install_firefox_and_webkit"], ["scripts.browsers"])


def test_the_fast_tests_install_no_tools(start):
    assert start("test", "-x", "--fast") == (0, [], ["pytest"])


def test_the_lowest_versions_have_an_environment_of_their_own(start):
    assert start("lowest", "-x") == (0, [], ["pytest"])
    project.install.assert_called_once_with("test", lowest=True)


def test_the_newest_versions_are_tried_under_the_python_that_is_given(monkeypatch):
    monkeypatch.setattr(subprocess, "run", run := Mock(return_value=Mock(returncode=0)))
    monkeypatch.setattr(signal, "signal", Mock())
    with pytest.raises(SystemExit, match="newest PYTHON"):
        project.main("newest", "no-such-python")
    assert project.main("newest", sys.executable) == 0
    first, *rest = (call.args[0] for call in run.call_args_list)
    assert first[:3] == [sys.executable, "-m", "venv"]
    assert {command[0] for command in rest} == {environment.NEWEST_PYTHON}


def test_every_requirement_is_held_at_a_lower_bound():
    pins = environment.lowest_pins()
    assert [pin for pin in pins if not re.fullmatch(r"[\w-]+(\[\w+\])?==[\d.]+", pin)] == []
    assert {"numpy", "panel", "imageio-ffmpeg", "pytest"} <= {pin.partition("==")[0] for pin in pins}


def test_a_failure_to_get_reveal_js_is_reported(start):
    assert "do_without" in start("test", failing="scripts.javascript.node")[1]


def test_a_fault_in_the_javascript_fails_the_lint_task(start):
    assert start("lint")[0] == 0
    assert start("lint", failing="scripts.javascript.check")[0] == 1


INTERRUPTED_RUN = """
import os, runpy, signal, sys
from scripts import environment

signal.signal(signal.SIGINT, signal.default_int_handler)
interrupt, execv = lambda *_what, **_how: signal.raise_signal(signal.SIGINT), os.execv
environment.PYTHON, environment.install = sys.executable, lambda *_what, **_how: None
{}
runpy.run_path("scripts/project.py", run_name="__main__")
"""


@pytest.mark.parametrize(
    "moment", ["environment.install = interrupt", "os.execv = lambda *command: interrupt() or execv(*command)"]
)
def test_ctrl_c_during_the_set_up_or_the_start_is_one_line(moment):
    command = [sys.executable, "-c", INTERRUPTED_RUN.format(moment), "run", "sample"]
    done = subprocess.run(command, cwd=environment.ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "ginibre: interrupted\n")
