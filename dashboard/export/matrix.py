"""The matrix of the matrix view, at the moment when its loop starts."""

import base64
import io
from typing import Any

from matplotlib.axes import Axes
from PIL import Image

from ..protocol.messages import Ask
from ..views.matrix import moments
from .canvas import Canvas


def draw(canvas: Canvas, axes: Axes) -> None:
    """Draw the page's own picture of the matrix on `axes`, for the settings of `canvas`."""
    answer: dict[str, Any] = moments(canvas.request.settings, Ask.about("moments", index=0))
    _, png = answer["moments"][0]["image"].split(",")
    axes.imshow(Image.open(io.BytesIO(base64.b64decode(png))), interpolation="none")
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(True)
