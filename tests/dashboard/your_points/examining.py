"""A stand-in for the browser's half of Your points."""

import asyncio
import base64

from dashboard.export.points import csv_text
from dashboard.protocol import messages
from dashboard.session.conversation import Conversation
from dashboard.store import State
from ginibre_core import Rectangle, simulate

PLOT = Rectangle(5000, 5080, -30, 20)
TREES = simulate(PLOT, 0.01, 0.9, rng=3)
FILE = csv_text(TREES).encode()


class Browser:
    """Speaks to a conversation as the page does, and sends each piece of `file` that is asked for."""

    def __init__(self, file=FILE, scenes=None, link=(("view", "data"),)):
        self.file, self.outline, self.heard, self.requests = file, b"", [], 0
        self._inbox = asyncio.Queue()
        self.state = State(scenes, list(link))
        self.conversation = Conversation(self.state, self._hear, files_over_http=True)
        self.conversation.receive(messages.Hello())

    def _hear(self, message):
        self.heard.append(message)
        self._inbox.put_nowait(message)

    def send(self, kind, *fields):
        self.conversation.receive(kind("data", self.of(messages.CurrentState)[-1].edition, *fields))

    def request(
        self,
        columns=(),
        where=(),
        window=(),
        file="1",
        name="trees.csv",
        size=None,
        outline=None,
        unit="",
        degrees=None,
    ):
        """`outline` is the name and the bytes of its file."""
        self.requests += 1
        choices = [[str(part) for part in choice] for choice in (columns, where, window)]
        if outline:
            self.outline = outline[1]
            outline = messages.OutlineFile(str(self.requests), outline[0], len(self.outline))
        self.send(messages.Examine, self.requests, file, name, size or len(self.file), *choices, outline, unit, degrees)

    def of(self, kind):
        return [message for message in self.heard if isinstance(message, kind)]

    async def next(self, kind):
        async with asyncio.timeout(600):
            while not isinstance(message := await self._inbox.get(), kind):
                if isinstance(message, messages.NeedBytes):
                    data = self.outline if message.outline else self.file
                    piece = base64.b64encode(data[message.start : message.end]).decode()
                    self.send(messages.Upload, message.request, message.start, piece)
        return message

    async def stage(self, *stages):
        while True:
            body = (await self.next(messages.Content)).body
            if body.request == self.requests and body.stage in stages:
                return body


def talk(script, **options):
    async def run():
        browser = Browser(**options)
        try:
            await script(browser)
        finally:
            browser.conversation.close()

    asyncio.run(run())


def points_of(card):
    return card.x + 1j * card.y
