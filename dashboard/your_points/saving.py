"""The lines with which a scene of a talk shows the points and the window that are showing now."""

import csv
import io
import re
import zlib
from collections.abc import Iterable

from ..protocol.content import FitContent, SceneKeys
from ..protocol.messages import Examine
from ..talks.scene import Scene
from ..words import say
from .windows import typed_window

_PLAIN_NAME = r"\w[^/\\:]*\w"
_OUTLINE_NAME = r"\w[^/\\:]*\.[A-Za-z]{2,}"  # a scene knows an outline's file by its ending


def scene_keys(asked: Examine, body: FitContent, staged: Scene | None) -> SceneKeys:
    """The keys for `body`, which answers `asked`. `staged` is the scene whose points it shows, if it shows a talk's."""
    if not (asked.file or staged):
        return SceneKeys(remarks=[say("data.window_unsaved")] if asked.has_window else [])
    if not body.window:
        return SceneKeys(remarks=[say("data.points_unsaved")])
    copies = {}
    if staged and not asked.file:
        name, window = staged.data, staged.window
        columns, filters, degrees = staged.columns, staged.where, staged.degrees
    else:
        name, window = asked.name, None
        columns, filters, degrees = tuple(asked.columns), asked.filters, asked.degrees
        if name == say("data_browser.pasted") or not _is_usable(name, _PLAIN_NAME):
            name = copies["points"] = _new_name("points", asked.file, "txt")
    files = [name]
    if outline := asked.outline:
        window = outline.name
        if not _is_usable(window, _OUTLINE_NAME):
            window = copies["outline"] = _new_name("outline", outline.id, "txt" if outline.name else "wkt")
        files.append(window)
    elif asked.window:
        window = typed_window(asked.window)
    if asked.has_window and body.window.projected:
        window = f"{'degrees' if body.window.in_degrees else 'km'}:{window}"
    values = {
        "data": name,
        "window": window,
        "columns": _listed(columns),
        "where": _listed(f"{_label(column, body)}={value}" for column, value in filters),
        "degrees": None if degrees is None else str(int(degrees)),
    }
    remarks = [say("data.also_saved", names=_names(copies.values()))] if copies else []
    remarks.append(say("data.put_beside", names=_names(files)))
    return SceneKeys([f"{key}: {value}" for key, value in values.items() if value], remarks, copies)


def _is_usable(name: str, pattern: str) -> bool:
    return name.isprintable() and bool(re.fullmatch(pattern, name))


def _new_name(stem: str, identity: str, ending: str) -> str:
    """Different for each, or a later scene would name an earlier one's file."""
    return f"{stem}-{zlib.crc32(identity.encode()):08x}.{ending}"


def _label(column: str, body: FitContent) -> str:
    """A scene parts a filter at its first “=”, so a column with one in its label goes by its number."""
    labels = body.choices.labels
    return str(labels.index(column) + 1) if "=" in column and column in labels else column


def _listed(words: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(words)
    return line.getvalue()


def _names(names: Iterable[str | None]) -> str:
    return " and ".join(f"“{name}”" for name in names)
