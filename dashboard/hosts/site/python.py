"""The files that the worker needs: Pyodide, its libraries and this program, trimmed and compiled."""

import re
import sys
import tempfile
from pathlib import Path

import ginibre_core

from ...state.catalogue import TOURS
from . import runtime
from .runtime import PYODIDE, WHEELS, Files

_HERE = Path(__file__).parent
_RESOURCES = (
    *(f"static/**/*.{kind}" for kind in ("css", "html", "js")),
    *(f"tours/{name}.md" for name in TOURS),
    *("static/licences.txt", "hosts/site/compile.mjs", "talks/typesetting/macros.json", "py.typed"),
    *("talks/**/*.toml", "words/*.toml", "checking/*.toml"),
)
_PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_UNUSED_IN_LIBRARIES = re.compile(
    r"\.dist-info/|/(tests|testing|f2py|fft|polynomial|_examples|_pyinstaller)/|_tests\.|lapack_lite"
)
_UNUSED_IN_STDLIB = re.compile(
    r"(_pyrepl|ctypes|email|html|http|multiprocessing|sqlite3|unittest|wsgiref|xml|xmlrpc|zoneinfo)/"
    r"|encodings/(cp|iso|mac)|(_pyio|_pydatetime|argparse|bdb|doctest|imaplib|mailbox|optparse|pdb|pickletools|pydoc)\.py"
)


def own_files() -> Files:
    """Every file of this program, by its name in a wheel. A clone may hold drafts and data too, which are not."""
    files = {}
    for package in (_HERE.parents[1], Path(ginibre_core.__file__).parent):
        modules = [path for init in package.rglob("__init__.py") for path in init.parent.glob("*.py")]
        resources = [path for pattern in _RESOURCES for path in package.glob(pattern)]
        for path in sorted(path for path in modules + resources if not path.name.startswith(".")):
            files[path.relative_to(package.parent).as_posix()] = path.read_bytes()
    return files


def program_files() -> Files:
    """Those that Python itself reads."""
    return {name: data for name, data in own_files().items() if name.endswith((".py", ".toml"))}


def worker_files() -> Files:
    """Pyodide's own files and three archives, in which each module that the worker imports is bytecode."""
    pyodide = runtime.files_of(PYODIDE)
    libraries = {
        name: data
        for pin in WHEELS
        for name, data in runtime.files_of(pin).items()
        if name.endswith((".py", ".so")) and not _UNUSED_IN_LIBRARIES.search(name)
    }
    program = program_files()
    bytecode = runtime.cached("bytecode", program, lambda: _bytecode(pyodide, libraries | program))  # it holds the pins
    stdlib = {
        name: data
        for name, data in runtime.unzipped(pyodide["python_stdlib.zip"]).items()
        if f"{name}c" in bytecode or not _UNUSED_IN_STDLIB.match(name)
    }

    def compiled(files: Files) -> bytes:
        swapped = {f"{name}c": bytecode[f"{name}c"] for name in files if f"{name}c" in bytecode}
        return runtime.zipped(swapped | {name: data for name, data in files.items() if f"{name}c" not in swapped})

    archives = {"python_stdlib.zip": stdlib, "libraries.zip": libraries, "program.zip": program}
    return {name: pyodide[name] for name in _PYODIDE_FILES} | {name: compiled(one) for name, one in archives.items()}


def _bytecode(pyodide: Files, packages: Files) -> Files:
    node, _npm = runtime.node_and_npm()
    print("ginibre: compiling for the browser, once", file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory(prefix="ginibre-") as scratch:
        folder = Path(scratch)
        scripts = {name: (_HERE / name).read_bytes() for name in ("compile.mjs", "compile.py")}
        for name, data in (pyodide | scripts | {f"packages/{name}": data for name, data in packages.items()}).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        if complaint := runtime.complaint_of([*node, "compile.mjs"], folder):
            raise OSError(f"could not compile for the browser, so nothing was written:\n  {complaint}")
        return runtime.unzipped((folder / "bytecode.zip").read_bytes())
