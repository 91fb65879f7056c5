import io
import signal
import subprocess
import time

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

from dashboard.export import request
from ginibre_core import Conditioned, sample, steps
from tests.harness.command import COMMAND, CREDIT, NINE, run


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
        assert (
            run("export", *NINE, "--link", f"?step=1&panel={panel}", "--size", "560x500", "-o", tmp_path / "a.png") == 0
        )
        z = sample(Conditioned(9, 2), 0)[0] - 0.2
        return Image.open(tmp_path / "a.png").getpixel((260 + z.real * 200 / 2.08, 245 - z.imag * 200 / 2.08))[1] < 90

    assert (is_dark_at_the_star("none"), is_dark_at_the_star("removed")) == (True, False)


@pytest.mark.slow
def test_vector_figures_and_strips(tmp_path):
    for name in ("a.svg", "a.pdf", "a.png"):
        assert run("export", *NINE, "--step", "1,4,7", "-o", tmp_path / name) == 0
        assert CREDIT.encode() in (tmp_path / name).read_bytes()
    assert Image.open(tmp_path / "a.png").size == (3 * 1680, 1500)


@pytest.mark.slow
def test_animations(tmp_path):
    assert run("export", *NINE, "--size", "224x200", "-o", tmp_path / "a.gif") == 0
    gif = Image.open(tmp_path / "a.gif")
    assert gif.info["comment"].decode().startswith(CREDIT)
    assert gif.n_frames == 10
    assert run("export", "--n", 2, "--seed", 0, "--fps", 3, "--size", "224x200", "-o", tmp_path / "a.mp4") == 0
    about = subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-i", tmp_path / "a.mp4"], capture_output=True, text=True)
    for fact in ("h264", "yuv420p", "30 fps", "Duration: 00:00:03", "Conditioned, N = 2"):
        assert fact in about.stderr


@pytest.mark.parametrize("suffix", ["png", "gif", pytest.param("html", marks=pytest.mark.slow), "csv"])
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


@pytest.mark.slow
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
