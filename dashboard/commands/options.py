"""The options that several commands share."""

import argparse
import secrets
import sys
from dataclasses import replace
from typing import Any

from ginibre_core import limits

from ..state import fields, link
from ..state.settings import MODELS, Settings

_DEFAULTS = Settings()


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", type=setting("model"), help=f"{', '.join(MODELS)} (default: {_DEFAULTS.model})")
    parser.add_argument(
        "--n",
        "--N",
        "-n",
        "-N",
        type=setting("n"),
        help=f"the number of points, up to {limits.MAX_POINTS:,} (default: {_DEFAULTS.n})",
    )
    parser.add_argument(
        "--radius", type=setting("radius"), help=f"the radius of the disc (default: {_DEFAULTS.radius:g})"
    )
    parser.add_argument("--beta", type=setting("beta"), help="for disc: the repulsion, from 1 (default) down towards 0")
    parser.add_argument("--seed", type=setting("seed"), help="default: a new one, which is reported")


def typed(reader: fields.Reader) -> fields.Reader:
    def convert(text: str) -> Any:
        try:
            return reader(text.strip())
        except fields.FieldError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return convert


def setting(name: str) -> fields.Reader:
    return typed(lambda text: fields.read(name, text, fields.COMMAND_READERS))


def chosen_settings(options: argparse.Namespace, address: str | None = None) -> Settings:
    start = link.strictly(link.split(address)) if address else Settings(seed=secrets.randbelow(10**9))
    chosen = {name: getattr(options, name) for name in ("model", "n", "radius", "beta", "seed")}
    settings = replace(start, **{name: value for name, value in chosen.items() if value is not None})
    if options.beta not in (None, 1) and not settings.uses("beta"):
        raise ValueError(f"--beta {options.beta:g} applies to --model disc only, not to {settings.model}")
    settings.build()
    if options.n and not settings.uses("n"):
        print("ginibre: disc has no N, so --n is ignored", file=sys.stderr)
    return settings


def report_seed(options: argparse.Namespace, settings: Settings) -> None:
    if options.seed is None:
        print(f"ginibre: repeat this with --seed {settings.seed}", file=sys.stderr)
