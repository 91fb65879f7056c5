"""Read Markdown with LaTeX in it, and set it as HTML that runs no script and fetches nothing.

`parse` gives a `Document` of markdown-it's tokens, and a `Writer` sets any run of them. Both note every problem in
a `Findings`, and neither stops at one.
"""

from ..findings import Findings
from .document import Document, Tokens, blocks_of, inline_token, line_of, parse
from .writer import Writer


def html(text: str) -> str:
    """A `text` of the program's own, as paragraphs."""
    document = parse(text, findings := Findings())
    result = Writer(document, findings).html(document.tokens)
    if report := findings.report("the text"):
        raise ValueError("\n".join(report))
    return result
