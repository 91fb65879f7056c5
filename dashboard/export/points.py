"""Points as CSV."""

from collections.abc import Iterator
from pathlib import Path

from ginibre_core.arrays import Points
from ginibre_core.process import Progress
from ginibre_core.spaces.base import Space
from ginibre_core.spaces.plane import PLANE

from .request import Request


def csv_text(points: Points, space: Space = PLANE) -> str:
    """`points` under the columns of their `space`. `repr` gives the shortest digits that read back as the same."""
    return ",".join(space.columns) + "\n" + _rows(points, space)


def csv_of_many(samples: list[Points], space: Space) -> Iterator[str]:
    """The same for `samples`, a sample at a time, with its number in a first column."""
    yield ",".join(["sample", *space.columns]) + "\n"
    for number, points in enumerate(samples):
        yield _rows(points, space, f"{number},")


def _rows(points: Points, space: Space, start: str = "") -> str:
    return "".join(f"{start}{','.join(map(repr, space.coordinates(point)))}\n" for point in points.tolist())


def write(request: Request, path: Path, progress: Progress) -> None:
    """Save the points that are down at the step of `request` at `path`."""
    run, (placed,) = request.run(progress)
    path.write_text(csv_text(run.step(placed).points, run.model.space), encoding="utf-8")
