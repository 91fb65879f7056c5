"""Points as CSV."""

from pathlib import Path

from ginibre_core.arrays import Complexes
from ginibre_core.sampling.sampler import Progress

from .request import Request


def csv_text(points: Complexes) -> str:
    """`points` as lines of `x,y`. `repr` gives the shortest digits that read back as the same float."""
    return "x,y\n" + "".join(f"{z.real!r},{z.imag!r}\n" for z in points.tolist())


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the points that are down at the step of `request` at `path`."""
    run, (placed,) = request.run(progress)
    path.write_text(csv_text(run.step(placed).points), encoding="utf-8")
