"""Check the scenes of a tour and print them as they were read."""

import argparse
import sys
from pathlib import Path

from ..picture.run import check_step
from ..state import link, tour

EXAMPLE = "ginibre scenes my-tour"


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help="a folder of scenes, or one scene")


def run(options: argparse.Namespace) -> None:
    for scene in (
        [tour.read(options.path, check_step)] if options.path.is_file() else tour.load(options.path, check_step)
    ):
        print(scene.title, f"?{link.to_query(scene.settings)}", scene.text, scene.question, scene.answer, "", sep="\n")
        for note in scene.notes:
            print(f"ginibre: {note}", file=sys.stderr)
