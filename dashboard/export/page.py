"""An HTML file that needs nothing beside it."""

from pathlib import Path

from bokeh.util.paths import static_path
from jinja2 import Template

from ..page import assets
from ..protocol import wire
from ..words import SOFTWARE
from .request import Request


def write_page(request: Request, path: Path, *, entry: str, data: object, lines: str, styles: str = "") -> None:
    """Write the page that runs the script `entry`, on the `data` and the `lines` of a recording."""
    page = Template(assets.text("hosts/recorded/export.html"), autoescape=True).render(
        title=request.title,
        provenance=request.provenance,
        software=SOFTWARE,
        styles=styles,
        # Bokeh's own inline resources would also link to Panel's scripts.
        bokeh=(static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8"),
        data=wire.dumps(data),
        lines=lines,
        script=assets.script(entry),
        **assets.loading(),
    )
    path.write_text(page, encoding="utf-8", newline="\n")
