// Read back what a plot has really drawn.
window.probes = {
  columns(plot, name) {
    const { data } = plot.layers[name].data_source;
    const entries = data instanceof Map ? [...data] : Object.entries(data);
    return Object.fromEntries(entries.map(([key, column]) => [key, Array.from(column)]));
  },

  /** The focused control's name and the style of its outline. */
  focused(app) {
    const control = app.getRootNode().activeElement;
    if (!control) return null;
    const name = control.id || control.ariaLabel || control.name || control.textContent;
    return [name, getComputedStyle(control.closest(".switch label") ?? control).outlineStyle];
  },

  onCanvas({ view }, [x, y]) {
    return [view.frame.x_scale.compute(x), view.frame.y_scale.compute(y)];
  },

  screen(plot, place) {
    const box = plot.view.el.getBoundingClientRect();
    const [across, down] = probes.onCanvas(plot, place);
    return [box.left + across, box.top + down];
  },

  colours(plot, places) {
    const canvas = plot.view.canvas_view.primary.canvas;
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
    copy.drawImage(canvas, 0, 0);
    return places.map((place) => [
      ...copy.getImageData(...probes.onCanvas(plot, place).map((at) => Math.floor(at * devicePixelRatio)), 1, 1).data,
    ]);
  },
};
