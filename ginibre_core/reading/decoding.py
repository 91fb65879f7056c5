"""Turn the bytes of a text file into text, however an editor saved it."""

import math

from charset_normalizer import from_bytes

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "utf_16_le", "utf_16_be"]  # the likeliest first
_ASSUMED = "The file is not UTF-8, so Windows-1252 was assumed. If a letter looks wrong, save the file as UTF-8."


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text of `data`, with "\\n" for every line ending, and any note on its encoding; or a ValueError."""
    data = data.removesuffix(b"\0") if len(data) % 2 else data  # half a letter of padding
    # The library scores text as prose, and by its scores a UTF-8 file with Greek and symbols is often Windows-1252.
    matches = from_bytes(data, cp_isolation=_ENCODINGS, threshold=math.inf, preemptive_behaviour=False)
    texts = {match.encoding: _plain(str(match)) for match in matches}
    # Almost any bytes pass for UTF-16, but then they lose most of their lines.
    least = data.count(b"\n") / 2
    possible = [name for name in _ENCODINGS if name in texts and ("16_" not in name or texts[name].count("\n") > least)]
    if not possible:
        raise ValueError("this is not text in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8")
    encoding = min(possible, key=lambda name: texts[name].count("\0") > len(data) / 10)  # a stray one tells nothing
    return texts[encoding], [_ASSUMED] if encoding == "cp1252" else []


def _plain(text: str) -> str:
    # Loggers and old editors pad a file's end with NUL or Ctrl-Z, sometimes with a line ending after it.
    text = text.replace("\ufeff", "")
    end = len(text.rstrip("\x1a\0 \t\r\n"))
    text = text[:end] + text[end:].replace("\0", "").replace("\x1a", "")
    return text.replace("\r\n", "\n").replace("\r", "\n")
