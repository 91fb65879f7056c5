"""Put a site together."""

import gzip
from pathlib import Path
from typing import Any

from bokeh.util.paths import static_path
from jinja2 import Template

from ginibre_core.process import Progress

from ...page import assets, blueprint
from ...protocol import wire
from ...state import limits
from ...talks import tour
from ...talks.scene import Talk
from ...words import WORDS
from . import folder, installer, prepared, python
from .runtime import Files


def build(talk: Talk | None, destination: Path, progress: Progress, *, notes: bool = False) -> int:
    """Write the site into `destination`, and give its size in bytes. It holds any `talk`, and if asked its `notes`."""
    files: Files = {}

    def add(name: str, data: bytes) -> str:
        files[address := folder.address_of(name, data)] = data
        return address

    def add_packed(name: str, data: bytes) -> dict[str, Any]:
        """The page unpacks it, so that it matters neither what a host compresses nor what type it gives."""
        packed = gzip.compress(data, mtime=0, compresslevel=6)
        return {"name": name, "address": add(f"{name.replace('.', '-')}.bin", packed), "size": len(packed)}

    tours = tour.on_offer(talk)
    for_worker = python.worker_files() | {"worker.js": assets.text("hosts/site/worker.js").encode()}
    licences = installer.licences()
    for_worker["prepared"] = prepared.for_worker(tours, progress)
    data = prepared.opening(tours) | {
        "blueprint": _blueprint(talk) | {"notes": talk.notes if talk and notes else None},
        "files": [add_packed(*file) for file in for_worker.items()],
        "mostPoints": limits.SITE_POINTS,
        "wheel": add(installer.WHEEL_NAME, installer.wheel()),
        "licences": add("licences.txt", licences),
    }
    scripts = {
        "bokeh.js": (static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8"),
        # JSON is read sooner than the same value written as code.
        "data.js": f"window.ginibreSite = JSON.parse({wire.dumps(wire.dumps(data))});",
        "page.js": f'(() => {{"use strict";\n{assets.script("hosts/site/start.js")}\n}})();',
    }
    # The mark tells the encoding, whatever the host says.
    addresses = [add(name, text.encode("utf-8-sig")) for name, text in scripts.items()]
    template = Template(assets.text("hosts/site/site.html"), autoescape=True)
    page = template.render(title=talk and talk.title, mark=folder.MARK, scripts=addresses, **assets.loading())
    folder.write(destination, page, files)
    return sum(map(len, files.values()))


def _blueprint(talk: Talk | None) -> dict[str, Any]:
    page = blueprint.page(talk)
    stops = page["sliders"]["n"]["stops"]
    page["sliders"]["n"]["stops"] = [stop for stop in stops if stop <= limits.SITE_POINTS]
    page["data"]["words"] = page["data"]["words"] | {"recorded": WORDS["site"]["own_points"]}
    return page | {
        "html": page["html"] | assets.fragments("site-parts"),
        "styles": assets.styles("page", "site"),
        "siteWords": WORDS["site"],
        "recordedFits": True,
    }
