"""A point file and how to read it, as a talk's scene or a viewer gives it."""

from dataclasses import dataclass, field, replace

import ginibre_core  # its readers load on first use
from ginibre_core.spaces.windows import Window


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

    def reading(self) -> "ginibre_core.Reading":
        """The points, or a ValueError."""
        where = {column: [value for other, value in self.where if other == column] for column, _ in self.where}
        return ginibre_core.read_points(
            self.data, name=self.name, columns=self.columns or None, where=where or None, degrees=self.degrees
        )

    def window_for(self, reading: "ginibre_core.Reading") -> "ginibre_core.reading.WindowReading":
        """The window that was given for these points, or else their file's own, with notes; or a ValueError."""
        return ginibre_core.read_window(self.window, reading, unit=self.window_unit)

    def read(self) -> tuple["ginibre_core.Reading", Window | None]:
        """The points and their window, with the notes on both in the reading; or a ValueError."""
        reading = self.reading()
        window, notes = self.window_for(reading)
        return replace(reading, notes=(*reading.notes, *notes)), window
