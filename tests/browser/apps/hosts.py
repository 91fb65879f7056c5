"""The usual ways to run a Panel object, all in one server. A session ends soon after its viewer has left."""

import sys
from contextlib import suppress

import panel as pn
import panel_material_ui

from dashboard import StepPlayer, explorer
from ginibre_core import Conditioned

MAKERS = {
    "explorer": lambda n=9: explorer(n=n, radius=2, step=1, height=500),
    "player": lambda n=9: StepPlayer(Conditioned(n, 2), step=1, width=400),
}


def hosts(make):
    def twice(wrap):
        shown = make()
        return pn.Column(wrap(shown), wrap(shown))

    def bound():
        n = pn.widgets.IntInput(label="Outer N", value=9)
        return pn.Column(n, pn.bind(make, n), sizing_mode="stretch_width")

    def tabs(dynamic):
        return pn.Tabs(("Words", "Some words."), ("Picture", make()), dynamic=dynamic, sizing_mode="stretch_width")

    def wide():
        return make().clone(width=None, sizing_mode="stretch_width")

    return {
        "one": make(),
        "twice": lambda: twice(lambda shown: shown),
        "twice-apart": lambda: twice(pn.Row),
        "function": lambda: make(),
        "bound": bound,
        "tabs": lambda: tabs(dynamic=False),
        "dynamic-tabs": lambda: tabs(dynamic=True),
        "material-tabs": lambda: panel_material_ui.Tabs(("Words", "Some words."), ("Picture", wide()), dynamic=True),
        "beside": lambda: pn.Row(pn.Spacer(width=800), wide(), sizing_mode="stretch_width"),
        "template": pn.template.VanillaTemplate(main=[make()]),
    }


server = pn.serve(
    {f"{kind}-{name}": host for kind, make in MAKERS.items() for name, host in hosts(make).items()},
    address="localhost",
    port=int(sys.argv[-1]),
    show=False,
    start=False,
    check_unused_sessions_milliseconds=200,
    unused_session_lifetime_milliseconds=3000,
)
server.start()
print(f"Ready at http://localhost:{server.port}/")
with suppress(KeyboardInterrupt):
    server.io_loop.start()
