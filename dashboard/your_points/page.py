"""What the browser's half of the view needs, and that never changes."""

from typing import Any

from ginibre_core.reading import limits

from ..words import WORDS
from .upload import OUTLINE_BYTES


def blueprint() -> dict[str, Any]:
    """The names of the examples, the limits on a file, and the words."""
    return {
        "examples": {name: words["name"] for name, words in WORDS["examples"].items()},
        "limits": {
            "bytes": limits.MAX_BYTES,
            "rows": limits.MAX_ROWS,
            "spareRows": limits.SPARE_ROWS,
            "outlineBytes": OUTLINE_BYTES,
        },
        "words": WORDS["data_browser"],
    }
