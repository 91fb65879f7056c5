import errno
import subprocess
import sys
import weakref
from functools import partialmethod
from pathlib import Path
from unittest.mock import MagicMock

import imageio_ffmpeg
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageColor, ImageSequence

from dashboard.export import Request
from dashboard.export import gif as gif_file
from dashboard.export.style import DARK, LIGHT
from dashboard.picture import look
from dashboard.state.settings import Settings
from ginibre_core import Conditioned, sample
from tests.harness.command import NINE, run


def gif(folder, *words):
    assert run("export", *NINE, "--size", "280x250", *words, "-o", folder / "a.gif") == 0
    with Image.open(folder / "a.gif") as file:
        return [frame.convert("RGBA") for frame in ImageSequence.Iterator(file)]


@given(st.integers(1, 501), st.floats(0.1, 30))
def test_every_frame_starts_on_time(frames, fps):
    delays = np.array(gif_file.delays(frames, fps, 2))
    assert np.cumsum(delays[:-1]) == pytest.approx(1000 * np.arange(1, frames) / fps, abs=5.001)
    assert not (delays % 10).any()
    assert delays.min() >= 20  # browsers slow a shorter frame down


@pytest.mark.parametrize(("fps", "milliseconds"), [(15, 200), (30, 100)])
def test_a_gif_takes_the_time_asked_for(tmp_path, fps, milliseconds):
    frames = gif(tmp_path, "--fps", fps, "--steps", "0-3")
    assert sum(frame.info["duration"] for frame in frames[:-1]) == milliseconds
    assert frames[0].info["loop"] == 0


def test_a_gif_plays_a_range_once(tmp_path):
    frames = gif(tmp_path, "--steps", "2-4", "--once", "--theme", "dark")
    assert (len(frames), frames[0].size, frames[0].getpixel((0, 0))) == (3, (280, 250), (20, 23, 28, 255))
    assert "loop" not in frames[0].info


@pytest.mark.parametrize(("panel", "count"), [("none", 2), ("removed", 3)])
def test_an_animation_rests_on_the_finished_sample(tmp_path, panel, count):
    frames = gif(tmp_path, "--steps", "8-9", "--link", f"?panel={panel}")
    first, last = (np.asarray(frame.convert("RGB")) for frame in (frames[0], frames[-1]))
    assert (len(frames), first[0, 0].tolist(), last[0, 0].tolist()) == (count, [255] * 3, [255] * 3)
    assert (last[22:222, 30:230] == ImageColor.getrgb(LIGHT.panel)).all(axis=2).mean() > 0.6
    for z in sample(Conditioned(9, 2), 0):
        assert tuple(last[int(122.5 - z.imag * 100 / 2.08), int(130 + z.real * 100 / 2.08)]) == ImageColor.getrgb(
            look.RED
        )
    assert (first[230:] == last[230:]).all()  # the ticks and the footer have not moved


def test_a_transparent_gif_keeps_nothing_of_earlier_frames(tmp_path):
    late, alone = (gif(tmp_path, "--transparent", "--steps", steps) for steps in ("0-3", "3-4"))
    alpha = np.asarray(late[-1].getchannel("A"))
    assert (alpha[0, 0], alpha[120, 130]) == (0, 255)
    assert (alpha == np.asarray(alone[0].getchannel("A"))).all()


def test_a_video_in_centimetres_gets_even_sides(tmp_path):
    assert run("export", *NINE, "--steps", "0-1", "--size", "4x3cm", "-o", tmp_path / "a.mp4") == 0
    about = subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-i", tmp_path / "a.mp4"], capture_output=True, text=True)
    assert "314x236" in about.stderr


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_an_encoder_that_quits_gives_its_own_reason(capsys, monkeypatch, tmp_path, code):
    popen = MagicMock()
    encoder = popen.return_value.__enter__.return_value
    encoder.stdin.write.side_effect = OSError(code, "closed")
    encoder.communicate.return_value, encoder.returncode = (None, b"No space left on device"), 1
    monkeypatch.setattr(imageio_ffmpeg, "get_ffmpeg_exe", lambda: sys.executable)
    monkeypatch.setattr(subprocess, "Popen", popen)
    assert run("export", *NINE, "-o", tmp_path / "a.mp4") == 1
    assert capsys.readouterr().err == "ginibre: the video encoder failed: No space left on device\n"


@pytest.mark.parametrize(("theme", "colours"), [("light", LIGHT), ("dark", DARK)])
def test_a_gif_is_written_as_it_goes_with_exact_grounds(monkeypatch, tmp_path, theme, colours):
    grounds, given = [ImageColor.getrgb(colour) for colour in (colours.back, colours.panel)], []
    patterns = np.array(grounds, np.uint8)[np.random.default_rng(0).integers(2, size=(6, 200, 300))]
    path, written = tmp_path / "a.gif", []

    def pictures():
        for pattern in patterns:
            assert sum(earlier() is not None for earlier in given) <= 1
            written.append(path.stat().st_size)
            picture = Image.fromarray(pattern).convert("RGBA")
            given.append(weakref.ref(picture))
            yield picture

    with monkeypatch.context() as patch:  # Python's buffer may hold all of so small a file
        patch.setattr(Path, "open", partialmethod(Path.open, buffering=0))
        gif_file.write(pictures(), [100] * 6, Request(Settings(theme=theme), ".gif"), path)
    assert written[-1] > path.stat().st_size / 2
    with Image.open(path) as file:
        assert np.array_equal([np.asarray(frame.convert("RGB")) for frame in ImageSequence.Iterator(file)], patterns)


@pytest.mark.parametrize("found", [{"side_effect": RuntimeError("No ffmpeg exe")}, {"return_value": "no-such-program"}])
def test_an_encoder_without_its_program_says_how_to_get_it(capsys, monkeypatch, tmp_path, found):
    monkeypatch.setattr(imageio_ffmpeg, "get_ffmpeg_exe", MagicMock(**found))
    assert run("export", *NINE, "-o", tmp_path / "a.mp4") == 2
    assert "install ffmpeg" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
