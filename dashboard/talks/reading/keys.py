"""The lines such as `link: …` under a scene's heading, and how they are told from prose such as “Date: 3 May”."""

import re
from difflib import get_close_matches

from ...state import fields, link
from ...state.settings import DECLARED
from ..findings import Findings, quoted
from ..folder import Folder
from ..markdown import Tokens, inline_token, line_of
from ..scene import KEYS, Entry

_KEY_LINE = re.compile(r"\s*([^\W\d][\w ]{0,20}?)\s*:(?!//)(.*)")
_DATA = re.compile(r"^\s*data\s*:\s*\S+$", re.IGNORECASE | re.MULTILINE)
_MISPLACED = re.compile(r"(example )?link: *\S+=|steps: *\d")


def take(blocks: list[Tokens], folder: Folder, findings: Findings) -> dict[str, Entry]:
    """The keys that `blocks` start with, which are taken out of them. An editor may have put blank lines between."""
    entries: dict[str, Entry] = {}
    has_data = any(_DATA.search(block[len(block) > 1].content) for block in blocks[: len(KEYS)])
    while blocks and (blocks[0][0].type in ("paragraph_open", "code_block") or _is_underlined(blocks[0])):
        token = blocks[0][len(blocks[0]) > 1]
        lines = token.content.split("\n")
        for count, text in enumerate(lines):
            if text.strip() and not _take_line(
                text, line_of(token) + count, entries, has_data or "data" in entries, folder, findings
            ):
                if count and len(blocks[0]) > 1:
                    blocks[0][1] = inline_token("\n".join(lines[count:]), line_of(token) + count)
                    blocks[0][0].map = blocks[0][1].map
                elif count:
                    token.content = "\n".join(lines[count:])
                return entries
        del blocks[0]
    return entries


def check_for_misplaced(blocks: list[Tokens], findings: Findings) -> None:
    """Refuse a key among the words of `blocks`, where it would be shown and not used."""
    for block in blocks:
        if block[0].type == "paragraph_open":
            for line, text in enumerate(block[1].content.split("\n"), line_of(block[1])):
                if _MISPLACED.match(text):
                    findings.mistake(line, "a key belongs directly beneath its scene's heading")


def _is_underlined(block: Tokens) -> bool:
    """Keys with --- straight under them make a heading, to Markdown."""
    return block[0].type == "heading_open" and not block[0].markup


def _take_line(
    text: str, line: int, entries: dict[str, Entry], has_data: bool, folder: Folder, findings: Findings
) -> bool:
    if not (found := _KEY_LINE.fullmatch(text)):
        return False
    key, value, is_small = " ".join(found[1].lower().split()), found[2].strip(), found[1].islower()
    if key in KEYS and (is_small or _fits(key, value, has_data, folder)):
        if key in entries and key != "where":
            findings.mistake(line, f"“{key}:” appears twice; the first is on line {entries[key].line + 1}")
        else:
            entries[key] = Entry(f"{entries[key].text},{value}" if key in entries else value, line)
        return True
    problem = f"{quoted(found[1])} is not a key; the keys are {', '.join(KEYS)}"
    if any(_fits(meant, value, has_data, folder) for meant in get_close_matches(key, KEYS, cutoff=0.74)):
        findings.mistake(line, problem)
        return True
    if is_small and key in DECLARED:
        findings.warn(line, f"{problem}. It is shown as text; a setting goes in the link, as {key}=…")
    elif is_small and " " not in key and value:
        findings.warn(line, f"{problem}. It is shown as text")
    return False


def _fits(key: str, value: str, has_data: bool, folder: Folder) -> bool:
    """Whether `value` looks like that of `key`, and not like prose."""
    if key.endswith("link"):
        return not value.startswith("[") and any(fields.canonical(name) in DECLARED for name, _ in link.split(value))
    if key == "steps":
        return bool(re.fullmatch(r"[\d\s.,+=–−-]+(to [\d.,]+)?", value))
    if key == "data":
        return folder.has(value) or bool(re.fullmatch(r"\S+\.[a-z]{2,7}", value))
    return has_data
