"""What is tried in each browser."""

from dataclasses import dataclass
from pathlib import Path

from dashboard.state.catalogue import TABS
from dashboard.talks import tour
from ginibre_core import Conditioned, sample
from scripts.browsers.visitor import Fault, Visitor
from scripts.browsers.watch import watched

KEY = "open-sesame"
COUNT, STEP = 12, 3
RUN = f"model=conditioned&n={COUNT}&radius=3&seed=1&step={STEP}"
_SESSION = "document.querySelector('.app').session"
SIZES = [(390, 800), (1024, 768), (1280, 720)]


@dataclass
class Site:
    served: str
    exported: Path
    lecture: Path
    hosted: str


def errors(visitor: Visitor, site: Site) -> None:
    """A browser that hid its errors would pass every other check."""
    faults = ["throw Error('thrown')", "Promise.reject(Error('rejected'))", "console.error('logged')"]
    page = site.exported.with_name("faulty.html")
    page.write_bytes(watched(("<head>" + "".join(f"<script>{fault}</script>" for fault in faults)).encode()))
    visitor.browser.go(page.as_uri())
    if len(heard := visitor.errors()) != len(faults):
        raise Fault(f"a page with {len(faults)} faults reported {heard}")


def views(visitor: Visitor, site: Site) -> None:
    for name in TABS:
        visitor.open(f"{site.served}?view={name}&seed=1")
        visitor.resize(*SIZES[-1])
        visitor.wait_for(f".app[data-view={name}]")
        visitor.see_pictures(f"view-{name}")


def panels(visitor: Visitor, site: Site) -> None:
    visitor.open(f"{site.served}?{RUN}")
    visitor.resize(*SIZES[-1])
    visitor.wait_for("[data-opens]")
    for name in visitor.ask("sight.all('[data-opens]').map((button) => button.dataset.opens)"):
        visitor.click(f"[data-opens={name}]")
        visitor.wait_for(f"[data-panel={name}]")
        visitor.press("Right")  # some panels have nothing to show before the first point
        visitor.see_pictures(f"panel-{name}")


def arguments(visitor: Visitor, site: Site) -> None:
    """The pictures that a panel or a view shows only in one state."""
    for label, query, part in [
        ("proposal", f"{RUN}&panel=proposals&tried=1", ".proposal .drawn-from"),
        ("wrong", f"{RUN}&panel=symbols&symbol=e&wrong=1", ".picture .warning"),
        ("cross-terms", f"{RUN}&panel=symbols&symbol=mode", ".products .chain[d]"),
        ("gaps", "n=4&radius=2&step=4&panel=determinant", ".agreeing"),
        ("masts", "view=poisson&topic=masts", ".cards dl"),
    ]:
        visitor.open(f"{site.served}?{query}")
        visitor.resize(*SIZES[-1])
        visitor.wait_for(part)
        if label == "gaps":  # its heatmap is rightly of one colour
            visitor.photograph(label)
            visitor.hear_no_error()
        else:
            visitor.see_pictures(label)


def page(visitor: Visitor, site: Site) -> None:
    _player(visitor, f"{site.served}?{RUN}", "page")


def export(visitor: Visitor, site: Site) -> None:
    _player(visitor, site.exported.as_uri(), "export")


def lecture(visitor: Visitor, site: Site) -> None:
    visitor.open(f"{site.lecture.as_uri()}?scene=5&present=1")
    visitor.resize(*SIZES[-1])
    visitor.see_pictures("lecture")
    _see_formulas(visitor)
    visitor.press("Right")
    visitor.wait_for(".tour .question")
    visitor.press("Right")
    visitor.expect("sight.all('.stage .status')[0]?.textContent", "4 of 9 points placed")
    visitor.press("Right")
    visitor.wait_for(".tour .answer")
    visitor.hear_no_error()


def scenes(visitor: Visitor, site: Site) -> None:
    for scene, theme in ((1, "light"), (3, "dark")):
        visitor.open(f"{site.served}?tour=further&scene={scene}&theme={theme}")
        visitor.resize(*SIZES[-1])
        _see_formulas(visitor)
        visitor.see_pictures(f"scene-{scene}")
    visitor.click("nav summary")
    visitor.click("nav .menu [data-view=compare]")
    visitor.wait_for(".gallery[data-shown^=compare]")


def hosted(visitor: Visitor, site: Site) -> None:
    """The site: Python starts, draws the server's points, gives up a long job for a slider, and shows a view."""
    visitor.open(site.hosted)
    visitor.resize(*SIZES[0])
    visitor.see_pictures("site-opening")
    visitor.expect("document.querySelector('.python').hidden", True)
    visitor.ask(f"{_SESSION}.change({{ n: 1000 }})")
    visitor.wait_for(".busy progress[value]")
    visitor.ask(f"{_SESSION}.change({{ n: {COUNT}, radius: 3, seed: 1, step: {STEP} }})")
    first = sample(Conditioned(COUNT, 3), 1)[0].real
    visitor.expect(f"Math.abs({_SESSION}.content?.x[0] - {first}) < 1e-11", True)
    visitor.resize(*SIZES[-1])
    _step(visitor)
    # Had the long job run to its end, the cache would now answer with no progress.
    visitor.ask(f"{_SESSION}.change({{ n: 1000, radius: 4, seed: 0 }})")
    visitor.wait_for(".busy progress[value]")
    visitor.ask(f"{_SESSION}.change({{ view: 'check', n: 30 }})")
    visitor.wait_for(".gallery[data-shown^=check]")
    visitor.see_pictures("site-check")


