"""What a viewer gets of a talk's images, and of its scenes."""

import base64
import io
import json
import random
import re
import zlib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps, ImageSequence, PngImagePlugin

from dashboard.export.lecture.plan import Lecture
from dashboard.page.blueprint import tour_of
from dashboard.talks.scene import SceneError

SECRET = b"PRIVATE"
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
# Red and blue change places, so a picture that lost this profile would show it.
PROFILE = SRGB.replace(b"rXYZ", b"????").replace(b"bXYZ", b"rXYZ").replace(b"????", b"bXYZ").replace(b"cprt", b"dmdd")
PROFILE = PROFILE.replace("No copy".encode("utf-16-be"), SECRET * 2)


def photo(shift=0):
    x, y = np.meshgrid(np.arange(100) + shift, np.arange(60))
    return Image.fromarray(np.dstack([2 * x, 4 * y, 128 + 100 * np.sin(x * y / 300)]).astype(np.uint8))


def saved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def with_secrets(kind, orientation=1, image=None, **options):
    exif = Image.Exif()
    exif.update({0x112: orientation, 0x13B: SECRET.decode()})
    exif.get_ifd(0x8825)[18] = SECRET.decode()  # GPS
    text = PngImagePlugin.PngInfo()
    text.add_text("Author", SECRET.decode())
    text.add_text("Comment", SECRET.decode(), zip=True)
    text.add(b"prVt", SECRET)
    text.add(b"gAMA", (45455).to_bytes(4))
    private = {"exif": exif, "xmp": SECRET, "comment": SECRET, "pnginfo": text, "icc_profile": PROFILE}
    data = saved(image or photo(), kind, **private | options)
    if kind == "jpeg":  # IPTC
        data = data[:2] + b"\xff\xed\0\x09" + SECRET + data[2:]
    if kind == "gif":
        data = data[:-1] + b"!\xff\x0bXMP DataXMP\x07" + SECRET + b"\0;"
    return data + SECRET


def as_seen(data):
    """Each frame upright and in sRGB, with its alpha."""
    image, frames = Image.open(io.BytesIO(data)), []
    for frame in ImageSequence.Iterator(image):
        seen = ImageOps.exif_transpose(frame).convert("RGBA")
        if profile := image.info.get("icc_profile"):
            seen = ImageCms.profileToProfile(seen, io.BytesIO(profile), io.BytesIO(SRGB))
        frames.append(np.asarray(seen, float))
    return np.array(frames)


@pytest.fixture
def sent(talk_of, tmp_path):
    """The bytes that a viewer gets for an image, or None if it is left out with a warning."""

    def send(data):
        (tmp_path / "talk" / "image").write_bytes(data)
        talk = talk_of("# A\n![](image)")
        addresses = list(tour_of("talk", talk.scenes)["images"].values())
        assert len(addresses) + sum("left out" in warning for warning in talk.warnings) == 1
        return base64.b64decode(addresses[0].partition(",")[2]) if addresses else None

    return send


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["jpeg", "png", "webp", "gif"])
def test_a_photo_looks_the_same_and_holds_nothing_else(sent, kind, orientation):
    clean = sent(data := with_secrets(kind, orientation))
    image = Image.open(io.BytesIO(clean))
    image.load()
    assert SECRET not in clean + (image.info.get("icc_profile") or b"")
    assert not image.getexif()
    assert not image.info.keys() & {"exif", "xmp", "comment", "Comment", "Author"}
    assert image.info.get("gamma") == (0.45455 if kind == "png" else None)
    is_lossy = kind == "jpeg" or (kind == "webp" and orientation > 1)
    assert np.abs(as_seen(clean) - as_seen(data)).mean() <= 2 * is_lossy
    assert len(clean) < 1.2 * len(data)


