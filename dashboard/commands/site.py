"""Write the live page as static files, for any web host. Python then runs in each viewer's browser."""

import argparse
import sys
from pathlib import Path

from ..state import limits
from ..words import say
from .options import add_notes_option, check_notes_option, own_talk, shell_word
from .progress import progress_bar

EXAMPLE = "ginibre site public --scenes talk.md"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder, or a site to build again")
    parser.add_argument(
        "--scenes", type=Path, metavar="TALK", help="your own tour: a Markdown file, or a folder of .txt scenes"
    )
    add_notes_option(parser.add_argument)


def run(options: argparse.Namespace) -> None:
    """Build the site that `options` ask for, and say how to look at it."""
    from ..hosts.site import folder, worker  # slow to import, as is `build`, which a refusal need not wait for

    check_notes_option(options)
    folder.check(options.folder)
    talk = own_talk(options.scenes) if options.scenes else None
    scenes = talk.scenes if talk else ()
    if any(scene.settings.points for scene in scenes):
        print(f"ginibre: {say('site.holds_points')}", file=sys.stderr)
    for number, scene in enumerate(scenes, 1):
        if worker.is_too_large(scene.settings):
            print(f"ginibre: {say('site.slow_scene', scene=number, most=limits.SITE_POINTS)}", file=sys.stderr)
    from ..hosts.site.build import build

    with progress_bar("fits") as progress:
        size = build(talk, options.folder, progress, notes=options.notes)
    print(say("site.written", folder=shell_word(str(options.folder)), megabytes=size / 1e6))
