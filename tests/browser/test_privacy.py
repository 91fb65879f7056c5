"""What a speaker did not show reaches nobody. A marked word lies in each private place, and every byte is searched."""

import re
import shutil
import struct
from pathlib import Path

import pytest
from PIL import Image, PngImagePlugin

from dashboard.cli import main
from dashboard.hosts.site import python
from ginibre_core import Rectangle, simulate
from tests.harness.server import Server
from tests.harness.unpacking import layers

KEY = "PRIVATEkey"
TALK = r"""---
title: SHOWNtitle
reviewer: PRIVATEfront
# PRIVATEyaml
---

<!-- PRIVATEcover -->

\newcommand{\unused}{\text{PRIVATEmacro}}

## Quotes

The `first' point is SHOWNtext. <!-- PRIVATEquotes, the `second' is not -->

The count is a sum of coins. % PRIVATEsentence
% PRIVATEline

\note{PRIVATEbeamer}

::: notes
# PRIVATEheading
PRIVATEdivision
:::

::: theorem Kostlan <!-- PRIVATEtheorem -->
The squared moduli are independent.
:::

<!-- math: PRIVATEsetting -->

## Solutions PRIVATEtitle {visibility="hidden"}

PRIVATEhidden ![](hidden.svg)

---
hide: true
---

# PRIVATEslidev

---

## Pictures

![](PRIVATEname.jpg) ![](plot.png) ![](drawing.svg)

Note:
PRIVATEreveal

## Cells
data: PRIVATEfile.csv
columns: PRIVATEeast, PRIVATEnorth
where: PRIVATEpatient=PRIVATEkept
window: PRIVATEoutline.csv

???
PRIVATEremark
"""
FITTED, OUTSIDE, FILTERED = 12.3456789, 777.1234567, 54.3219876
NUMBERS = {"SHOWNpoint": FITTED, "PRIVATEoutside": OUTSIDE, "PRIVATEfiltered": FILTERED}
SHOWN = {"SHOWNtitle", "SHOWNtext", "SHOWNdrawing", "SHOWNpoint"}


def marks_in(pieces):
    found = set()
    for layer in (layer for piece in set(pieces) for layer in layers(piece)):
        found |= {word.decode() for word in re.findall(rb"(?:PRIVATE|SHOWN)[a-z]{3,}", layer)}
        found |= {name for name, x in NUMBERS.items() if str(x)[:9].encode() in layer or struct.pack("<d", x) in layer}
    return found


@pytest.fixture
def talk(tmp_path):
    (folder := tmp_path / "PRIVATEfolder").mkdir()
    points = [FITTED + 50j, OUTSIDE + 50j, *simulate(Rectangle(0, 100, 0, 100), 0.003, 0.5, rng=0)]
    rows = [f"PRIVATEkept,PRIVATEdiagnosis,{z.real},{z.imag}" for z in points]
    rows += [f"PRIVATEother,PRIVATEillness,{FILTERED},50", "PRIVATEkept,none,PRIVATEcell,1"]
    (folder / "PRIVATEfile.csv").write_text("\n".join(["PRIVATEpatient,PRIVATElabel,PRIVATEeast,PRIVATEnorth", *rows]))
    (folder / "PRIVATEoutline.csv").write_text("x,y,PRIVATEowner\n0,0,a\n100,0,a\n100,100,a\n0,100,a\n")
    exif, texts = Image.Exif(), PngImagePlugin.PngInfo()
    exif[0x013B] = "PRIVATEartist"
    texts.add_text("Comment", "PRIVATEchunk", zip=True)
    Image.new("RGB", (40, 30), "red").save(folder / "PRIVATEname.jpg", exif=exif, comment="PRIVATEcomment")
    Image.new("RGB", (40, 30), "blue").save(folder / "plot.png", pnginfo=texts)
    svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 20">{}</svg>'.format
    (folder / "drawing.svg").write_text(
        svg('<!-- PRIVATExml --><metadata>PRIVATEmeta</metadata><text y="15">SHOWNdrawing</text>')
    )
    (folder / "hidden.svg").write_text(svg("<text>PRIVATEfigure</text>"))
    (folder / "talk.md").write_text(TALK)
    return folder / "talk.md"


def site(talk, request):
    package = shutil.copytree(Path(python.__file__).parents[2], talk.parents[1] / "dashboard")
    (package / "tours" / "draft.md").write_text("# PRIVATEdraft")
    request.getfixturevalue("monkeypatch").setattr(python, "_HERE", package / "hosts" / "site")
    folder = talk.parents[1] / "public"
    assert main(["site", str(folder), "--scenes", str(talk)]) == 0
    files = [path for path in folder.rglob("*") if path.is_file()]
    return [piece for path in files for piece in (bytes(path.relative_to(folder)), path.read_bytes())]


def lecture(talk, _request):
    stops = [f"--stops={stop}" for stop in ("model=conditioned", "n=4", "radius=2", "seed=0")]
    file = talk.parents[1] / "lecture.html"
    assert main(["export", "--scenes", str(talk), *stops, "-o", str(file)]) == 0
    return [file.read_bytes()]


def handout(talk, request):
    """The speaker's own, whose page has the notes."""
    with Server("--scenes", str(talk), "--speaker-key", KEY) as server:
        tab = request.getfixturevalue("new_tab")(server.url, bad_network=True)
        tab.page.goto(f"{server.url}?speaker={KEY}&tour=talk&print=1")
        sheets = tab.page.wait_for_selector(".handout.ready", timeout=600_000)
        images = sheets.evaluate("(host) => [...host.shadowRoot.querySelectorAll('img')].map((image) => image.src)")
        fetched = [tab.page.request.get(address).body() for address in images if address.startswith("http")]
        return [sheets.evaluate("(host) => host.shadowRoot.innerHTML").encode(), tab.page.pdf(), *fetched]


def traffic(talk, request):
    """A viewer follows every scene, is there when a mistake is saved, and saves a scene."""
    new_tab, frames, responses = request.getfixturevalue("new_tab"), [], []
    with Server("--scenes", str(talk), "--speaker-key", KEY) as server:
        speaker = new_tab(server.url, bad_network=True).open(f"{server.url}?speaker={KEY}")
        speaker.click("Lead the room")
        viewer = new_tab(server.url, bad_network=True)
        viewer.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
        viewer.page.on("response", lambda response: responses.append(response))
        viewer.open(server.url).says(".tour h2", "SHOWNtitle")
        while (settings := viewer.session("settings"))["view"] != "data":
            speaker.session(f"change({{scene: {settings['scene'] + 1}}})")
            viewer.link(scene=str(settings["scene"] + 1))
        viewer.page.wait_for_selector(".gallery[data-stage=done]", timeout=600_000)
        talk.write_text(TALK.replace("where: PRIVATEpatient=PRIVATEkept", "where: PRIVATEpatient=PRIVATEmistake"))
        speaker.says(".messages", "PRIVATEmistake")
        viewer.click("Download")
        with viewer.page.expect_download() as saved:
            viewer.find("[data-action=scene]").click()
        heard = [frame.encode() if isinstance(frame, str) else frame for frame in frames]
        return [*heard, *(response.body() for response in responses), saved.value.path().read_bytes()]


@pytest.mark.parametrize("published", [site, lecture, handout, traffic])
def test_only_what_was_shown_is_published(published, talk, request):
    drawn = {"SHOWNpoint"} if published is handout else set()  # it has the points as pixels
    found = marks_in(published(talk, request))
    assert found == SHOWN - drawn, " ".join(sorted(found ^ (SHOWN - drawn)))
