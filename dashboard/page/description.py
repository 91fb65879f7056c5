"""Settings as the browser is told of them."""

from typing import Any

from ..state import fields, link
from ..state.geometry import Zoom
from ..state.settings import DECLARED, Settings
from ..tabs import VIEWS


def described(settings: Settings) -> dict[str, Any]:
    """The fields of `messages.CurrentState` that depend on the settings alone."""
    values = {name: getattr(settings, name) for name in DECLARED}
    # A seed can have more digits than a JavaScript number.
    values |= {"seed": str(settings.seed), "placed": [[position, z.real, z.imag] for position, z in settings.placed]}
    values["moved"] = [fields.written(move) for move in settings.moved]
    values |= {name: fields.written(value) for name, value in values.items() if isinstance(value, Zoom | complex)}
    return {
        "settings": values,
        "query": link.to_pairs(link.as_shown(settings)),
        "stepping": settings.stepping,
        "disabled": VIEWS[settings.view].disabled(settings),
    }
