"""The page's sentences, which live in the `.toml` files beside this one."""

import tomllib
from pathlib import Path
from typing import Any

from ginibre_core import __version__

SOFTWARE = f"Ginibre Explorer {__version__}"

WORDS: dict[str, Any] = {}
for _path in sorted(Path(__file__).parent.glob("*.toml")):
    # Several files may add to one section, such as `browser` or `chart`.
    for _name, _section in tomllib.loads(_path.read_text(encoding="utf-8")).items():
        WORDS.setdefault(_name, {}).update(_section)


def say(path: str, **values: object) -> str:
    """The sentence at a dotted path, with its blanks filled."""
    section, key = path.split(".")
    return WORDS[section][key].format(**values)


def counted(number: int, noun: str) -> str:
    """`number` and its `noun`, in the plural if need be."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
