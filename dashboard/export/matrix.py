"""The matrix of the matrix view, at the chosen moment."""

import base64
import io
from typing import Any

from matplotlib.axes import Axes
from PIL import Image

from ..protocol.messages import Ask
from ..views.matrix import MOMENTS_IN_A_PART, moment_of, moments
from .canvas import Canvas


def draw(canvas: Canvas, axes: Axes) -> None:
    """Draw the page's own picture of the matrix on `axes`, for the settings of `canvas`."""
    settings = canvas.request.settings
    part, within = divmod(moment_of(settings), MOMENTS_IN_A_PART)
    answer: dict[str, Any] = moments(settings, Ask.about("moments", index=part))
    _, png = answer["moments"][within]["image"].split(",")
    axes.imshow(Image.open(io.BytesIO(base64.b64decode(png))), interpolation="none")
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(True)
