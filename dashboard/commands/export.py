"""Write a lecture file, a player, figures for slides, an animation, the points or the charts of a view."""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import cast
from urllib.parse import urlencode

from ginibre_core.process import Progress

from .. import export
from ..export import steps
from ..export.lecture.plan import Lecture, read_stops
from ..export.request import CARD_MODULES
from ..export.style import Size
from ..protocol.content import Gallery
from ..state import fields, limits, link, readers
from ..state.catalogue import OWN_TOUR
from ..state.settings import SLIDERS, Settings
from ..talks import tour
from ..talks.scene import Talk
from ..words import WORDS, say
from .options import (
    add_model_options,
    add_notes_option,
    built_in_tour,
    check_notes_option,
    chosen_settings,
    own_talk,
    report_seed,
    setting,
    typed,
)
from .progress import progress_bar

EXAMPLE = "ginibre export --model conditioned --n 9 --radius 2 --seed 0 -o talk.html"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options on `parser`."""
    add_model_options(parser)
    add = parser.add_argument
    add("--link", metavar="URL", help="start from a link copied from the page; other options override it")
    add("-o", "--output", type=Path, required=True, help=f"the file: {' '.join(export.SUFFIXES)}")

    add = parser.add_argument_group("steps").add_argument
    add(
        "--step", "--steps", type=typed(steps.read), metavar="STEPS",
        help="points placed in a figure (default: the finished sample) or when .html opens; "
        "several, as in 1,4,7 or 0-9 or all, make a strip; an animation plays a range",
    )  # fmt: skip
    add("--pages", action="store_true", help="a PDF page, or a numbered PNG or SVG file, for each step (default: all)")
    add("--fps", type=typed(readers.real("fps", 0.1, 30)), help="steps a second in an animation")
    add("--once", action="store_true", help="a GIF plays once and stops")

    group = parser.add_argument_group("a whole tour as one .html file")
    which = group.add_mutually_exclusive_group().add_argument
    which("--tour", type=built_in_tour(), help="a built-in tour: why, how or further")
    which("--scenes", type=Path, metavar="TALK", help="your own: a Markdown file, or a folder of .txt scenes")
    group.add_argument(
        "--stops", type=typed(read_stops), action="append", default=[], metavar="NAME=A,B",
        help="the values to record for a slider or the seed, as in n=4,9,16; repeat it for another",
    )  # fmt: skip

    add_notes_option(group.add_argument)

    add = parser.add_argument_group("look").add_argument
    add("--scale", type=setting("scale"), help="the colour scale: step (default) or fixed")
    add("--theme", type=setting("theme"), help="light (default) or dark")
    add("--transparent", action="store_true", help="no background")
    add("--size", type=typed(Size.read), metavar="WxH", help="pixels, as in 1920x1080, or 12x8cm, 120x80mm or 6x4in")
    add("--bare", action="store_true", help="leave out the title and the footer")

    add = parser.add_argument_group("the other views").add_argument
    add("--view", type=setting("view"), help="save the charts of another view, such as poisson (default: the link's)")
    add("--card", type=setting("card"), help="with --view: one chart or picture alone, from 1 in reading order")
    add("--figure", type=setting("figure"), help="with --view paper: 1 (default) to 4")
    add(
        "--samples", type=typed(readers.whole("samples", 2, limits.STUDY_SAMPLES)),
        help=f"with --view check: how many to draw (default: the link's, or {limits.SAVED_SAMPLES})",
    )  # fmt: skip


def run(options: argparse.Namespace) -> None:
    """Write the file that `options` ask for, and say on standard error what it leaves out."""
    export.check_destination(options.output)
    check_notes_option(options)
    if options.tour or options.scenes:
        return _write_lecture(options)
    if options.stops:
        raise ValueError("--stops applies to a whole tour only; add --tour or --scenes")
    if options.link and not options.view:
        options.view = _linked_view(options)
    for option, view in (("figure", "paper"), ("samples", "check")):
        if getattr(options, option) and options.view != view:
            raise ValueError(f"--{option} applies to --view {view} only")
    if options.card and options.view in (None, "sampler"):
        raise ValueError(say("figures.card_needs_view"))
    address = _address(options)
    settings = chosen_settings(options, address)
    chosen = {name: getattr(options, name) for name in ("scale", "theme", "view", "card", "samples")}
    settings = replace(settings, **{name: value for name, value in chosen.items() if value is not None})
    request = _request(options, settings)
    if request.content is not None:
        with progress_bar("done") as progress:
            request = _with_content(request, progress)
    diverted = None
    try:
        with progress_bar("steps") as progress:
            export.write(request, options.output, progress)
    except export.SavedUnderOtherName as error:  # there is a file, so its seed is still wanted
        diverted = error
    if request.remark:
        print(f"ginibre: {request.remark}", file=sys.stderr)
    if not address:
        report_seed(options, settings)
    if diverted:
        raise diverted


def _write_lecture(options: argparse.Namespace) -> None:
    allowed = {"command", "output", "tour", "scenes", "stops", "theme", "notes"}
    if options.output.suffix.lower() == ".pdf":
        raise ValueError(f"a tour is written to a .html file, not to .pdf; {say('speaker.handout')}")
    for name, value in vars(options).items():
        if name not in allowed and value is not None and value is not False:
            raise ValueError(f"--{name} does not apply to a tour, whose scenes have their own settings; see --stops")
    for name, count in Counter(name for name, _values in options.stops).items():
        if count > 1:
            raise ValueError(f"--stops {name}= was given twice; list all its values in one, with commas")
    talk = own_talk(options.scenes) if options.scenes else Talk("", tour.built_in(options.tour))
    lecture = Lecture(talk.scenes, options.tour or OWN_TOUR, dict(options.stops), talk.notes if options.notes else None)
    request = export.Request(Settings(theme=options.theme or "auto"), options.output.suffix.lower(), lecture=lecture)
    if request.remark:
        print(f"ginibre: {request.remark}", file=sys.stderr)
    with progress_bar("samples") as progress:
        export.write(request, options.output, progress)


def _opened(pairs: link.Pairs) -> Settings:
    from ..store import State  # it imports Param, which the other commands do without

    return State(None, pairs).settings


def _linked_view(options: argparse.Namespace) -> str:
    """The view that the link opens, or a ValueError if `options` ask for what only the Sampler has."""
    opened = _opened(link.split(options.link))
    needs_steps = options.step is not None or options.pages or options.output.suffix.lower() not in CARD_MODULES
    if needs_steps and not opened.tab.steps:
        title = WORDS["views"][opened.view]["label"]
        raise ValueError(say("figures.other_view", title=title, formats=", ".join(CARD_MODULES)))
    return opened.view


def _address(options: argparse.Namespace) -> str | None:
    """The link to start from. A scene, a view or a figure of the paper brings its own settings, as on the page."""
    if options.view != "paper":
        return options.link and _as_opened(options)
    ours = {"view": "paper"} | ({"figure": options.figure} if options.figure else {})
    pairs = [pair for pair in link.split(options.link or "") if fields.canonical(pair[0]) not in ours]
    return f"?{urlencode([*pairs, *ours.items()])}"


def _as_opened(options: argparse.Namespace) -> str:
    """The link, with what the page would add to it. A slider's flag is a choice, and so keeps the defaults."""
    pairs = link.split(options.link)
    linked, opened = link.strictly(pairs), _opened(pairs)
    chooses = any(getattr(options, name) is not None for name in SLIDERS)
    if opened.scene or linked.topic != Settings.topic or (options.view == linked.view and not chooses):
        return f"?{link.to_query(replace(opened, data=linked.data))}"
    return options.link


def _request(options: argparse.Namespace, settings: Settings) -> export.Request:
    """A view's content is left empty here, so that a bad option is refused before the work."""
    suffix, chosen = options.output.suffix.lower(), options.step
    charts = options.view not in (None, "sampler")
    if chosen is None:
        linked = options.link and settings.stepping and suffix in export.WITH_STEP
        chosen = (settings.step,) if linked and not (charts or options.pages) else ()
    look = {name: getattr(options, name) for name in ("pages", "size", "bare", "transparent", "once")}
    return export.Request(
        settings, suffix, chosen, options.fps, content=Gallery(heading="", cards=[]) if charts else None, **look
    )


def _with_content(request: export.Request, progress: Progress) -> export.Request:
    """`request` with what the page shows in its view, and so within the page's limits."""
    from ..tabs import VIEWS  # slow to import, and no other export needs them

    settings = request.settings
    if settings.data:
        raise ValueError(say("figures.no_talk", scene=settings.data))
    for name in SLIDERS:
        fields.read(name, getattr(settings, name))
    view = VIEWS[settings.view]
    return replace(
        request, settings=view.pinned(settings), content=cast(Gallery, view.content_or_refusal(settings, progress))
    )
