"""An HTML file that needs nothing beside it."""

from collections.abc import Sequence
from pathlib import Path

from bokeh.util.paths import static_path
from jinja2 import Template

from ..page import assets
from ..text.words import SOFTWARE
from .request import Request


def write_page(request: Request, path: Path, *, entry: str, styles: str, data: str, lines: Sequence[str] = ()) -> None:
    """`data` and `lines` come from `wire.dumps`, and so are safe in a <script>."""
    page = Template(assets.text("html/export.html"), autoescape=True).render(
        title=request.title,
        provenance=request.provenance,
        software=SOFTWARE,
        styles=styles,
        # Bokeh's own inline resources would also link to Panel's scripts.
        bokeh=(static_path() / "js" / "bokeh.min.js").read_text(encoding="utf-8"),
        data=data,
        lines="\n".join(lines),
        script=assets.script(entry),
        **assets.loading(),
    )
    path.write_text(page, encoding="utf-8", newline="\n")
