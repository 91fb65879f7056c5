"""Join the files of `static/` into single strings, which work the same served, in a notebook and in an export."""

import re
from functools import cache
from pathlib import Path

from ..disk_cache import cached_for_this_code
from .joiner import join

STATIC = Path(__file__).parents[1] / "static"

_SHEET_IMPORT = re.compile(r'^@import "[\w./]*/([\w-]+)\.css";$', re.MULTILINE)


@cache
def text(name: str) -> str:
    """The text of the file `name` under `static/`."""
    return (STATIC / name).read_text(encoding="utf-8")


@cache
def _named(name: str) -> str:
    """A sheet or a fragment goes by its name alone, whichever feature's folder holds it."""
    (path,) = STATIC.rglob(name)
    return path.read_text(encoding="utf-8")


def styles(*names: str) -> str:
    """The named sheets in order, each after those that it names in a line `@import "./name.css";`."""
    return "\n".join(_SHEET_IMPORT.sub(lambda found: styles(found[1]), _named(f"{name}.css")) for name in names)


def fragments(name: str) -> dict[str, str]:
    """The named HTML, and all that it names with `data-include`."""
    found = {name: _named(f"{name}.html")}
    for included in re.findall(r'data-include="([\w-]+)"', found[name]):
        found |= fragments(included)
    return found


@cache
def script(entry: str) -> str:
    """One module that holds `entry` after all that it imports. See `joiner` for the forms that it takes."""
    return cached_for_this_code(entry, lambda: join(STATIC, entry))


def loading() -> dict[str, str]:
    """What a page shows and runs before its libraries have arrived."""
    return {
        "loading_html": text("page/loading.html"),
        "loading_styles": styles("loading"),
        "loading_script": text("page/loading.js") + text("js/early-keys.js"),
    }
