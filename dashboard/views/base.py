"""What all views share: follow the state, and never let old work outlive a change."""

import asyncio
import contextvars
import logging
from collections.abc import Callable, Coroutine, Hashable, Mapping, Sequence
from typing import Any, ClassVar

from ginibre_core.process import Process, is_immutable, meets

from ..jobs import lanes
from ..jobs.cache import CACHE, Report
from ..jobs.workers import in_process, in_thread
from ..protocol import messages
from ..protocol.content import ViewContent
from ..protocol.messages import Ask, Send, ToView
from ..state.settings import SLIDERS, Settings
from ..store import State
from ..words import WORDS, say
from .cards import ginibre_alone

_MOST_QUESTIONS = 32  # unanswered at once; the page itself asks about four
SHORT_POINTS = 1_000  # a larger sample takes more than a few seconds

_log = logging.getLogger(__name__)


class Tasks:
    """Running coroutines that can be cancelled together. A failure is logged and shown, never lost."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self._running: set[asyncio.Task[object]] = set()

    def __len__(self) -> int:
        return len(self._running)

    def start(self, work: Coroutine[Any, Any, object]) -> asyncio.Task[object]:
        """The task that runs `work`. Its jobs take their turns as those of the viewer whom `send` reaches."""
        context = contextvars.copy_context()
        context.run(lanes.VIEWER.set, self._send)
        task = asyncio.get_event_loop().create_task(work, context=context)
        self._running.add(task)
        task.add_done_callback(self._finished)
        return task

    def cancel(self) -> None:
        """Cancel them all."""
        while self._running:
            self._running.pop().cancel()

    def _finished(self, task: asyncio.Task[object]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()):
            _log.error("A view failed", exc_info=error)
            self._send(messages.Failed(say("notice.failed", problem=error)))


class View:
    """Content for one tab. Each change of `key` starts a new edition, and the browser shows only the latest.

    Viewers with the same key share the content and the answers.
    """

    name: ClassVar[str]
    """Its value of the setting `view`, which is the name of its module unless it says another."""
    needs: ClassVar[type[Process]] = Process
    """What it needs of the model, wherever it uses one. For any other it shows a refusal."""
    answers: ClassVar[Mapping[str, Callable[[Any, Ask], object]]] = {}
    """For each topic that the browser may ask about, a function of `subject` and the question."""
    recorded_questions: ClassVar[Sequence[Ask]] = ()
    """Those that a lecture file answers, with the settings as their subject."""
    recorded_choices: ClassVar[Mapping[str, Sequence[object]]] = {}
    """For a setting that is no slider, the values that a lecture file must hold."""
    recorded_at_stops: ClassVar[bool] = True
    """False for a costly view. A lecture file then holds it as its scenes open it, and at no stop unless asked."""
    recorded_bytes: ClassVar[int] = 30_000
    """About how much one state adds to a lecture file."""

    def __init_subclass__(cls) -> None:
        cls.name = vars(cls).get("name", cls.__module__.rpartition(".")[2])

    def __init__(self, state: State, send: Send) -> None:
        self.state = state
        self.send = send
        self.edition = 0
        self.tasks = Tasks(send)
        self.subject: Any = None
        self.shown: ViewContent | None = None
        self._key: Hashable = None

    @classmethod
    def content(cls, settings: Settings, progress: Report | None = None) -> ViewContent:
        """What the view shows. It runs off the event loop, and for exports."""
        raise NotImplementedError

    @classmethod
    def suits(cls, settings: Settings) -> bool:
        """Whether the model has what the view `needs`, or goes unused."""
        return meets(settings.build(), cls.needs) or "model" in cls.disabled(settings)

    @classmethod
    def content_or_refusal(cls, settings: Settings, progress: Report | None = None) -> ViewContent:
        """`content`, or else a card that says what the model lacks."""
        return cls.content(settings, progress) if cls.suits(settings) else ginibre_alone(settings)

    @classmethod
    def is_heavy(cls, settings: Settings) -> bool:
        """Whether `content` needs a process of its own and a progress bar."""
        return False

    @classmethod
    def is_long(cls, settings: Settings) -> bool:
        """Whether heavy content takes more than a few seconds."""
        return cls.points_drawn(settings) > SHORT_POINTS

    @classmethod
    def points_drawn(cls, settings: Settings) -> float:
        """About the size of its largest sample. A view with no choice of model may show any of them."""
        return max(settings.n, settings.radius**2) if "model" in cls.disabled(settings) else settings.size

    @classmethod
    def disabled(cls, settings: Settings) -> dict[str, str]:
        """The controls that do not apply here, each with the reason."""
        idle = [name for name in SLIDERS if not settings.applies(name)]
        return {name: WORDS["disabled"].get(name, say("disabled.argument")) for name in idle}

    @classmethod
    def pinned(cls, settings: Settings) -> Settings:
        """`settings` with whatever they leave to the view filled in, for the link in a file."""
        return settings

    @classmethod
    def key(cls, settings: Settings) -> Hashable:
        """The part of the settings that the content depends on."""
        unused = cls.disabled(settings)
        return tuple(None if name in unused else getattr(settings, name) for name in (*SLIDERS, "seed", "topic"))

    @classmethod
    def cache_key(cls, settings: Settings, *part: Hashable) -> Hashable:
        """The key of the content, or of a `part` of it. It is None for a model that may change."""
        return (cls.name, cls.key(settings), *part) if is_immutable(settings.build()) else None

    @classmethod
    async def shared_content(cls, settings: Settings, progress: Report | None = None) -> ViewContent:
        """The content for `settings`, from the cache, a thread or a worker process."""

        async def work(report: Report) -> ViewContent:
            # A user's own model may be defined where no other process can import it.
            if settings.own_model or not (cls.suits(settings) and cls.is_heavy(settings)):
                return await in_thread(cls.content_or_refusal, settings, waiting=report)
            report(0, 0)
            lane = lanes.LONG if cls.is_long(settings) else lanes.SHORT
            return await in_process(cls.content, settings, lane=lane, progress=report)

        return await CACHE.get(cls.cache_key(settings), work, progress)

    async def produce(self, settings: Settings) -> None:
        """Work out a new edition and show it. It is cancelled if the key changes."""
        self.show(await self.shared_content(settings, self.report))

    async def to_save(self, settings: Settings) -> tuple[Settings, ViewContent | None]:
        """What a download holds, and the settings whose link shows just that."""
        return settings, self.shown

    def receive(self, message: ToView) -> None:
        """Act on a message from this view's half in the browser, about the current edition."""
        if isinstance(message, Ask) and self.subject is not None and len(self.tasks) < _MOST_QUESTIONS:
            self.tasks.start(self._answer(self.state.settings, self.subject, message))

    def follow(self) -> None:
        """Start a new edition if the key has changed, or stop if another view has been chosen."""
        settings = self.state.settings
        key = self.key(settings) if settings.view == self.name else None
        if key != self._key:
            self.stop()
            self._key = key
            if key is not None:
                self.edition += 1
                self.tasks.start(self.produce(settings))

    def stop(self) -> None:
        """Cancel its work and forget its content."""
        self._key = self.subject = self.shown = None
        self.tasks.cancel()

    def show(self, body: ViewContent) -> None:
        """Send `body` as the content of this edition."""
        self.shown = body
        self.send(messages.Content(self.name, self.edition, body))

    def report(self, done: int, total: int, ring: dict[str, Any] | None = None, ahead: int = 0) -> None:
        """Send the progress of this edition, with the fields of `messages.Progress`."""
        self.send(messages.Progress(self.name, self.edition, done, total, ring, ahead))

    async def answer(self, settings: Settings, subject: Any, question: Ask) -> Any:
        """The answer to `question` about `subject`, from the cache or a thread."""
        lane = lanes.AHEAD if question.ahead else lanes.ANSWERS
        return await CACHE.get(
            None if question.is_personal else self.cache_key(settings, question.gist),
            lambda _report: in_thread(self.answers[question.topic], subject, question, lane=lane),
            ahead=question.ahead,
        )

    async def _answer(self, settings: Settings, subject: Any, question: Ask) -> None:
        self.send(messages.Answer(question.id, await self.answer(settings, subject, question)))
