"""The options that several commands share."""

import argparse
import re
import secrets
import shlex
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ginibre_core import Truncated

from ..picture.run import check_step
from ..state import fields, link, readers
from ..state.catalogue import TOURS, models_taking
from ..state.layout import layout_of
from ..state.settings import DECLARED, Settings
from ..talks import tour
from ..talks.scene import Talk

_FLAGS = {name: setting for name, setting in DECLARED.items() if setting.stops or setting.flag}
_DEFAULTS = {
    "seed": "a new one, which is reported",
    "radius": f"{Settings.radius:g}, or the square root of N where it is the dashed circle of truncated",
}


def add_model_options(parser: argparse.ArgumentParser) -> None:
    """Declare on `parser` a flag for each slider, and the seed."""
    for name, declared in _FLAGS.items():
        allowed = (declared.in_commands or declared.kind).allowed.replace("`", "")
        default = _DEFAULTS.get(name) or fields.written(declared.default)
        about = f"{declared.help}: {allowed} (default: {default})"
        parser.add_argument(f"--{name}", *declared.aliases, type=setting(name), help=about)


def typed(reader: readers.Reader) -> readers.Reader:
    """`reader` as a type for argparse, which then shows its message."""

    def convert(text: str) -> Any:
        try:
            return reader(text.strip())
        except readers.FieldError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return convert


def setting(name: str) -> readers.Reader:
    """A type for argparse that reads the setting `name`, within the library's limits."""
    return typed(lambda text: fields.read(name, text, command=True))


def chosen_settings(options: argparse.Namespace, address: str | None = None) -> Settings:
    """The settings of the link `address`, or the defaults with a new seed, overridden by the flags in `options`."""
    start = link.strictly(link.split(address)) if address else Settings(seed=secrets.randbelow(10**9))
    chosen = {name: value for name in _FLAGS if (value := getattr(options, name)) is not None}
    settings = replace(start, **chosen)
    model = settings.build()
    for name, value in chosen.items():
        if not settings.applies(name):
            takers = " or ".join(models_taking(name))
            raise ValueError(
                f"--{name} {fields.written(value)} applies to --model {takers} only, not to {settings.model}"
            )
    # A link keeps its circle, and so does a figure of the paper until it is given another model or N.
    if "radius" in chosen or getattr(options, "link", None) or (address and chosen.keys().isdisjoint({"model", "n"})):
        return settings
    if getattr(options, "view", None) == "compare":  # it draws Truncated whatever the model
        model = Truncated(settings.n)
    usual = layout_of(model, settings.radius).usual_radius
    return replace(settings, radius=usual) if usual and not model.space.is_bounded else settings


def report_seed(options: argparse.Namespace, settings: Settings) -> None:
    """Tell the seed of `settings` on standard error, unless `options` gave it."""
    if options.seed is None:
        print(f"ginibre: repeat this with --seed {settings.seed}", file=sys.stderr)


def shell_word(text: str) -> str:
    """`text` as one word of a command that the user may paste. cmd.exe knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(text)
    if re.fullmatch(r"[\w=.:/\\+-]+", text):
        return text
    # A backslash counts only before a quote. A doubled quote, unlike an escaped one, keeps & and | quoted.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'


def built_in_tour() -> readers.Reader:
    """A type for argparse that reads the name of a built-in tour."""
    return typed(readers.choice("tour", TOURS))


def add_notes_option(add_argument: Callable[..., object]) -> None:
    """Declare `--notes` with a parser's or a group's `add_argument`."""
    add_argument("--notes", action="store_true", help="with --scenes: hold your notes too, for anyone to read with S")


def check_notes_option(options: argparse.Namespace) -> None:
    """Refuse `--notes` where `options` name no talk."""
    if options.notes and not options.scenes:
        raise ValueError("--notes applies to your own talk only; add --scenes")


def own_talk(path: Path) -> Talk:
    """A speaker's talk, whose warnings go to standard error."""
    talk = tour.load(path, check_step)
    for warning in talk.warnings:
        print(f"ginibre: {warning}", file=sys.stderr)
    return talk
