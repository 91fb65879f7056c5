"""Serve the dashboard and open a browser."""

import argparse
import gc
from pathlib import Path

from ..state import limits, readers
from .options import own_talk, typed

EXAMPLE = "ginibre serve --share"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    parser.add_argument(
        "--port", type=typed(readers.whole("port", 0, 65535)), help="default: the first free one from 5006"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--address", default="127.0.0.1", help="where to listen (default: this computer only)")
    where.add_argument(
        "--share", action="store_true", help="let the local network in, and print the address to hand out"
    )
    parser.add_argument(
        "--host", action="append", default=[], metavar="NAME", help="a further name whose pages may connect"
    )
    parser.add_argument("--prefix", default="", metavar="PATH", help="the sub-path behind a proxy, such as /ginibre")
    parser.add_argument(
        "--seats", type=typed(readers.whole("seats", 1, limits.MOST_SEATS)), default=limits.SEATS,
        help=f"how many viewers may be connected at once (default: {limits.SEATS})",
    )  # fmt: skip
    parser.add_argument(
        "--speaker-key", type=_key, metavar="KEY",
        help="what /?speaker=KEY must show for the notes and the lead (default: a new one at each start)",
    )  # fmt: skip
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--scenes", type=Path, metavar="TALK", help="your own tour: a Markdown file, or a folder of .txt scenes"
    )


def _key(text: str) -> str:
    if not (text.strip() and text.isprintable()):
        raise argparse.ArgumentTypeError(f"the key must be letters, digits or signs, not {text!r}")
    return text


def run(options: argparse.Namespace) -> None:
    """Serve as `options` say, until Ctrl-C."""
    gc.disable()  # all that loads now stays, so collecting only slows the start; the server turns it on again
    talk = own_talk(options.scenes) if options.scenes else None
    from ..hosts.server.server import serve  # the plotting stack takes seconds to import

    address = "0.0.0.0" if options.share else options.address
    serve(
        talk,
        address,
        options.port,
        hosts=options.host,
        browser=not options.no_browser,
        prefix=options.prefix,
        seats=options.seats,
        talk_path=options.scenes,
        speaker_key=options.speaker_key,
    )
