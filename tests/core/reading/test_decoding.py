import pytest

from ginibre_core.reading.decoding import decode

TEXT = "“CAFÉ”, é\n1,2\n"
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [TEXT, "x°,y°\n3.88,31\n", "# N×N, ±½\n", "x (µm);y (µm)\n1;2\n"], ids=range(4))
def test_only_the_code_page_is_an_assumption(text, encoding, ending):
    read, notes = decode(text.replace("\n", ending).encode(encoding))
    assert read == text
    assert ["Windows-1252 was assumed" in note for note in notes] == [True] * (encoding == "cp1252")


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize(
    "text", ["# ∑ → ∞\n", "Mode k lives near |z|² = k, and β ≤ ½ − λ.\n", "東,北\n1,2\n", ""], ids=range(4)
)
def test_symbols_are_not_taken_for_another_encoding(text, encoding):
    assert decode(text.encode(encoding)) == (text, [])


@pytest.mark.parametrize("data", [b"a\n\x81", b"a,b\n\x81\x81", TEXT.encode("utf-16") + b"\x81"], ids=range(3))
def test_what_is_in_none_of_the_encodings_is_refused(data):
    with pytest.raises(ValueError, match="save the file as UTF-8"):
        decode(data)


def test_a_stray_nul_does_not_make_a_file_utf_16():
    text = "# One\n\n\0Words, and more words.\n\n# Two\n"
    assert [decode(f"{pad}{text}".encode())[0] for pad in ("", " ")] == [text, f" {text}"]
