"""GIF and MP4 of a run."""

import errno
import itertools
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from PIL import Image

from ginibre_core.sampling.sampler import Progress

from ..picture import look
from .canvas import house_style
from .request import Request
from .sheet import Sheet
from .steps import Steps
from .style import Colours

_HOLD_SECONDS = 2  # on the last step
_CLEAR = 255  # the palette's transparent entry
_FAINTEST = 64  # a GIF's pixel is clear or solid, and one with less alpha than this is clear


@house_style()
def write(request: Request, path: Path, progress: Progress) -> None:
    run, steps = request.run()
    # Slow enough to follow when there are few points, and over in about 20 s when there are many.
    fps = request.fps or min(max((len(steps) - 1) / 20, 1.5), 25)
    pictures = _pictures(Sheet(run, request, heat=True), steps, progress)
    if request.suffix == ".gif":
        _write_gif(pictures, path, gif_delays(len(steps), fps), request)
    else:
        _write_video(pictures, path, fps, request.provenance)


def gif_delays(frames: int, fps: float) -> list[int]:
    """Milliseconds. A GIF counts whole centiseconds, so the starting times are rounded, and no error builds up."""
    starts = [10 * round(100 * frame / fps) for frame in range(frames)]
    return [*(after - before for before, after in itertools.pairwise(starts)), 1000 * _HOLD_SECONDS]


def _pictures(sheet: Sheet, steps: Steps, progress: Progress) -> Iterator[Image.Image]:
    canvas = FigureCanvasAgg(sheet.canvas.figure)
    for done, placed in enumerate(steps):
        progress(done, len(steps))
        sheet.panels[0].show(placed)
        canvas.draw()
        yield Image.fromarray(np.array(canvas.buffer_rgba()))


def _write_gif(pictures: Iterator[Image.Image], path: Path, delays: list[int], request: Request) -> None:
    palette = _palette(request.colours)

    def indexed(picture: Image.Image) -> Image.Image:
        solid = Image.new("RGB", picture.size, request.colours.back)
        solid.paste(picture, mask=picture)
        frame = solid.quantize(palette=palette, dither=Image.Dither.NONE)
        if request.transparent:
            frame.putpalette([*(palette.getpalette() or []), 0, 255, 0])  # a colour that nothing else has
            frame.paste(_CLEAR, mask=picture.getchannel("A").point(lambda alpha: 255 * (alpha < _FAINTEST)))
        return frame

    options: dict[str, Any] = {"comment": request.provenance.encode()}
    if not request.once:
        options["loop"] = 0
    if request.transparent:  # each frame is wiped, or its text would show through the next
        options |= {"transparency": _CLEAR, "disposal": 2}
    first, *rest = map(indexed, pictures)
    first.save(path, "GIF", save_all=True, append_images=rest, duration=delays if rest else delays[0], **options)


def _palette(colours: Colours) -> Image.Image:
    """One palette for all frames, so that colours do not flicker: the colour map, then blends for edges."""
    heat = mpl.colormaps[look.COLOUR_MAP](np.linspace(0, 1, 200))[:, :3]
    pairs = [(colours.back, colours.text), (colours.back, look.GREY), (colours.back, colours.panel)]
    pairs += [("white", look.RED), ("white", heat[0])]
    shades = [16, 12, 3, 12, 12]  # with the map, these fill every entry before `_CLEAR`
    blends = [np.linspace(to_rgb(one), to_rgb(other), count) for (one, other), count in zip(pairs, shades, strict=True)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.rint(255 * np.vstack([heat, *blends])).astype(np.uint8).tobytes())
    return palette


def _write_video(pictures: Iterator[Image.Image], path: Path, fps: float, comment: str) -> None:
    from imageio_ffmpeg import get_ffmpeg_exe  # an optional extra

    first = next(pictures)
    size = f"{first.width}x{first.height}"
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
