"""The explorer in a browser tab, as a test or a benchmark drives it."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

PROBES = (Path(__file__).parent / "probes.js").read_text()
expect.set_options(timeout=30_000)


class Tab:
    """Refuses every request beyond `allowed`, and notes it in `problems` along with any console error."""

    def __init__(self, browser, allowed, size=(1280, 720), **options):
        self.context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        self.context.add_init_script(PROBES)
        self.page = self.frame = self.context.new_page()
        self.problems = []
        self.page.on("console", lambda line: line.type == "error" and self.problems.append(line.text))
        self.page.on("pageerror", lambda error: self.problems.append(error.stack))
        self.context.route(lambda url: not url.startswith((allowed, "blob:", "data:")), self._refuse)

    def _refuse(self, route):
        self.problems.append(f"request to {route.request.url}")
        route.abort()

    def open(self, url):
        self.page.goto(url)
        self.page.wait_for_selector(".app.ready, .gallery[data-shown], .app.words-only")
        return self

    def forgive_network_errors(self):
        """The browser logs each failed try, which a test of a bad network expects."""
        noise = ("net::ERR_", "WebSocket", "websocket", "Failed to load resource", "[bokeh")
        self.problems[:] = [problem for problem in self.problems if not any(part in problem for part in noise)]

    def find(self, selector, **options):
        return self.frame.locator(selector, **options)

    def click(self, name):
        self.reveal(self.frame.get_by_role("button", name=name, exact=True, include_hidden=True))
        self.frame.get_by_role("button", name=name, exact=True).click()

    def reveal(self, controls):
        """Open the menu or the More settings that holds a control, unless one of them is in sight."""
        if not controls.filter(visible=True).count():
            summary = (
                controls.locator("xpath=ancestor::details[not(@open)]")
                .and_(self.find(".menu, .more"))
                .locator("summary")
            )
            if summary.count():
                summary.first.click()

    def type(self, name, text):
        self.reveal(self.find(f"#{name}"))
        self.find(f"#{name}").select_text()
        self.page.keyboard.type(str(text))
        self.page.keyboard.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def shows(self, placed, total):
        expect(self.frame.get_by_role("status")).to_have_text(f"{placed} of {total} points placed")

    def says(self, selector, text):
        expect(self.find(selector).first).to_contain_text(text)

    def player(self, expression):
        return self.find(".app").evaluate(f"(app) => app.player.{expression}")

    def session(self, expression):
        return self.find(".app").evaluate(f"(app) => app.session.{expression}")

    def until(self, condition):
        """Wait for a condition on `player`."""
        self.frame.wait_for_function(
            f"(app) => {{ const {{ player }} = app; return {condition}; }}", arg=self.find(".app").element_handle()
        )

    def link(self, **wanted):
        """The address's values, once it has the `wanted` ones."""
        for name, value in wanted.items():
            self.page.wait_for_function(
                "([name, value]) => new URL(location).searchParams.get(name) === value", arg=[name, value]
            )
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    def drawn(self, layer, host=".stage .plane", index=0):
        """The columns that a plot's layer is drawn from."""
        return self.find(host).nth(index).evaluate("(host, name) => probes.columns(host.plot, name)", layer)

    def points(self, host=".stage .plane", index=0):
        marks = self.drawn("marks", host, index)
        return [complex(x, y) for x, y in zip(marks["x"], marks["y"], strict=True)]

    def colours(self, places):
        """The canvas's own RGBA at each complex place."""
        pairs = [[z.real, z.imag] for z in places]
        return self.find(".stage .plane").evaluate("(host, places) => probes.colours(host.plot, places)", pairs)

    def screen(self, z, host=".stage .plane", index=0):
        """Where a place is in the window."""
        return self.find(host).nth(index).evaluate("(host, at) => probes.screen(host.plot, at)", [z.real, z.imag])
