"""The page's sentences, which live in `text/words.toml`."""

import tomllib
from pathlib import Path
from typing import Any

WORDS: dict[str, Any] = tomllib.loads((Path(__file__).parent / "words.toml").read_text(encoding="utf-8"))


def say(path: str, **values: object) -> str:
    """The sentence at a dotted path, with its blanks filled."""
    section, key = path.split(".")
    return WORDS[section][key].format(**values)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
