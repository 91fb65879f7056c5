// One stopwatch for the explorer and the baseline: from an input event to the first frame painted with new points.
window.stopwatch = {
  paints: [],

  watch(view) {
    const source = view.model.renderers.findLast((renderer) => renderer.glyph.type === "Scatter").data_source;
    const state = () => `${source.get_length()} ${source.get_column("x")[0]}`;
    let painted = state();
    view.repainted.connect(() => {
      if (state() === painted) return;
      painted = state();
      // A task queued from here runs only after the browser has rendered this frame.
      const channel = new MessageChannel();
      channel.port1.onmessage = () => {
        stopwatch.paints.push(performance.now());
        stopwatch.resolve?.(performance.now() - stopwatch.started);
      };
      channel.port2.postMessage(0);
    });
    for (const name of ["keydown", "pointerdown"])
      addEventListener(name, (event) => (stopwatch.started = event.timeStamp), true);
  },

  arm() {
    stopwatch.result = new Promise((resolve) => (stopwatch.resolve = resolve));
  },

  baselineView() {
    return [...Bokeh.index.all_views()].find((view) => view.model.type === "Figure");
  },
};
