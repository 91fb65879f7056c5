"""Follow a speaker's talk as it is saved."""

import asyncio
import os
import sys
import threading
from pathlib import Path
from weakref import WeakSet

from ...picture.run import check_step
from ...state import fields, link
from ...state.settings import SURVIVORS
from ...store import State
from ...talks import tour
from ...talks.folder import Folder
from ...talks.scene import Talk
from ...words import say

_POLL_SECONDS = 0.15


class ServedTalk:
    """The speaker's `talk`, if there is one, and the states of the viewers who have it."""

    def __init__(self, talk: Talk | None) -> None:
        self.talk = self._first = talk
        self._problem = ""
        self._states: WeakSet[State] = WeakSet()
        self._lock = threading.Lock()  # Bokeh opens a session in a worker thread, maybe just as the talk is saved

    def state_for(self, pairs: link.Pairs) -> State:
        """A new viewer's state, at the link with these `pairs`. One that names no picture opens the talk."""
        is_bare = all(fields.canonical(name) in SURVIVORS for name, _value in pairs)
        with self._lock:
            state = State(self.talk, [*pairs, ("scene", "1")] if self.talk and is_bare else pairs)
            if self.talk and (self._problem or self.talk != self._first):  # the page's script holds the first
                state.saved_talk = self.talk, self._problem
            self._states.add(state)
        return state

    async def follow(self, path: Path) -> None:
        """Read `path` again whenever it, or a file that it names, is saved. A mistake keeps the last good talk."""
        named: set[Path] = set()
        stamps = seen = None
        while True:
            # A file that is still changing is only half written.
            if (latest := _stamps(path, named)) != stamps and latest == seen:
                folder = Folder(path.parent)
                await self._read(path, folder)
                named = folder.files
                # The stamps from before the reading count, in case of a save meanwhile.
                stamps = {file: latest.get(file, stamp) for file, stamp in _stamps(path, named).items()}
            seen = latest
            await asyncio.sleep(_POLL_SECONDS)

    async def _read(self, path: Path, folder: Folder) -> None:
        assert self.talk
        talk, problem = self.talk, ""
        try:
            talk = await asyncio.to_thread(tour.load, path, check_step, folder)
            news = [warning for warning in talk.warnings if warning not in self.talk.warnings]
        except (ValueError, OSError) as error:
            news = str(error).split("\n")
            problem = news[0].removeprefix(f"{path.parent}{os.sep}")
            problem = say("notice.more_mistakes", first=problem, count=len(news) - 1) if news[1:] else problem
        for line in news:
            print(f"ginibre: {line}", file=sys.stderr, flush=True)
        changed = (talk, talk.notes, problem) != (self.talk, self.talk.notes, self._problem)
        with self._lock:
            self.talk, self._problem, states = talk, problem, list(self._states)
        for state in states if changed else ():
            state.take_saved_talk(talk, problem)


def _stamps(path: Path, named: set[Path]) -> dict[Path, tuple[int, int] | None]:
    def stamp(file: Path) -> tuple[int, int] | None:
        try:
            return file.stat().st_mtime_ns, file.stat().st_size
        except OSError:
            return None

    return {file: stamp(file) for file in [path, *named, *path.glob("*")]}
