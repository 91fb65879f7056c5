"""Check a talk and print its scenes as they were read, or save a built-in tour as a talk to edit."""

import argparse
import sys
from pathlib import Path

from ..state import link, tour
from ..state.catalogue import TOURS
from ..state.scene import KEYS
from .options import own_scenes, setting

EXAMPLE = "ginibre scenes talk.md"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("path", type=Path, nargs="?", help="a talk in Markdown, a folder of .txt scenes, or one of those")
    add("--tour", type=setting("tour"), help=f"a built-in tour to print as Markdown: {', '.join(TOURS)}")
    parser.add_argument("-o", "--output", type=Path, help="with --tour: write a new .md file instead")


def run(options: argparse.Namespace) -> None:
    """Do what `options` ask."""
    if options.tour:
        return _save(tour.built_in_path(options.tour).read_text(encoding="utf-8"), options.output)
    if options.output:
        raise ValueError("--output applies to --tour only")
    for scene in own_scenes(options.path):
        address = "" if scene.link is None else f"?{link.to_query(scene.settings)}"
        print(scene.title, address, scene.text, scene.question, scene.answer, sep="\n")
        for key, declared in KEYS.items():
            if "link" not in key and (value := getattr(scene, declared.name)):
                print(f"{key}: {value}")
        print()


def _save(talk: str, path: Path | None) -> None:
    if path is None:
        sys.stdout.write(talk)
    elif path.suffix.lower() not in tour.TALK_SUFFIXES:
        raise ValueError(f"a talk's name must end in .md, not {str(path)!r}")
    elif path.exists():
        raise ValueError(f"{str(path)!r} exists, and may be a talk of yours; choose another name")
    else:
        path.write_text(talk, encoding="utf-8")
