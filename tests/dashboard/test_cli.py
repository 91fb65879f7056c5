import os
import subprocess
import sys
import termios
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from ginibre_core import Conditioned, Disc, Truncated, __version__, sample
from tests.harness.command import COMMAND, run


def points(text):
    assert text.startswith("x,y\n")
    return [complex(*map(float, line.split(","))) for line in text.splitlines()[1:]]


@pytest.mark.parametrize(
    ("words", "model", "method"),
    [
        ("--model Disk --radius 2,5 --beta 0.5", Disc(2.5, 0.5), "sequential"),
        ("--model disc --radius 0.01", Disc(0.01), "sequential"),
        ("--model truncated --N 9.0 --method matrix", Truncated(9), "matrix"),
    ],
)
def test_sample_prints_full_precision(capsys, words, model, method):
    assert run("sample", "--seed", 1, *words.split()) == 0
    printed = capsys.readouterr()
    assert (points(printed.out), printed.err) == (sample(model, 1, method).tolist(), "")


def test_sample_without_a_seed_reports_the_one_it_took(capsys):
    run("sample")
    printed = capsys.readouterr()
    assert points(printed.out) == sample(Conditioned(16, 4), int(printed.err.split()[-1])).tolist()


def test_sample_leaves_the_plotting_stack_alone():
    stack = {"panel", "bokeh", "holoviews", "matplotlib", "param", "PIL"}
    code = f"import sys; from dashboard.cli import main; main(['sample']); print({stack} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("set()\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sample --n 1e9", "from 1 to 100,000, not “1e9”"),
        ("sample --model disc --radius 1e6", "radius must be"),
        ("sample --model hexagon", "truncated-disc"),
        ("sample --method matrix", "Truncated and TruncatedDisc only"),
        ("sample --beta 0.5", "disc only"),
        ("export --n 20000 -o talk.pptx", ".html, .png"),
        ("export --n 20000 -o missing/talk.png", "'missing' does not exist"),
        ("export --n 20000 -o talk.gif", "at most 500 points"),
        ("export --n 9 --step 10 -o talk.png", "from 0 to 9"),
        ("export --step 1,2 -o talk.gif", "strip"),
        (f"export --step {','.join('1' * 13)} -o talk.png", "at most 12"),
        ("export --link ?n=x -o talk.png", "N must be"),
        ("serve --scenes nowhere", "no such folder"),
    ],
)
def test_a_refusal_is_one_line(capsys, monkeypatch, tmp_path, words, message):
    monkeypatch.chdir(tmp_path)
    assert run(*words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


def test_refusals_come_before_any_large_allocation():
    code = """
import resource, numpy as np, psutil
from ginibre_core import *
step = next(steps(Truncated(3)))
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 100_000_000,) * 2)
for call in (lambda: Truncated(10**9), lambda: Disc(1e5), lambda: Disc(100, 1e-9),
             lambda: step.density_grid(np.zeros(10**5), np.zeros(10**5)),
             lambda: steps(Truncated(20_000), given=range(10**9)), lambda: steps(Truncated(20_000), given=[0, 0])):
    try:
        call()
    except ValueError:
        print("refused")
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["refused"] * 6


@pytest.mark.parametrize("words", ["scenes --tour further", "scenes examples/talk.md", "fit --help"])
def test_redirected_output_is_utf_8_under_any_code_page(capsys, monkeypatch, tmp_path, words):
    monkeypatch.chdir(Path(__file__).parents[2])
    run(*words.split())
    with (tmp_path / "out").open("w", encoding="cp1252") as file, redirect_stdout(file):
        assert run(*words.split()) == 0
    written = (tmp_path / "out").read_text("utf-8")
    assert not written.isascii()
    assert written == capsys.readouterr().out


def test_the_server_limits_mkl_and_openmp_in_every_thread(monkeypatch):
    names = ["MKL_NUM_THREADS", "OMP_NUM_THREADS"]
    monkeypatch.setattr(os, "environ", dict.fromkeys(names, "8"))
    run("sample", "--help")
    assert [os.environ[name] for name in names] == ["8", "8"]
    run("serve", "--help")
    assert [os.environ[name] for name in names] == ["1", "1"]


INTERRUPTED_IMPORT = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)

class Finder:
    def find_spec(name, *_where):
        if name == "numpy":
            try:
                signal.raise_signal(signal.{})
            except KeyboardInterrupt:
                {}

sys.meta_path.insert(0, Finder)
import dashboard.__main__
"""


@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("library", ["raise", "raise ImportError from None"])
def test_an_interrupt_while_the_libraries_load_is_one_line(ending, library):
    command = [sys.executable, "-c", INTERRUPTED_IMPORT.format(ending, library), "sample"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "ginibre: interrupted\n")


def test_version_and_help(capsys):
    assert run("--version") == run("export", "--help") == 0
    assert capsys.readouterr().out.startswith(f"ginibre {__version__}\nusage: ginibre export")


@pytest.mark.slow
def test_a_bar_shows_on_a_terminal():
    leader, follower = os.openpty()
    os.set_blocking(leader, False)
    with open(leader, "rb") as terminal, open(follower, "wb") as end:
        termios.tcsetwinsize(follower, (24, 80))
        subprocess.run([*COMMAND, "sample", "--n", "1300"], stdout=subprocess.DEVNULL, stderr=end, check=True)
        assert b"/1300" in terminal.read()


def test_a_ctrl_c_that_lands_in_a_finaliser_still_stops_the_command():
    script = """
import signal, time
from dashboard import cli

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def parser():
    Doomed()
    for _ in range(2000):
        time.sleep(0.01)

cli._parser = parser
raise SystemExit(cli.main(["sample"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "ginibre: interrupted\n")


@pytest.mark.parametrize(
    "words",
    [
        "site public --scenes a.md --scenes b.md",
        "serve --scenes a.md --scene b.md",
        "export --scenes a.md --scenes b.md -o a.html",
        "export -o a.png --output b.png",
        "export --step 1 --steps 2 -o a.png",
        "export --tour why --stops n=4 --stops n=9 -o a.html",
        "sample --n 3 --n=4",
        "fit a.csv --window 0,1,0,1 --window 0,2,0,2",
    ],
)
def test_an_option_that_takes_one_value_is_refused_a_second(capsys, monkeypatch, tmp_path, words):
    monkeypatch.chdir(tmp_path)
    assert run(*words.split()) == 2
    assert ("given twice" in capsys.readouterr().err, list(tmp_path.iterdir())) == (True, [])
