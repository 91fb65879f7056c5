"""Steps of a run, drawn side by side or one after another."""

from ..picture import captions, look
from ..picture.run import Run, layer_shown
from .canvas import TICK_SIZE, Canvas, text_width
from .request import Request
from .square import BAR_ROOM, Square, density_label

# In inches: the square, and the margins around it.
_SIDE, _LEFT, _BOTTOM, _TOP = 4.0, 0.6, 0.55, 0.45
_PLAIN_RIGHT, _BARE_BOTTOM, _BARE_TOP = 0.4, 0.45, 0.25
_TITLE_SIZE = 14
_LEAST_SIDE, _FOOTER = 1.25, 0.26


class Sheet:
    """So many `panels` for steps of `run`. Without `heat` they show the points alone.

    The places are fixed, not left to Matplotlib's layout, so that nothing moves between pages or frames.
    """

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
        conditional = ", conditional on the white points" if request.settings.placed else ""
        conditional = ", rearranged by hand" if request.settings.moved else conditional
        footer = max(canvas.footer(captions.title(request.settings) + conditional) - _FOOTER, 0)
        # The margins hold text, so only the squares give way where there is too little room.
        lost = max(width - canvas.width / columns, height - (canvas.height - footer) / rows, 0)
        width, height, side = width - lost, height - lost, _SIDE - lost
        if side < _LEAST_SIDE:
            raise canvas.too_small("strip" if panels > 1 else "step", panels)
        left, foot = (canvas.width - width * columns) / 2 + _LEFT, (canvas.height + footer - height * rows) / 2 + bottom
        corners = [(index % columns, rows - 1 - index // columns) for index in range(panels)]
        self.panels = [Panel(canvas, run, left + width * x, foot + height * y, side, heat=heat) for x, y in corners]


class Panel:
    """One step of `run` under its title, in a square with this `left`, `bottom` and `side`."""

    def __init__(self, canvas: Canvas, run: Run, left: float, bottom: float, side: float, *, heat: bool) -> None:
        self._canvas, self._run, self._settings, self._heat = canvas, run, canvas.request.settings, heat
        self._place = left, bottom, side
        self._square = self._new_square()
        longest = f"i = {run.count}     " * heat + captions.status(run.last)
        size = _TITLE_SIZE * min(side / text_width(longest, _TITLE_SIZE), 1)
        self._brief, size = size < TICK_SIZE, max(size, TICK_SIZE)
        # Each half of the title has its own anchor, so that a longer number moves no other word.
        baseline = bottom + side + 0.12
        self._remaining = canvas.text(left, baseline, "", size, parse_math=True)
        anchor, align = (left + side, "right") if heat else (left + side / 2, "center")
        self._status = canvas.text(anchor, baseline, "", size, ha=align)
        for title in (self._remaining, self._status):
            title.set_visible(not canvas.request.bare)

    def _new_square(self) -> Square:
        canvas, plane, (left, bottom, side) = self._canvas, self._run.plane, self._place
        axes = canvas.styled(canvas.figure.add_axes(canvas.box(left, bottom, side, side)))
        return Square(canvas, axes, plane, side, self._run.zoom(self._settings), heat=self._heat)

    def finish(self) -> None:
        """Show the finished sample in the same place, on a plain ground."""
        self._square.remove()
        self._heat = False
        self._square = self._new_square()
        self._remaining.set_text("$i = 0$")
        self.show(self._run.count)

    def show(self, placed: int) -> None:
        """Show the step at which so many points are `placed`."""
        step = self._run.step(placed)
        self._square.show_points(look.mark_groups(step, stress_newest=self._heat))
        status = f"{placed} of {self._run.count}" if self._brief else captions.status(step)
        self._status.set_text(status if self._run.count else "An empty sample")
        if self._heat:
            self._remaining.set_text(f"$i = {step.remaining}$")
            self._show_heat(placed, step.remaining)

    def _show_heat(self, placed: int, i: int) -> None:
        run, fixed = self._run, self._settings.scale == "fixed"
        layer, factor, label = layer_shown(self._settings), 1, density_label(i)
        if layer == "wrong":
            factor = i if fixed and i else 1
            symbol = (f"{i}\\cdot " if fixed else "") + f"p_{{{i}}}(z)"
            label = f"wrong “density”  ${symbol}$" if i else "wrong mass left"
        elif layer == "removed":
            label = f"taken away  $|e_{{{placed}}}^* v(z)|^2$" if placed else "nothing taken yet"
        elif fixed:
            factor, label = i, f"mass left  ${i}\\cdot p_{{{i}}}(z)$"
        # As on the page, a zoom brings detail and keeps the colours of the whole.
        whole, box = factor * run.grid(layer, placed), self._square.enlarged_part
        values = factor * run.grid(layer, placed, box) if box else whole
        self._square.show_heat(values, run.ceiling if fixed else whole.max(), label, box)
