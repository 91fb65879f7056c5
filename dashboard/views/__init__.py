"""The views. Each reads the state and sends content to the browser; none reads another."""

from importlib import import_module

from ..state.catalogue import TABS
from .base import View

__all__ = ["VIEWS", "View"]


def _view_in(name: str) -> type[View]:
    members = vars(import_module(f".{name}", __name__)).values()
    return next(one for one in members if isinstance(one, type) and issubclass(one, View) and one is not View)


VIEWS = {name: _view_in(name) for name in TABS}