def handout(visitor: Visitor, site: Site) -> None:
    visitor.browser.go(f"{site.lecture.as_uri()}?print=1")
    visitor.wait_for(".handout.ready")
    visitor.expect("sight.all('.paper .tour h2').length", len(tour.built_in("why")))
    visitor.expect("sight.all('.paper .stage canvas').every((canvas) => new Set(sight.pixels(canvas)).size > 50)", True)
    visitor.ask("sight.centre('.paper .stage')")
    visitor.photograph("handout")


def room(visitor: Visitor, site: Site) -> None:
    """It follows and votes. The speaker is a second page, in a frame."""
    visitor.open(site.served)
    visitor.resize(*SIZES[0])
    lectern = "document.querySelector('iframe').contentDocument"
    address = f"?speaker={KEY}&tour=why&scene=10"
    visitor.ask(f"void document.body.append(Object.assign(document.createElement('iframe'), {{ src: '{address}' }}))")
    app = f"sight.within({lectern}).find((part) => part.room)"
    visitor.expect(f"{app}?.room.isSpeaker", True)
    visitor.ask(f"{app}.room.toggleLead()")
    visitor.wait_for(".voting .options button")
    visitor.ask(f"{app}.room.poll('again')")  # another browser may have voted before
    visitor.expect("sight.all('.ballot')[0].textContent.includes('Tap a choice')", True)
    visitor.click(".options button")
    visitor.expect("sight.all('.ballot')[0].textContent.includes('has arrived')", True)
    visitor.ask(f"{app}.room.poll('tally')")
    visitor.expect("sight.all('.ballot')[0].textContent.includes('was counted')", True)
    visitor.expect("sight.all('.votes:last-of-type').map((cell) => cell.textContent)", ["1", "0", "0"])
    visitor.see_pictures("room")
    visitor.ask(f"{app}.room.toggleLead()")
    visitor.expect("sight.all('.room').length", 0)


def speaker(visitor: Visitor, site: Site) -> None:
    """The speaker's window opens, and is told what the next press will show, even by a file."""
    for url in (f"{site.served}?tour=why&scene=5", f"{site.lecture.as_uri()}?scene=5"):
        visitor.open(url)
        visitor.ask("addEventListener('message', ({ source }) => (window.opened = source))")
        visitor.press("s")
        visitor.expect("window.opened?.document.querySelector('.coming').textContent", "The question")
        visitor.ask("opened.document.querySelector('[data-key=PageDown]').click()")
        visitor.wait_for(".tour.asking .question")
        visitor.ask("opened.close()")


CHECKS = [errors, views, panels, arguments, page, export, lecture, scenes, hosted, handout, room, speaker]


def _player(visitor: Visitor, url: str, label: str) -> None:
    visitor.open(url)
    for width, height in SIZES:
        visitor.resize(width, height)
        visitor.ask("sight.centre('.formula')")
        visitor.see_pictures(f"{label}-{width}")
        if faults := visitor.ask("sight.formulaFaults()"):
            raise Fault(f"the formula at {width} × {height}: {'; '.join(faults)}")
    _step(visitor)
    _reach_symbols(visitor)
    visitor.hear_no_error()


def _see_formulas(visitor: Visitor) -> None:
    """A formula whose letters cannot be found has its size, but nothing drawn in it."""
    visitor.wait_for(".tour .maths")
    visitor.expect("sight.all('.maths').filter((svg) => !svg.getBBox().width).map((svg) => svg.ariaLabel)", [])


def _step(visitor: Visitor) -> None:
    for key, placed in [("End", COUNT), ("Home", 0), ("Right", 1), ("Right", 2), ("Left", 1)]:
        before = visitor.ask("sight.heatmapDigest()")
        visitor.press(key)
        visitor.expect("sight.all('.stage .status')[0]?.textContent", f"{placed} of {COUNT} points placed")
        visitor.expect(f"sight.heatmapDigest() !== {before}", True)
    visitor.expect("sight.blankPictures()", [])


def _reach_symbols(visitor: Visitor) -> None:
    first, *others = visitor.ask("sight.all('.formula [data-symbol]').map((symbol) => symbol.dataset.symbol)")
    visitor.ask("sight.all('.formula [data-symbol]')[0].focus()")
    for symbol in others:
        visitor.press("Tab")
        visitor.expect("sight.focusedSymbol()", symbol)
    note = "(event) => (window.clicked = event.composedPath().find((node) => node.dataset?.symbol)?.dataset.symbol)"
    visitor.ask(f"addEventListener('click', {note}, true)")
    for symbol in (first, *others):
        visitor.click(f".formula [data-symbol={symbol}]")
        visitor.expect("window.clicked", symbol)
