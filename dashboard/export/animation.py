"""GIF and MP4 of a run."""

import errno
import itertools
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from ginibre_core.process import Progress

from ..picture.run import colours_the_end
from ..words import say
from . import gif
from .canvas import house_style
from .request import Request
from .sheet import Sheet

_HOLD_SECONDS = 2  # on the last step


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the run of `request` at `path`, as a GIF or an MP4."""
    run, steps = request.run()
    # Slow enough to follow when there are few points, and over in about 20 s when there are many.
    fps = request.fps or min(max((len(steps) - 1) / 20, 1.5), 25)
    shown: list[int | None] = list(steps)
    if steps[-1] == run.count:
        shown[-1:] = [run.count, None] if colours_the_end(run, request.settings) else [None]
    pictures = _pictures(Sheet(run, request, heat=True), shown, progress)
    if request.suffix == ".gif":
        gif.write(pictures, gif.delays(len(shown), fps, _HOLD_SECONDS), request, path)
    else:
        _write_video(pictures, path, fps, request.provenance)


def _pictures(sheet: Sheet, steps: list[int | None], progress: Progress) -> Iterator[Image.Image]:
    """A picture for each of `steps`, where None is the finished sample."""
    canvas = FigureCanvasAgg(sheet.canvas.figure)
    for done, placed in enumerate(steps):
        progress(done, len(steps))
        if placed is None:
            sheet.panels[0].finish()
        else:
            sheet.panels[0].show(placed)
        canvas.draw()
        yield Image.fromarray(np.array(canvas.buffer_rgba()))


def _ffmpeg() -> str:
    from imageio_ffmpeg import get_ffmpeg_exe  # an optional extra, which on some systems comes without the program

    try:
        program = shutil.which(get_ffmpeg_exe())
    except RuntimeError:
        program = None
    if not program:
        raise ValueError(say("figures.no_encoder"))
    return program


def _write_video(pictures: Iterator[Image.Image], path: Path, fps: float, comment: str) -> None:
    program, first = _ffmpeg(), next(pictures)
    size = f"{first.width}x{first.height}"
    # H.264 in 4:2:0 at a steady 30 frames a second is what PowerPoint and Keynote both play.
    # One thread for each of reading, filtering and encoding leaves the other cores to the viewers.
    command = [
        program, "-v", "error", "-filter_threads", "1", "-threads", "1",
        "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", size, "-r", str(fps), "-i", "-",
        "-vf", f"tpad=stop_mode=clone:stop_duration={_HOLD_SECONDS},fps=30,scale=out_color_matrix=bt709",
        "-c:v", "libx264", "-threads", "1", "-preset", "veryfast", "-crf", "18",
        "-pix_fmt", "yuv420p", "-profile:v", "high",
        "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709",
        "-movflags", "+faststart", "-metadata", f"comment={comment}", "-f", "mp4", "-y", str(path),
    ]  # fmt: skip
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as encoder:
        assert encoder.stdin
        try:
            for picture in itertools.chain([first], pictures):
                try:
                    encoder.stdin.write(picture.convert("RGB").tobytes())
                except OSError as error:
                    if error.errno not in (errno.EPIPE, errno.EINVAL):  # a closed pipe; the second is Windows'
                        raise
                    break  # the encoder's own message, below, says more
            problem = encoder.communicate()[1].decode(errors="replace").strip()
        finally:
            encoder.kill()
    if encoder.returncode:
        raise OSError(f"the video encoder failed: {problem.splitlines()[-1] if problem else encoder.returncode}")
