"""Use a page as a viewer does, with real keys and clicks. It waits for what it expects, never for a set time."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from scripts.browsers.drivers import PATIENCE, Browser
from scripts.environment import ROOT

SIGHT = (ROOT / "tests/harness/sight.js").read_text(encoding="utf-8")
KEYS = {"Tab": "\ue004", "End": "\ue010", "Home": "\ue011", "Left": "\ue012", "Right": "\ue014"}


class Fault(Exception):
    """The page did not do what it should."""


class Visitor:
    def __init__(self, browser: Browser, name: str, screenshots: Path | None) -> None:
        self.browser, self.name, self.screenshots = browser, name, screenshots

    def errors(self) -> list[str]:
        return self.browser.run("return window.scriptErrors ?? ['the page has not been given watch.js'];")

    def hear_no_error(self) -> None:
        if errors := self.errors():
            raise Fault("\n".join(errors))

    def open(self, url: str) -> None:
        self.browser.go(url)
        self.wait_for(".app.ready:not([inert]), .gallery[data-shown]")

    def resize(self, width: int, height: int) -> None:
        """Size the page, whatever the window's own bars take."""
        spare = self.ask("[outerWidth - innerWidth, outerHeight - innerHeight]")
        self.browser.resize(width + spare[0], height + spare[1])
        # A desktop window cannot be as narrow as a phone. The page follows the width that it is given.
        self.ask(f"document.body.style.maxWidth = '{width}px'")
        self.expect(f"[...sight.all('.frame')].every((frame) => Math.abs(frame.offsetWidth - {width}) < 20)", True)

    def ask(self, expression: str) -> Any:
        return self.browser.run(f"{SIGHT}\nreturn {expression};")

    def until(self, look: Callable[[], Any], good: Callable[[Any], bool], wanted: str) -> Any:
        deadline = time.monotonic() + PATIENCE
        while not good(found := look()):
            self.hear_no_error()
            if time.monotonic() > deadline:
                raise Fault(f"waited for {wanted}, but found {found!r}")
            time.sleep(0.2)
        return found

    def expect(self, expression: str, wanted: object) -> None:
        self.until(lambda: self.ask(expression), lambda found: found == wanted, f"{expression} to be {wanted!r}")

    def wait_for(self, selector: str) -> None:
        self.expect(f"sight.all({selector!r}).length > 0", True)

    def press(self, key: str) -> None:
        strokes = [{"type": stroke, "value": KEYS.get(key, key)} for stroke in ("keyDown", "keyUp")]
        self.browser.act([{"type": "key", "id": "keyboard", "actions": strokes}])

    def click(self, selector: str) -> None:
        x, y = self.until(lambda: self.ask(f"sight.centre({selector!r})"), bool, selector)
        moves = [{"type": "pointerMove", "x": x, "y": y}]
        moves += [{"type": move, "button": 0} for move in ("pointerDown", "pointerUp")]
        self.browser.act([{"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}, "actions": moves}])

    def see_pictures(self, label: str) -> None:
        self.expect("sight.all('.app.waiting').length", 0)
        self.expect("sight.blankPictures()", [])
        self.photograph(label)
        self.hear_no_error()

    def photograph(self, label: str) -> None:
        if self.screenshots:
            self.screenshots.mkdir(parents=True, exist_ok=True)
            (self.screenshots / f"{self.name}-{label}.png").write_bytes(self.browser.screenshot())
