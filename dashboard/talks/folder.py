"""The folder of a tour, which holds all the files that it may name."""

from contextlib import suppress
from pathlib import Path

from ..state import limits
from ..state.readers import shown


class Folder:
    """Reads the images and data under `root`, each once, and notes in `files` each that was asked for."""

    def __init__(self, root: Path) -> None:
        self.files: set[Path] = set()
        self._root = root.resolve()
        self._read: dict[Path, bytes] = {}

    def has(self, name: str) -> bool:
        """Whether there is a file `name`."""
        with suppress(OSError, ValueError):
            return self._path(name).is_file()
        return False

    def _path(self, name: str) -> Path:
        return self._root / name.strip("\"'").replace("\\", "/")

    def read(self, name: str) -> bytes:
        """The bytes of the file `name`, or a ValueError."""
        try:
            path = self._path(name).resolve()
            if not path.is_relative_to(self._root):
                raise ValueError(f"{shown(name)} lies outside the talk's folder; copy it into that folder")
            self.files.add(path)
            if not path.is_file():
                raise ValueError(f"there is no file {shown(name)} in the talk's folder")
            if path not in self._read:
                if path.stat().st_size + sum(map(len, self._read.values())) > limits.TALK_MEGABYTES * 10**6:
                    raise ValueError(f"with {shown(name)}, the talk's images and data pass {limits.TALK_MEGABYTES} MB")
                self._read[path] = path.read_bytes()
            return self._read[path]
        except (OSError, RuntimeError) as error:  # the second is for a link that leads to itself
            raise ValueError(f"{shown(name)} cannot be read: {getattr(error, 'strerror', error)}") from error
