"""Points as CSV."""

from collections.abc import Iterator
from pathlib import Path

from ginibre_core.arrays import Complexes
from ginibre_core.sampling.sampler import Progress

from .request import Request


def csv_text(points: Complexes) -> str:
    """`points` as lines of `x,y`. `repr` gives the shortest digits that read back as the same float."""
    return "x,y\n" + _rows(points)


def csv_of_many(samples: list[Complexes]) -> Iterator[str]:
    """`samples` as lines of `sample,x,y`, a sample at a time."""
    yield "sample,x,y\n"
    for number, points in enumerate(samples):
        yield _rows(points, f"{number},")


def _rows(points: Complexes, start: str = "") -> str:
    return "".join(f"{start}{z.real!r},{z.imag!r}\n" for z in points.tolist())


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the points that are down at the step of `request` at `path`."""
    run, (placed,) = request.run(progress)
    path.write_text(csv_text(run.step(placed).points), encoding="utf-8")
