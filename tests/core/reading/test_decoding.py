import codecs

import pytest

from ginibre_core.reading.decoding import DecodingError, decode

TEXT = "“CAFÉ”, é\n1,2\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_only_the_code_page_is_an_assumption(encoding, ending):
    assumed = "Windows-1252" if encoding == "cp1252" else None
    assert decode(TEXT.replace("\n", ending).encode(encoding)) == (TEXT, assumed)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode() + b"\xe9", "line 3: byte 0xE9 is not UTF-8;"),
        (codecs.BOM_UTF8 + b"a\r\xe9", "line 2: byte 0xE9 is not UTF-8;"),
        (b"a\n\x81", "line 2: byte 0x81 is not UTF-8 or Windows-1252"),
        (TEXT.encode("utf-16")[:-1], "line 2: .* is not UTF-16"),
    ],
    ids=["damaged", "marked", "neither", "cut"],
)
def test_damage_is_refused_and_not_garbled(data, message):
    with pytest.raises(DecodingError, match=message):
        decode(data)
