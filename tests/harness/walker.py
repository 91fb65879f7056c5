"""A viewer who does things at random, with the page's own controls."""

import random
import time
from pathlib import Path

from playwright.sync_api import expect

SHOWING = (Path(__file__).parent / "showing.js").read_text()
PATIENCE = 600  # seconds; a fit runs at the lowest priority, and so waits for whatever other tests are running

PANEL_BUTTONS = "[data-opens], [data-explains], [data-action=algorithm], [data-action=reverse], .formula [data-symbol]"
TOUR_BUTTONS = ".tour :is(button, summary, .tours label), [data-action=tour]"
VIEW_BUTTONS = ".topics button, [data-figure], .offer, .enlarge, [data-action=all-cards], .plane-card > button"


class Walker:
    """`log` lists what it has done. Whatever it sets playing, it pauses again."""

    def __init__(self, tab, seed):
        self.tab, self.random, self.log = tab, random.Random(seed), []
        # New sample takes its seed from here.
        tab.context.add_init_script(f"let s = {seed + 1}; Math.random = () => (s = (s * 16807) % 2147483647) / 2**31;")

    def act(self):
        expect(self.tab.find(".app.waiting")).to_have_count(0)
        settings = self.tab.session("settings")
        sampler, touring = settings["view"] == "sampler", bool(settings["scene"])
        weights = {
            self.key: 4,
            self.clicker: 10 if touring else 1,
            self.slide: 3,
            self.view: 1 if sampler or touring else 3,
            self.zoom: 3,
            self.play: 1 if sampler else 4,
            self.touch: 5 * sampler,
            self.drag: 2,
            self.more: sampler,
            self.panel: 5 * sampler,
            self.tour: 4 if touring else 0.5,
            self.card: 4 * (not sampler),
        }
        while True:
            (action,) = self.random.choices(list(weights), list(weights.values()))
            if done := action():
                self.log.append(f"{action.__name__}: {done}")
                return self.tab.page.mouse.move(0, 0)

    def key(self):
        key = self.random.choice(["ArrowRight"] * 4 + ["ArrowLeft", "Home", "End", *"nupfd2", "Escape"])
        self.tab.find(".app").focus()
        self.tab.press(key)
        return key

    def clicker(self):
        key = self.random.choice(["PageDown"] * 3 + ["PageUp"])
        self.tab.press(key)
        return key

    def slide(self):
        if slider := self._any("main [type=range]"):
            # The sliders of the model stay low, where a sample is quick.
            most = 15 if slider.evaluate("(slider) => Boolean(slider.closest('.controls'))") else 400
            low, high = (int(slider.get_attribute(end) or 0) for end in ("min", "max"))
            slider.fill(value := str(self.random.randint(low, min(high, most))))
            return f"{slider.get_attribute('aria-label')} to {value}"

    def view(self):
        if self._any("nav"):
            names = ["Sampler", "The matrix", "Beside Poisson", "Check it", "Which model?", "Paper’s figures"]
            self.tab.click(name := self.random.choice([*names, "Your points"]))
            return name

    def zoom(self):
        if place := self._place():
            self.tab.page.mouse.move(*place)
            self.tab.page.mouse.wheel(0, turn := self.random.choice([-300, -200, 150]))
            return f"{turn} at {place}"

    def play(self):
        if self.tab.session("settings.view") == "check":
            return self._click(".tally button", then_pause=True)
        if self._any("[data-command=play], [data-action=stir]"):
            self.tab.find(".app").focus()
            self.tab.press(" ")
            self.tab.page.wait_for_timeout(self.random.randint(300, 900))
            self.pause()
            return "and pause"

    def pause(self):
        self.tab.find(".app").evaluate(
            "(app) => [...app.querySelectorAll('.playing, [data-action=stir], [data-action=start]')]"
            ".find((one) => one.checkVisibility() && (one.ariaLabel ?? one.textContent) === 'Pause')?.click()"
        )

    def touch(self):
        if place := self._place():
            self.tab.page.touchscreen.tap(*place)
            self.tab.player("plane.passClickOn()")  # no second tap follows
            return str(place)

    def drag(self):
        if self.tab.session("settings.view") == "data":
            return None  # it would draw a window, which no link carries
        start, end = self._place(), self._place()
        if start and self._any(".stage .plane") and (points := self.tab.points()):
            on_point = self.tab.screen(self.random.choice(points))
            box = self.tab.find(".stage .picture").bounding_box()
            if 60 < on_point[0] - box["x"] < box["width"] - 90 and 60 < on_point[1] - box["y"] < box["height"] - 40:
                start = on_point
        if start:
            self.tab.page.mouse.move(*start)
            self.tab.page.mouse.down()
            self.tab.page.mouse.move(*end, steps=3)
            self.tab.page.mouse.up()
            return f"{start} to {end}"

    def more(self):
        if self._any(".more"):
            self.tab.find(".more").evaluate("(more) => (more.open = true)")
            return self._click("[data-action=guess], .more label:has([name=scale]), label:has([name=proposal])")

    def panel(self):
        return self._click(PANEL_BUTTONS)

    def tour(self):
        return self._click(TOUR_BUTTONS)

    def card(self):
        return self._click(VIEW_BUTTONS)

    def _any(self, selector):
        found = self.tab.find(f":is({selector}):not(:disabled, :has(:disabled))").filter(visible=True)
        return found.nth(self.random.randrange(count)) if (count := found.count()) else None

    def _click(self, selector, then_pause=False):
        if control := self._any(selector):
            name = control.get_attribute("aria-label") or control.text_content()
            control.dispatch_event("click")  # a notice may lie over it
            if then_pause:
                self.tab.page.wait_for_timeout(self.random.randint(300, 900))
                self.pause()
            return name.strip()[:30] or selector

    def _place(self):
        if (picture := self._any(".picture [role=img]")) and (box := picture.bounding_box()):
            across, down = self.random.uniform(0.3, 0.75), self.random.uniform(0.25, 0.7)
            return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])


def showing(tab):
    """All that `tab` shows, or None while it waits for Python."""
    return tab.find(".app").evaluate("(app) => showing.page(app)")


def settled(tab):
    """The address of `tab` and what it shows, once neither changes any more."""
    deadline, last = time.monotonic() + PATIENCE, None
    while (now := (tab.page.evaluate("location.href"), showing(tab))) != last or not now[1]:
        assert time.monotonic() < deadline, f"{now[0]} does not come to rest"
        last = now
        tab.page.wait_for_timeout(400)  # longer than the address ever lags
    return now
