"""What a setting is made of. `settings.py` declares each one with these."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from . import readers


class Kind(Protocol):
    """A setting's type and range."""

    @property
    def allowed(self) -> str:
        """The values, as the manual lists them."""

    def read(self, label: str, text: str) -> Any: ...


@dataclass(frozen=True)
class Whole:
    """A whole number from `low` to `high`."""

    low: int
    high: int

    @property
    def allowed(self) -> str:
        return f"{self.low} to {readers.grouped(self.high)}"

    def read(self, label: str, text: str) -> int:
        return readers.whole(label, self.low, self.high)(text)


@dataclass(frozen=True)
class Real:
    """A number from `low` to `high`."""

    low: float
    high: float

    @property
    def allowed(self) -> str:
        return f"{self.low:,g} to {self.high:,g}"

    def read(self, label: str, text: str) -> float:
        return readers.real(label, self.low, self.high)(text)


@dataclass(frozen=True)
class Choice:
    """One of the words in `options`."""

    options: Collection[str]

    @property
    def allowed(self) -> str:
        return ", ".join(f"`{option}`" for option in self.options)

    def read(self, label: str, text: str) -> str:
        return readers.choice(label, self.options)(text)


class Flag:
    """On or off."""

    allowed = "1 or 0"

    def read(self, label: str, text: str) -> bool:
        return readers.flag(label)(text)


@dataclass(frozen=True)
class Listing:
    """Entries with commas between them."""

    allowed: str
    reader: Callable[[str], Any]

    def read(self, label: str, text: str) -> Any:
        return self.reader(text)


@dataclass(frozen=True)
class Numbers:
    """A number for each of `parts`, with colons between. `make` turns them into the value."""

    parts: Mapping[str, Real]
    make: Callable[..., Any]

    @property
    def allowed(self) -> str:
        return f"`{':'.join(self.parts)}`"

    def read(self, label: str, text: str) -> Any:
        texts = text.split(":")
        if len(texts) != len(self.parts):
            raise readers.FieldError(f"{label} must be {':'.join(self.parts)} in numbers, not {readers.shown(text)}")
        parts = zip(self.parts.items(), texts, strict=True)
        return self.make(*(kind.read(f"In {label}, {name}", one.strip()) for (name, kind), one in parts))


@dataclass(frozen=True)
class OrNone:
    """A value of another `kind`, or the word none."""

    kind: Kind

    @property
    def allowed(self) -> str:
        return f"{self.kind.allowed}, or `none`"

    def read(self, label: str, text: str) -> Any:
        return None if text.lower() == "none" else self.kind.read(label, text)


@dataclass(frozen=True)
class Setting:
    """A setting's default and kind, its words, and where it is offered."""

    default: Any
    kind: Kind
    label: str
    help: str
    decides: Literal["sample", "place", "look"] = "sample"
    """The points; or where the viewer is; or only the look, which the browser can change with no server."""
    survives_scenes: bool = False
    """True if it suits the viewer's screen, and so no scene sets it."""
    lapses_with: tuple[str, ...] = ()
    """The settings whose change puts this one back to its default. "sample" stands for all that decide the points."""
    symbol: str = ""
    called: str = ""
    """Its name in an error message, if that is not its name in a link."""
    stops: tuple[Any, ...] = ()
    """With stops it gets a slider on the page, a flag in the commands and a Param parameter."""
    flag: bool = False
    """A flag in the commands, though it has no slider."""
    parameter: bool = False
    """A Param parameter, though it has no slider."""
    aliases: tuple[str, ...] = ()
    in_commands: Kind | None = None
    """A wider range for the commands."""
    always_applies: bool = False
    """False if it is only an argument of some models, and so is disabled for the others on the slider."""


def declare(default: Any, kind: Kind, label: str, help: str, **more: Any) -> Any:
    """A field of `Settings`."""
    return field(default=default, metadata={"setting": Setting(default, kind, label, help, **more)})


def stops(*stretches: tuple[float, float, float]) -> tuple[float, ...]:
    """A slider's values, from stretches of (first, last, gap)."""
    return tuple(
        round(first + index * gap, 6)
        for first, last, gap in stretches
        for index in range(round((last - first) / gap) + 1)
    )
