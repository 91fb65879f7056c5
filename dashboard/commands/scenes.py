"""Check a talk and print its scenes as they were read, or save a built-in tour as a talk to edit."""

import argparse
import sys
from contextlib import suppress
from pathlib import Path

import ginibre_core  # its readers load on first use

from .. import export
from ..state import link
from ..state.catalogue import TOURS
from ..talks import tour
from ..talks.scene import KEYS
from ..words import counted
from .options import built_in_tour, own_talk

EXAMPLE = "ginibre scenes talk.md"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("path", type=Path, nargs="?", help="a talk in Markdown, a folder of .txt scenes, or one of those")
    add("--tour", type=built_in_tour(), help=f"a built-in tour to print as Markdown: {', '.join(TOURS)}")
    parser.add_argument("-o", "--output", type=Path, help="with --tour: write a new .md file instead")


def run(options: argparse.Namespace) -> None:
    """Do what `options` ask."""
    if options.tour:
        return _save(tour.built_in_path(options.tour).read_text(encoding="utf-8"), options.output)
    if options.output:
        raise ValueError("--output applies to --tour only")
    talk = own_talk(options.path)
    for scene, notes in zip(talk.scenes, talk.notes, strict=True):
        address = "" if scene.link is None else f"?{link.to_query(scene.settings)}"
        choices = [f"[{'x' if option.right else ' '}] {option.typed}" for option in scene.options]
        print(scene.title, address, scene.text, scene.question, *choices, scene.answer, sep="\n")
        for key, declared in KEYS.items():
            if "link" not in key and (value := getattr(scene, declared.name)):
                print(f"{key}: {'-'.join(map(str, value)) if key == 'steps' else value}")
        if points := scene.settings.points:
            with suppress(ginibre_core.UnclearInput):  # which has been warned of
                print(*points.read()[0].notes, sep="\n")
        for count, noun in ((scene.pauses, "pause"), (len(notes), "hidden note")):
            if count:
                print(f"({counted(count, noun)})")
        print()
    if talk.macros:
        print("macros:", *talk.macros)


def _save(talk: str, path: Path | None) -> None:
    if path is None:
        sys.stdout.write(talk)
    elif path.suffix.lower() not in tour.TALK_SUFFIXES:
        raise ValueError(f"a talk's name must end in .md, not {str(path)!r}")
    elif path.exists():
        raise ValueError(f"{str(path)!r} exists, and may be a talk of yours; choose another name")
    else:
        export.check_destination(path, tour.TALK_SUFFIXES)
        with export.replacing(path) as draft:
            draft.write_text(talk, encoding="utf-8")
