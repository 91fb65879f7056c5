"""Follow a speaker's talk as it is saved."""

import asyncio
import os
import sys
from pathlib import Path
from weakref import WeakSet

from ..picture.run import check_step
from ..state import link, tour
from ..state.folder import Folder
from ..state.scene import Scene
from ..state.store import State

_POLL_SECONDS = 0.4


class ServedTour:
    """The `scenes` of the tour `how`, and the states of the viewers who have them."""

    def __init__(self, scenes: tuple[Scene, ...]) -> None:
        self.scenes = self._first = scenes
        self._problem = ""
        self._states: WeakSet[State] = WeakSet()

    def state_for(self, pairs: link.Pairs) -> State:
        """A new viewer's state, at the link with these `pairs`."""
        state = State(self.scenes, pairs)
        if self._problem or self.scenes is not self._first:  # the page's script holds the talk as it was at the start
            state.saved_talk = self.scenes, self._problem
        self._states.add(state)
        return state

    async def follow(self, path: Path) -> None:
        """Read `path` again whenever it, or a file that it names, is saved. A mistake keeps the last good scenes."""
        named: set[Path] = set()
        stamps = None
        while True:
            if (latest := _stamps(path, named)) != stamps:
                folder = Folder(path.parent)
                try:
                    scenes, problem = await asyncio.to_thread(tour.load, path, check_step, folder), ""
                except (ValueError, OSError) as error:
                    print(f"ginibre: {error}", file=sys.stderr, flush=True)
                    scenes, problem = self.scenes, str(error).removeprefix(f"{path.parent}{os.sep}")
                named = folder.files
                # The stamps from before the reading count, in case of a save meanwhile.
                stamps = {file: latest.get(file, stamp) for file, stamp in _stamps(path, named).items()}
                self._take(scenes, problem)
            await asyncio.sleep(_POLL_SECONDS)

    def _take(self, scenes: tuple[Scene, ...], problem: str) -> None:
        if (scenes, problem) != (self.scenes, self._problem):
            self.scenes, self._problem = scenes, problem
            for state in list(self._states):
                state.take_saved_talk(scenes, problem)


def _stamps(path: Path, named: set[Path]) -> dict[Path, tuple[int, int] | None]:
    def stamp(file: Path) -> tuple[int, int] | None:
        try:
            return file.stat().st_mtime_ns, file.stat().st_size
        except OSError:
            return None

    return {file: stamp(file) for file in [path, *named, *path.glob("*")]}
