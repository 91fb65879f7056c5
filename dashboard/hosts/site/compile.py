"""Runs under Pyodide when a site is built: imports what the worker does, and compiles each module that this loads.

Only the browser's own Python can write its bytecode. A library that the browser lacks stops the build here.
"""

import marshal
import sys
import zipfile
from importlib import import_module
from importlib.util import MAGIC_NUMBER

_UNCHECKED = MAGIC_NUMBER + b"\1" + bytes(11)  # the header of bytecode that is never compared with a source


def import_worker() -> None:
    """Import the worker, and all that it loads later."""
    for name in import_module("dashboard.state.catalogue").TABS.keys() - {"data"}:
        import_module("dashboard.tabs").VIEWS[name]
    for name in ("hosts.site.worker", "export.points", "export.table"):
        import_module(f"dashboard.{name}")
    for name in ("numpy.random", "numpy.ma", "encodings.utf_8_sig", "encodings.cp437"):
        import_module(name)


def _compile_loaded(archive: zipfile.ZipFile) -> None:
    for root in filter(None, sys.path):
        for module in list(sys.modules.values()):
            spec = getattr(module, "__spec__", None)
            if spec and spec.origin and spec.origin.startswith(f"{root}/") and spec.origin.endswith(".py"):
                name = spec.origin.removeprefix(f"{root}/")
                if f"{name}c" not in archive.namelist():
                    code = compile(spec.loader.get_data(spec.origin), name, "exec", dont_inherit=True, optimize=2)
                    archive.writestr(f"{name}c", _UNCHECKED + marshal.dumps(code))


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.path.append("/build/packages")
    import_worker()
    with zipfile.ZipFile("/build/bytecode.zip", "w") as bytecode:
        _compile_loaded(bytecode)
