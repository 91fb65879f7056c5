"""An explorer among other Panel components, in a dark template."""

import panel as pn

from dashboard import StepPlayer, explorer
from tests.harness.toys import TRIANGLE, Annulus

n = pn.widgets.IntInput(label="Outer N", value=9)
shown = explorer(n=n, radius=2, step=4, height=520)
step = pn.widgets.IntInput.from_param(shown.param.step)
mirror = pn.bind(
    lambda model, radius, points: f"{model} {radius} {len(points)}",
    *(shown.param[name] for name in ("model", "radius", "points")),
)
main = [
    pn.Row(n, step, pn.pane.Str(mirror, css_classes=["mirror"])),
    shown,
    StepPlayer(TRIANGLE, seed=1, step=2, width=500),
    StepPlayer(Annulus(), seed=1, step=2, width=500),
]
pn.template.VanillaTemplate(main=main, theme="dark").servable()
