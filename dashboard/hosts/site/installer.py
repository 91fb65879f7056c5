"""This program as a wheel, and the licences of all that a site holds."""

import base64
import hashlib
import json
import zipfile
from importlib import metadata

from ginibre_core import __version__

from ...page import assets
from . import runtime
from .python import own_files
from .runtime import LICENCES, PYODIDE, WHEELS, Files

WHEEL_NAME = f"ginibre_explorer-{__version__}-py3-none-any.whl"


def wheel() -> bytes:
    """The installed program, packed again, so that whoever has the site's address can install it."""
    installed, about = metadata.distribution("ginibre-explorer"), f"ginibre_explorer-{__version__}.dist-info"
    names = ("METADATA", "WHEEL", "entry_points.txt", "licenses/LICENSE")
    files = own_files() | {f"{about}/{name}": (installed.read_text(name) or "").encode() for name in names}
    lines = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{about}/RECORD"] = "\n".join([*lines, f"{about}/RECORD,,", ""]).encode()
    return runtime.zipped(files, zipfile.ZIP_DEFLATED)


def licences() -> bytes:
    """One text with the licence of each part."""
    standard = runtime.files_of(LICENCES)
    parts = {
        f"{heading} ({name})": json.loads(standard[f"licenses/{name}.json"])["licenseText"]
        for heading, name in (("Pyodide", "MPL-2.0"), ("Python", "Python-2.0.1"), ("Emscripten", "MIT"))
    }
    for name in ("ginibre-explorer", "bokeh"):
        installed = {str(file): file for file in metadata.files(name) or ()}
        parts |= _licences_in({path: file.read_binary() for path, file in installed.items() if _is_licence(path)})
    for pin in WHEELS:
        parts |= _licences_in(runtime.files_of(pin))
    texts = [f"{'=' * 80}\n{heading}\n{'=' * 80}\n\n{text.strip()}\n" for heading, text in parts.items()]
    return "\n".join([assets.text("licences.txt").format(pyodide=PYODIDE.version), *texts]).encode("utf-8-sig")


def _is_licence(path: str) -> bool:
    return ".dist-info/" in path and "licen" in path.lower()


def _licences_in(files: Files) -> dict[str, str]:
    return {path.replace(".dist-info", ""): data.decode() for path, data in files.items() if _is_licence(path)}


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
