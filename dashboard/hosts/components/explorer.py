"""The whole dashboard as a Panel component."""

import warnings
from pathlib import Path
from typing import Any, ClassVar

import param

from ...page import assets, blueprint
from ...picture.run import check_step
from ...state import fields
from ...state import link as links
from ...state.settings import DECLARED, UNEDITED
from ...store import State
from ...talks import tour
from .parameters import Synchronised, current, is_reference, parameter

PARAMETERS = [name for name, setting in DECLARED.items() if setting.stops or setting.parameter]

_Declared: Any = param.parameterized_class("Declared", {name: parameter(name) for name in PARAMETERS})


class Explorer(Synchronised, _Declared):
    """The whole dashboard. See `explorer` for its arguments."""

    _esm = assets.script("js/explorer.js")
    _fields: ClassVar = {name: name for name in PARAMETERS}
    _rename: ClassVar = dict.fromkeys([*PARAMETERS, "points"])  # messages carry these, not Bokeh

    def __init__(self, link: str = "", *, scenes: str | Path | None = None, **keywords: Any) -> None:
        params = {name: keywords.pop(name) for name in list(keywords) if name in Synchronised.param}
        references = {name: value for name, value in keywords.items() if name in PARAMETERS and is_reference(value)}
        pairs = dict(links.split(link)) | {name: fields.written(current(value)) for name, value in keywords.items()}
        links.strictly(list(pairs.items()))
        self._scenes = scenes
        talk = tour.load(Path(scenes), check_step) if scenes else None
        for warning in talk.warnings if talk else ():
            warnings.warn(warning, stacklevel=3)
        super().__init__(
            State(talk, list(pairs.items())),
            **params | references | {"blueprint": blueprint.page_text(talk)},
        )

    @property
    def link(self) -> str:
        """The query string that restores what is shown."""
        return f"?{links.to_query(links.as_shown(self._state.settings))}"

    def update(self, **changes: object) -> None:
        """Change settings by their names in a link, as in `update(n=30, step=10)`."""
        for name, value in changes.items():
            fields.read(name, value)
        self._state.change(changes)
        self._synchronise(now=True)

    def clone(self, **params: Any) -> "Explorer":
        """A copy that shows the same and goes its own way, with any `params` changed."""
        twin = super().clone(**{"link": links.to_query(self._state.settings), "scenes": self._scenes} | params)
        if twin._state.settings.sample != self._state.settings.sample and not params.keys() & UNEDITED:
            twin.update(**UNEDITED)
        return twin


def explorer(link: str = "", *, scenes: str | Path | None = None, **keywords: Any) -> Explorer:
    """The whole dashboard, for a notebook or a Panel app.

    Args:
        link: An address or query copied from the page, to start from.
        scenes: A tour of your own, as `ginibre serve --scenes` takes it.
        **keywords: Settings by their names in a link, as in `model="disc", radius=5`, which override `link`. Those that
            are parameters may be widgets or other references. Panel's own, such as `height`, work too.

    Returns:
        A Panel component. Its parameters and `points` follow the page, and the page follows them. All who view one
        instance share its settings and step; serve a function that calls this to give each their own.

    Raises:
        ValueError: If a setting is unknown or its value is not allowed.

    Example:
        >>> from dashboard import explorer
        >>> shown = explorer(model="disc", radius=3, step=2)  # in a notebook, show it; in an app, call .servable()
        >>> shown.link
        '?model=disc&n=16&radius=3&seed=0&step=2'
    """
    return Explorer(link, scenes=scenes, **keywords)
