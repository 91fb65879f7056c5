"""The counts of every class of one talk, saved as a CSV file for each class. No browser's name is among them."""

import csv
import io
import sys
import time
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..export.destination import replacing
from ..protocol.messages import Class
from .polls import tally

_COLUMNS = ["tour", "scene", "question", "round", "letter", "choice", "right", "votes", "class"]
_LETTER, _CHOICE, _VOTES = map(_COLUMNS.index, ("letter", "choice", "votes"))
_ENCODING = "utf-8-sig"  # the mark tells Excel that it is UTF-8

_Tally = list[list[str]]  # one round, with a row for each choice


class Tallies:
    """Those in `folder`, and any that could not be written there."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.problem = ""
        """Why some are not on the disk, if so."""
        self._classes: dict[str, list[_Tally]] = {}  # those that have voted since the start, by their files' names
        self._unsaved: set[str] = set()

    def save(self, taught: Class) -> None:
        """Bring the file of `taught` up to date, and try again any that failed."""
        if counted := _tallies_of(taught):
            name = f"{time.strftime('%Y-%m-%d-%H%M%S', time.localtime(taught.began))}-{taught.id}.csv"
            tallies = _merged(self._classes.get(name) or _read(self.folder / name), counted)
            if tallies != self._classes.get(name):
                self._classes[name] = tallies
                self._unsaved.add(name)
        try:
            for name in sorted(self._unsaved):
                self.folder.mkdir(parents=True, exist_ok=True)
                with replacing(self.folder / name) as draft:
                    draft.write_text(_as_csv(self._classes[name]), _ENCODING, newline="")
                self._unsaved.remove(name)
            self.problem = ""
        except OSError as error:
            problem = error.strerror or "the file cannot be written"
            if not self.problem:
                print(f"ginibre: cannot save the votes in {self.folder}: {problem}", file=sys.stderr, flush=True)
            self.problem = problem

    def as_csv(self) -> str:
        """Every class, the earliest first."""
        classes = dict(self._classes)
        with suppress(OSError):
            classes = {path.name: _read(path) for path in self.folder.glob("*.csv")} | classes
        return _as_csv(one for name in sorted(classes) for one in classes[name])

    def unsaved_csv(self) -> str:
        """The classes that could not be written."""
        return _as_csv(one for name in sorted(self._unsaved) for one in self._classes[name])


def _tallies_of(taught: Class) -> list[_Tally]:
    began = time.strftime("%Y-%m-%d %H:%M:%S", time.localtime(taught.began))
    tallies, asked = [], Counter[tuple[str, ...]]()
    for one in taught.rounds:
        if one.right and one.answers and one.topic[4:]:
            asked[one.topic] += 1
            about = one.topic[0], str(one.scene), one.topic[3], str(asked[one.topic])
            choices = enumerate(zip(one.topic[4:], one.right, tally(one), strict=False))
            tallies.append(
                [
                    [*about, _letter(at), text, str(int(right)), str(votes), began]
                    for at, (text, right, votes) in choices
                ]
            )
    return tallies


def _merged(saved: list[_Tally], counted: list[_Tally]) -> list[_Tally]:
    """A round only ever gains voters. One with fewer is from a page whose line dropped before a restart."""

    def key(one: _Tally) -> tuple[str, ...]:
        return *one[0][:_LETTER], *(row[_CHOICE] for row in one)

    def voters(one: _Tally) -> int:
        return sum(int(row[_VOTES]) for row in one)

    earlier = {key(one): one for one in saved}
    fullest = [max(one, earlier.pop(key(one), one), key=voters) for one in counted]
    return [*fullest, *earlier.values()]


def _read(path: Path) -> list[_Tally]:
    tallies: list[_Tally] = []
    with suppress(OSError, csv.Error), path.open(encoding=_ENCODING, errors="replace", newline="") as file:
        for row in csv.reader(file):
            if len(row) == len(_COLUMNS) and row[_VOTES].isdecimal():
                if row[_LETTER] == "A" or not tallies:
                    tallies.append([])
                tallies[-1].append(row)
    return tallies


def _as_csv(tallies: Iterable[_Tally]) -> str:
    csv.writer(text := io.StringIO()).writerows([_COLUMNS, *(row for one in tallies for row in one)])
    return text.getvalue()


def _letter(index: int) -> str:
    """A to Z and then AA, as the page counts them."""
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
