"""An ICC colour profile, less its words: they can name the monitor, its serial number and who measured it."""

import re
import struct

_COLOUR_TAGS = re.compile(rb"[rgb]XYZ|[rgbk]TRC|wtpt|bkpt|chad|cicp|A2B[012]|B2A[012]")
_HEADER = 128
_NO_DESCRIPTION = b"desc" + struct.pack(">II", 0, 1) + bytes(79)  # the standard requires one


def colours_of(profile: bytes | None) -> bytes:
    """The same colours as `profile`, or nothing if it is no profile, which a browser would pass over too."""
    if not profile or profile[36:40] != b"acsp":
        return b""
    count = int.from_bytes(profile[_HEADER : _HEADER + 4])
    if len(profile) < _HEADER + 4 + 12 * count:
        return b""
    entries = struct.iter_unpack(">4sII", profile[_HEADER + 4 :][: 12 * count])
    tags = {name: profile[at : at + size] for name, at, size in entries if _COLOUR_TAGS.fullmatch(name)}
    tags[b"desc"] = _NO_DESCRIPTION
    start, table, body, places = _HEADER + 4 + 12 * len(tags), b"", b"", dict[bytes, int]()
    for name, value in tags.items():
        if value not in places:  # large tables are often shared
            places[value] = start + len(body)
            body += value + bytes(-len(value) % 4)
        table += struct.pack(">4sII", name, places[value], len(value))
    spaces, intent_and_white = profile[8:24], profile[64:80]
    header = struct.pack(">I4x16s12x4s24x16s48xI", start + len(body), spaces, b"acsp", intent_and_white, len(tags))
    return header + table + body
