"""The views. Each reads the state and sends content to the browser; none reads another."""

from importlib import import_module

from .base import View


class _Views(dict[str, type[View]]):
    def __missing__(self, name: str) -> type[View]:
        members = vars(import_module(f".{name}", __name__)).values()
        found = next(one for one in members if isinstance(one, type) and issubclass(one, View) and one is not View)
        return self.setdefault(name, found)


VIEWS = _Views()
"""The view for each name in `TABS`. It loads on first use, unless another has been put in its place."""