@pytest.mark.parametrize(
    ("kind", "mode", "options"),
    [
        ("jpeg", "L", {}),
        ("jpeg", "CMYK", {}),
        ("jpeg", "RGB", {"progressive": True, "subsampling": 1}),
        ("jpeg", "RGB", {"quality": 100, "subsampling": 0}),
        ("png", "P", {"transparency": 0}),
        ("png", "LA", {}),
        ("webp", "RGBA", {"lossless": True}),
    ],
)
def test_every_kind_of_pixel_keeps_its_colour_when_turned(sent, kind, mode, options):
    data = with_secrets(kind, 6, photo().convert(mode), icc_profile=b"", **options)
    assert np.abs(as_seen(sent(data)) - as_seen(data)).mean() <= 2 * (kind == "jpeg")


@pytest.mark.parametrize("kind", ["png", "webp", "gif"])
def test_an_animation_keeps_its_frames_and_its_pace(sent, kind):
    data = with_secrets(kind, save_all=True, append_images=[photo(9), photo(18)], duration=70, loop=3)
    image = Image.open(io.BytesIO(clean := sent(data)))
    image.load()
    assert SECRET not in clean
    assert (image.n_frames, image.info["duration"], image.info["loop"]) == (3, 70, 3)
    np.testing.assert_array_equal(as_seen(clean), as_seen(data))


@pytest.mark.parametrize("kind", ["jpeg", "png", "webp", "gif"])
def test_a_damaged_image_gives_nothing_away_and_its_talk_opens(sent, kind):
    data, rng = with_secrets(kind, image=photo().resize((12, 8))), random.Random(0)
    for _ in range(40):
        at = rng.randrange(12, len(data))
        damaged = rng.choice([data[:at], data[:at] + SECRET * 200, data[:at] + rng.randbytes(1) + data[at + 1 :]])
        assert SECRET not in (sent(damaged) or b"")


def test_damage_to_what_is_not_shown_costs_no_picture(sent):
    data = with_secrets("png")
    assert sent(data.replace(b"Author", b"Writer").partition(b"IEND")[0]) == sent(data)


def test_a_huge_png_still_shows(sent):
    data = saved(Image.new("1", (1, 1)), "png")
    head = b"IHDR" + (30_000).to_bytes(4) + (10_000).to_bytes(4) + data[24:29]
    data = data[:12] + head + zlib.crc32(head).to_bytes(4) + data[33:]
    assert sent(data) == data


def test_an_svg_keeps_what_is_drawn_and_nothing_else(sent):
    inner = base64.b64encode(with_secrets("jpeg")).decode()
    clean = sent(
        f"""<?xml version="1.0"?><!-- PRIVATE --><?editor PRIVATE?>
        <!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY unused "PRIVATE">]>
        <svg xmlns="&ns;" xmlns:x="http://www.w3.org/1999/xlink" xmlns:ink="urn:PRIVATE" viewBox="0 0 4 2"
             ink:export-filename="/PRIVATE/a.png" content="PRIVATE">
          <title>PRIVATE</title><desc>PRIVATE</desc><metadata>PRIVATE</metadata><script>PRIVATE</script><ink:view/>
          <style>/* PRIVATE */ @import "PRIVATE.css"; .off{{display:none}} .red{{fill:red}}</style>
          <defs><path id="dot" d="M0 0h1"/></defs>
          <g id="PRIVATE_layer" class="red PRIVATE" data-name="PRIVATE">PRIVATE<use x:href="#dot"/></g>
          <g style="display:none"><text>PRIVATE</text></g><g class="off"><text>PRIVATE</text></g>
          <image x:href="file:///PRIVATE/a.png" style="fill:url('PRIVATE.svg');-inkscape-font:PRIVATE"/>
          <image href="data:image/jpeg;base64,{inner}"/>
          <text>a <tspan>β</tspan><title>PRIVATE</title> &lt; c</text>
          <foreignObject><div xmlns="http://www.w3.org/1999/xhtml" title="PRIVATE">A label</div></foreignObject>
        </svg>""".encode()
    )
    root = ElementTree.fromstring(clean)
    assert SECRET not in clean
    assert root.attrib == {"viewBox": "0 0 4 2"}
    assert root.find("{*}defs/{*}path").attrib == {"id": "dot", "d": "M0 0h1"}
    assert root.find("{*}g[@class='red']/{*}use").attrib == {"href": "#dot"}
    assert "".join(root.find("{http://www.w3.org/2000/svg}text").itertext()) == "a β < c"
    assert root.findtext(".//{http://www.w3.org/1999/xhtml}div") == "A label"
    assert base64.b64decode(root.findall("{*}image")[1].get("href").partition(",")[2]) == sent(with_secrets("jpeg"))
    assert sent(b'<svg xmlns="http://www.w3.org/2000/svg"><!-- PRIVATE --><g>') is None


