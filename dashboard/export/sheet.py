"""Steps of a run, drawn side by side or one after another."""

from dataclasses import replace

from ..picture import captions, look
from ..picture.run import Run
from .canvas import Canvas
from .request import Request
from .square import BAR_ROOM, Square, density_label

# In inches: the square, and the margins around it.
_SIDE, _LEFT, _BOTTOM, _TOP = 4.0, 0.6, 0.55, 0.45
_PLAIN_RIGHT, _BARE_BOTTOM, _BARE_TOP = 0.4, 0.45, 0.25
_TITLE_SIZE = 14


class Sheet:
    """A fixed layout, so that nothing moves between pages or frames. Without `heat` it shows the points alone."""

    def __init__(self, run: Run, request: Request, panels: int = 1, *, heat: bool) -> None:
        bottom, top = (_BARE_BOTTOM, _BARE_TOP) if request.bare else (_BOTTOM, _TOP)
        width, height = _LEFT + _SIDE + (BAR_ROOM if heat else _PLAIN_RIGHT), bottom + _SIDE + top
        columns = panels if panels <= 4 else 3 if panels in (5, 6, 9) else 4
        if size := request.size:  # the grid that makes the panels largest
            columns = max(
                range(1, panels + 1),
                key=lambda across: min(size.width / (width * across), size.height / (height * -(-panels // across))),
            )
        rows = -(-panels // columns)
        self.canvas = canvas = Canvas(request, width * columns, height * rows)
        left, foot = (canvas.width - width * columns) / 2 + _LEFT, (canvas.height - height * rows) / 2
        corners = [(index % columns, rows - 1 - index // columns) for index in range(panels)]
        self.panels = [Panel(canvas, run, left + width * x, foot + height * y + bottom, heat=heat) for x, y in corners]
        if not request.bare:
            conditional = ", conditional on the white points" if request.settings.placed else ""
            conditional = ", rearranged by hand" if request.settings.moved else conditional
            self.canvas.footer(captions.title(request.settings) + conditional, foot)


class Panel:
    def __init__(self, canvas: Canvas, run: Run, left: float, bottom: float, *, heat: bool) -> None:
        self._run, self._settings, self._heat = run, canvas.request.settings, heat
        plane = run.plane if heat else replace(run.plane, marker=1.25 * run.plane.marker)
        axes = canvas.styled(canvas.figure.add_axes(canvas.box(left, bottom, _SIDE, _SIDE)))
        self._square = Square(canvas, axes, plane, _SIDE, heat=heat)
        # Each half of the title has its own anchor, so that a longer number moves no other word.
        baseline = bottom + _SIDE + 0.12
        self._remaining = canvas.text(left, baseline, "", _TITLE_SIZE, parse_math=True)
        anchor, align = (left + _SIDE, "right") if heat else (left + _SIDE / 2, "center")
        self._status = canvas.text(anchor, baseline, "", _TITLE_SIZE, ha=align)
        for title in (self._remaining, self._status):
            title.set_visible(not canvas.request.bare)

    def show(self, placed: int) -> None:
        step = self._run.step(placed)
        self._square.show_points(look.mark_groups(step, stress_newest=self._heat))
        self._status.set_text(captions.status(step) if self._run.count else "An empty sample")
        if self._heat:
            self._remaining.set_text(f"$i = {step.remaining}$")
            self._show_heat(placed, step.remaining)

    def _show_heat(self, placed: int, i: int) -> None:
        run, fixed = self._run, self._settings.scale == "fixed"
        if self._settings.panel == "removed":
            values = run.grid("removed", placed)
            label = f"taken away  $|e_{{{placed}}}^* v(z)|^2$" if placed else "nothing taken yet"
        elif fixed:
            values, label = i * run.grid("density", placed), f"mass left  ${i}\\cdot p_{{{i}}}(z)$"
        else:
            values, label = run.grid("density", placed), density_label(i)
        self._square.show_heat(values, run.ceiling if fixed else values.max(), label)
