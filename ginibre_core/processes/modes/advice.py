"""What to do about functions that cannot be integrated. No advice here changes the law."""

import numpy as np

from ...spaces.windows import Rectangle, Window, place_name

NARROW = "if all the functions vanish outside a small part of the window, make that part the window"

_AT_EDGE = 2e-3  # of the circumradius; the outermost nodes are nearer


def infinite_edge(window: Window, z: complex) -> str:
    """For a function that grows without bound towards `z`: the edge and the cure, or "" if `z` is not at the edge."""
    if window.depth(np.array([z]))[0] > _AT_EDGE * window.circumradius:
        return ""
    edge = f"the edge near {place_name(z, window.circumradius)}"
    if isinstance(window, Rectangle):
        gaps = {f"x = {x:g}": abs(z.real - x) / window.width for x in (window.x0, window.x1)}
        gaps |= {f"y = {y:g}": abs(z.imag - y) / window.height for y in (window.y0, window.y1)}
        edge = f"the edge {min(gaps, key=gaps.__getitem__)}"
    return (
        f"without bound, or very steeply, towards {edge}. Change the variable so that it is smooth there. For "
        "example, with x from −1 to 1, put x = cos θ, multiply each function by √(sin θ), sample θ from 0 to π and "
        "take the cosines"
    )
