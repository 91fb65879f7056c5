"""GIF and MP4 of a whole run."""

import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from PIL import Image

from ginibre_core.sampling.sampler import Progress

from ..picture import look
from ..picture.run import Run, checked_run
from .drawing import HEIGHT, WIDTH, Sheet
from .request import Request

_GIF_DPI = 120
_VIDEO_DPI = 200  # gives even sides, which H.264 needs
_HOLD_SECONDS = 2  # on the finished sample


def write(request: Request, path: Path, progress: Progress) -> None:
    run = checked_run(request.settings, [0, *request.steps])
    # Slow enough to follow when there are few points, and over in about 20 s when there are many.
    fps = request.fps or min(max(run.count / 20, 1.5), 25)
    if request.suffix == ".gif":
        _write_gif(_pictures(run, request, _GIF_DPI, progress), path, [1000 / fps] * run.count, request.provenance)
    else:
        _write_video(_pictures(run, request, _VIDEO_DPI, progress), path, fps, request.provenance)


def _pictures(run: Run, request: Request, dpi: int, progress: Progress) -> Iterator[Image.Image]:
    sheet = Sheet(run, request.settings, 1)
    sheet.figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(sheet.figure)
    for placed in range(run.count + 1):
        progress(placed, run.count + 1)
        sheet.panels[0].show(placed)
        canvas.draw()
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _write_gif(pictures: Iterator[Image.Image], path: Path, milliseconds: list[float], comment: str) -> None:
    palette = _palette()
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    durations = [*milliseconds, 1000 * _HOLD_SECONDS] if rest else 1000 * _HOLD_SECONDS
    first.save(path, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, comment=comment.encode())


def _palette() -> Image.Image:
    """One palette for all frames, so that colours do not flicker: the colour map, then blends for edges."""
    heat = mpl.colormaps[look.COLOUR_MAP](np.linspace(0, 1, 208))[:, :3]
    white, red = to_rgb("white"), to_rgb(look.RED)
    blends = [np.linspace(white, end, 12) for end in (to_rgb("black"), red, heat[0], to_rgb(look.GREY))]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.rint(255 * np.vstack([heat, *blends])).astype(np.uint8).tobytes())
    return palette


def _write_video(pictures: Iterator[Image.Image], path: Path, fps: float, comment: str) -> None:
    from imageio_ffmpeg import get_ffmpeg_exe  # an optional extra

    size = f"{round(WIDTH * _VIDEO_DPI)}x{round(HEIGHT * _VIDEO_DPI)}"
    # H.264 in 4:2:0 at a steady 30 frames a second is what PowerPoint and Keynote both play.
    command = [
        get_ffmpeg_exe(), "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", size, "-r", str(fps), "-i", "-",
        "-vf", f"tpad=stop_mode=clone:stop_duration={_HOLD_SECONDS},fps=30,scale=out_color_matrix=bt709",
        "-c:v", "libx264", "-preset", "veryfast", "-crf", "18", "-pix_fmt", "yuv420p", "-profile:v", "high",
        "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709",
        "-movflags", "+faststart", "-metadata", f"comment={comment}", "-f", "mp4", "-y", str(path),
    ]  # fmt: skip
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as encoder:
        assert encoder.stdin
        try:
            with suppress(BrokenPipeError):  # the encoder's own message, below, says more
                for picture in pictures:
                    encoder.stdin.write(picture.tobytes())
            problem = encoder.communicate()[1].decode(errors="replace").strip()
        finally:
            encoder.kill()
    if encoder.returncode:
        raise OSError(f"the video encoder failed: {problem.splitlines()[-1] if problem else encoder.returncode}")
