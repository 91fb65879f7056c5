"""The words that are Markdown with formulas, as HTML."""

from ..words import WORDS

TYPESET: dict[str, str] = {}
"""Those that are ready. The site's worker is given them all, since a browser has no typesetter."""


def passage(section: str) -> str:
    """The `passage` of this `section` of the words."""
    if section not in TYPESET:
        from ..talks import markdown

        TYPESET[section] = markdown.html(WORDS[section]["passage"])
    return TYPESET[section]


def all_passages() -> dict[str, str]:
    """Each one, by its section."""
    return {section: passage(section) for section, words in WORDS.items() if "passage" in words}
