"""The parts of a panel that not every process has."""

from collections.abc import Callable
from typing import Any

from ginibre_core.process import Process, meets

Part = Callable[..., dict[str, Any]]


def only_for(need: type[Process]) -> Callable[[Part], Part]:
    """Declare what a part needs of its first argument, the model. For any other it is empty, and so does not show."""
    return lambda part: lambda model, *arguments: part(model, *arguments) if meets(model, need) else {}
