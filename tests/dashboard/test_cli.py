import io
import os
import signal
import subprocess
import sys
import termios
import time

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

from dashboard.cli import main
from dashboard.export import request
from ginibre_core import Conditioned, Disc, Truncated, __version__, sample, steps

COMMAND = [sys.executable, "-m", "dashboard"]
NINE = ["--model", "conditioned", "--n", "9", "--radius", "2", "--seed", "0"]
CREDIT = f"Conditioned, N = 9, R = 2, seed 0. Ginibre Explorer {__version__}"


def run(*words):
    try:
        return main([str(word) for word in words])
    except SystemExit as stop:
        return stop.code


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
        ("sample --n 1e9", "from 1 to 20,000, not “1e9”"),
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


def test_version_and_help(capsys):
    assert run("--version") == run("export", "--help") == 0
    assert capsys.readouterr().out.startswith(f"ginibre {__version__}\nusage: ginibre export")


def test_a_bar_shows_on_a_terminal():
    leader, follower = os.openpty()
    os.set_blocking(leader, False)
    with open(leader, "rb") as terminal, open(follower, "wb") as end:
        termios.tcsetwinsize(follower, (24, 80))
        subprocess.run([*COMMAND, "sample", "--n", "1300"], stdout=subprocess.DEVNULL, stderr=end, check=True)
        assert b"/1300" in terminal.read()


def test_a_figure_has_its_points_in_place_and_says_what_made_it(tmp_path):
    assert run("export", *NINE, "--step", 4, "-o", tmp_path / "a.PNG") == 0
    picture = Image.open(tmp_path / "a.PNG")
    assert picture.info["Description"].startswith(CREDIT)
    pixels = np.asarray(picture.convert("RGB")).astype(int)

    def colour(z):  # the square is 1200 pixels wide, centred on (780, 735), and reaches 2.08
        return pixels[round(735 - z.imag * 600 / 2.08), round(780 + z.real * 600 / 2.08)].tolist()

    run_ = list(steps(Conditioned(9, 2), 0))
    assert [colour(z) == [229, 50, 45] for z in run_[9].points] == [True] * 4 + [False] * 5
    assert colour(1.9 + 1.9j) == [255, 255, 255]


def test_a_figure_follows_the_layer_in_its_link(tmp_path):
    def is_dark_at_the_star(panel):
        assert run("export", *NINE, "--link", f"?step=1&panel={panel}", "-o", tmp_path / "a.png") == 0
        z = sample(Conditioned(9, 2), 0)[0] - 0.2
        return Image.open(tmp_path / "a.png").getpixel((780 + z.real * 600 / 2.08, 735 - z.imag * 600 / 2.08))[1] < 90

    assert (is_dark_at_the_star("none"), is_dark_at_the_star("removed")) == (True, False)


def test_vector_figures_and_strips(tmp_path):
    for name in ("a.svg", "a.pdf", "a.png"):
        assert run("export", *NINE, "--step", "1,4,7", "-o", tmp_path / name) == 0
        assert CREDIT.encode() in (tmp_path / name).read_bytes()
    assert Image.open(tmp_path / "a.png").size == (3 * 1680, 1500)


def test_animations(tmp_path):
    assert run("export", *NINE, "-o", tmp_path / "a.gif") == 0
    gif = Image.open(tmp_path / "a.gif")
    assert gif.info["comment"].decode().startswith(CREDIT)
    assert gif.n_frames == 10
    assert run("export", "--n", 2, "--seed", 0, "--fps", 3, "-o", tmp_path / "a.mp4") == 0
    about = subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-i", tmp_path / "a.mp4"], capture_output=True, text=True)
    for fact in ("h264", "yuv420p", "30 fps", "Duration: 00:00:03", "Conditioned, N = 2"):
        assert fact in about.stderr


@pytest.mark.parametrize("suffix", ["png", "gif", "html", "csv"])
def test_an_empty_sample_exports(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    assert run("export", "--model", "disc", "--radius", 0.01, "--seed", 0, "-o", path) == 0
    if suffix in ("png", "gif"):
        assert Image.open(io.BytesIO(path.read_bytes())).width > 600
    else:
        assert ("this sample is empty" if suffix == "html" else "x,y\n") in path.read_text(encoding="utf-8")


def test_mp4_without_an_encoder_says_how_to_get_one(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(request, "find_spec", lambda name: None)
    assert run("export", "-o", tmp_path / "a.mp4") == 2
    assert "pip install imageio-ffmpeg" in capsys.readouterr().err


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_export_leaves_the_old_file(tmp_path, stop):
    path = tmp_path / "talk.mp4"
    path.write_text("last week")
    with subprocess.Popen([*COMMAND, "export", "--n", "400", "-o", path], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and len(list(tmp_path.iterdir())) < 2:
            time.sleep(0.05)
        process.send_signal(stop)
        assert process.communicate()[1] == "ginibre: interrupted\n"
    assert process.returncode == 130
    assert [file.read_text() for file in tmp_path.iterdir()] == ["last week"]
