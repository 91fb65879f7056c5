"""The point file that a talk's scene shows under Your points."""

from dataclasses import dataclass, field, replace

from ginibre_core import Reading, read_points, read_window
from ginibre_core.patterns.windows import Window


@dataclass(frozen=True)
class PointFile:
    """A file's bytes and how to read them. `window` is the text of a window, or the bytes of an outline file."""

    name: str
    data: bytes = field(repr=False)
    columns: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    degrees: bool | None = None
    window: str | bytes | None = field(default=None, repr=False)
    window_unit: str | None = None

    def read(self) -> tuple[Reading, Window | None]:
        """The points and the window that was given for them, or a ValueError."""
        where = {column: [value for other, value in self.where if other == column] for column, _ in self.where}
        reading = read_points(
            self.data, name=self.name, columns=self.columns or None, where=where or None, degrees=self.degrees
        )
        window, notes = read_window(self.window, reading, unit=self.window_unit)
        return replace(reading, notes=(*reading.notes, *notes)), window
