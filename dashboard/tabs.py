"""The view behind each tab."""

from importlib import import_module

from .views.base import View

_MODULES = {"sampler": "stepper.sampler", "data": "your_points.view"}  # any other is in `views/`, under its own name


class _Views(dict[str, type[View]]):
    def __missing__(self, name: str) -> type[View]:
        members = vars(import_module(f"dashboard.{_MODULES.get(name, f'views.{name}')}")).values()
        found = next(one for one in members if isinstance(one, type) and issubclass(one, View) and one is not View)
        return self.setdefault(name, found)


VIEWS = _Views()
"""The view for each name in `TABS`. It loads on first use, unless another has been put in its place."""