def test_an_image_is_sent_once_and_counted_once_in_a_lecture_file(talk_of, tmp_path):
    noise = Image.frombytes("RGB", (200, 200), random.Random(0).randbytes(120_000))
    for name in ("logo.png", "copy.png"):
        noise.save(tmp_path / "talk" / name)
    scenes = talk_of("---\ntitle: '![](copy.png)'\n---\n" + "# A\n![](logo.png)\n\n" * 50).scenes
    assert 160_000 < len(json.dumps(tour_of("talk", scenes))) < 200_000
    assert Lecture(tuple(replace(scene, images={"logo": "x" * 10**6}) for scene in scenes * 2)).states()
    with pytest.raises(ValueError, match="about 61 MB is for the talk's images"):
        Lecture((replace(scenes[1], images={"logo": "x" * 61 * 10**6}),)).states()


def test_an_address_may_have_a_query_or_a_fragment(talk_of, tmp_path):
    (tmp_path / "talk" / "grey.svg#1").write_bytes((tmp_path / "talk" / "a dot.png").read_bytes())
    same = ["a%20dot.png?raw=true", "a%20dot.png#center", "grey.svg#1", "grey.svg%231?a#b"]
    talk = talk_of("# A\n" + " ".join(f"![]({address})" for address in ["a%20dot.png", *same]))
    digests = re.findall(r'data-image="(\w+)"', talk.scenes[0].html["text"])
    assert (digests, talk.warnings) == (digests[:1] * 5, ())
    with pytest.raises(SceneError, match=r"there is no file “gone\.png”"):
        talk_of("# A\n![](gone.png?raw=true)")


def test_a_share_of_latexs_text_width_is_a_size(talk_of):
    talk = talk_of("# A\n![](grey.svg){width=0.4\\textwidth} ![](grey.svg){width=\\linewidth}")
    assert (re.findall(r"--width:(.*?);", talk.scenes[0].html["text"]), talk.warnings) == (["40%", "100%"], ())


def test_a_viewer_gets_no_name_of_a_file_or_a_column(talk_of):
    talk = talk_of("# A\ndata: trees.csv\ncolumns: east, north\nwhere: kind=oak\nwindow: plot.csv\n\n![](grey.svg)")
    assert not re.findall("trees|east|north|kind|oak|plot|grey", json.dumps(tour_of("talk", talk.scenes)))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("So $x$. And ($y$), $z$ too", "So <x.> And <(y),> z too"),
        ("The $x$-axis, **$y$**; $z$[^1].\n\n[^1]: n", "The <x->axis, <y;> <z1.> n"),
        ("$$x$$. So\n$$y$$\n, and $$z$$ .5", "x . So y , and z .5"),
        (r"\begin{align*}x\\ \end{align*}.", r"\begin{align*}x .\\ \end{align*}"),
    ],
)
def test_punctuation_stays_with_its_formula(talk_of, typed, expected):
    text = talk_of(f"# A\n{typed}").scenes[0].html["text"]
    assert not re.search(r"</svg>(</\w+>)*\s*[.,;] ", re.sub(r'<span class="unbroken">.*?</span>', "", text))
    text = re.sub(r'<svg class="maths" role="img" aria-label="(.*?)".*?</svg>', r"\1", text)
    text = re.sub(r'<span class="unbroken">(.*?)</span>', r"⟦\1⟧", text)
    assert " ".join(re.sub("<.*?>", "", text).split()) == expected.replace("<", "⟦").replace(">", "⟧")
