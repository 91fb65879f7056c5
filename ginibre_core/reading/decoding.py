"""Turn the bytes of a text file into text, however an editor saved it."""

import codecs

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_FALLBACK = "Windows-1252"


class DecodingError(ValueError):
    """The arguments are the number of the line and what is wrong on it."""

    def __str__(self) -> str:
        return "line {}: {}".format(*self.args)


def decode(data: bytes) -> tuple[str, str | None]:
    """The text of `data`, with "\\n" for every line ending, and the encoding that had to be assumed, if any."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    if encoding.startswith("utf-16") and len(data) % 2:
        data = data.removesuffix(b"\0")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _plain(data[: error.start].decode(encoding, "replace")).count("\n") + 1
        tried = f"UTF-8 or {_FALLBACK}" if encoding == _FALLBACK else encoding.upper()
        raise DecodingError(line, f"byte 0x{data[error.start]:02X} is not {tried}; save the file as UTF-8") from error
    return _plain(text), _FALLBACK if encoding == _FALLBACK else None


def assumption(encoding: str) -> str:
    """What to tell the user when `decode` had to assume `encoding`."""
    return f"The file is not UTF-8, so {encoding} was assumed. If a letter looks wrong, save the file as UTF-8."


def _unmarked(data: bytes) -> str:
    # In UTF-16 every ASCII character has a zero byte, always on the same side.
    start = data[:400]
    for zeros, others, name in ((start[::2], start[1::2], "utf-16-be"), (start[1::2], start[::2], "utf-16-le")):
        if zeros.count(0) - others.count(0) > len(start) / 10:
            return name
    valid = data.decode("utf-8", "ignore")
    bad_bytes = len(data) - len(valid.encode())
    good_letters = len(valid) - len(valid.encode("ascii", "ignore"))
    # A few bad bytes among many good letters are damaged UTF-8, which the fallback would garble.
    return _FALLBACK if bad_bytes and bad_bytes >= good_letters else "utf-8"


def _plain(text: str) -> str:
    # Loggers and old editors pad a file's end with NUL or Ctrl-Z, sometimes with a line ending after it.
    text = text.replace("\ufeff", "")
    end = len(text.rstrip("\x1a\0 \t\r\n"))
    text = text[:end] + text[end:].replace("\0", "").replace("\x1a", "")
    return text.replace("\r\n", "\n").replace("\r", "\n")
