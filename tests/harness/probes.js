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

  /** Drag N's slider down, with pauses. Returns [N drawn, N chosen] for each picture painted meanwhile. */
  async dragDown(app, first, last) {
    const [slider, box, seen] = [app.querySelector("[data-control=n] [type=range]"), app.querySelector("#n"), []];
    app.player.on("shown", ({ run }) => seen.push([run.count, Number(box.value)]));
    for (let stop = first; stop >= last; stop--) {
      await new Promise(requestAnimationFrame);
      await new Promise((done) => setTimeout(done, stop % 5 ? 0 : 90));
      slider.value = stop;
      slider.dispatchEvent(new Event("input"));
    }
    await new Promise((done) => app.player.on("shown", ({ run }) => run.count === Number(box.value) && done()));
    return seen;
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
