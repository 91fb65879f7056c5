// All that the page shows, as plain data, so that two tabs can be compared.
window.showing = {
  visible: (element) => element.checkVisibility({ visibilityProperty: true }),

  digest: (numbers) => numbers.reduce((sum, one) => (31 * sum + one) % 1_000_000_007, 0),

  /** Nine digits, since sums over samples depend on the size of the batches in their last ones. */
  short: (value) => (typeof value === "number" ? value.toPrecision(9) : value),

  plot(plot) {
    const { x_range: across, y_range: up } = plot.figure;
    const layers = Object.keys(plot.layers).filter((name) => plot.layers[name].visible);
    const columns = (name) =>
      Object.entries(probes.columns(plot, name)).map(([key, column]) => [
        key,
        column.map(key === "image" ? this.digest : this.short).join(),
      ]);
    return {
      ranges: [across.start, across.end, up.start, up.end].map(this.short).join(),
      veiled: Boolean(plot.veiled),
      ...Object.fromEntries(layers.flatMap((name) => columns(name).map(([key, text]) => [`${name}.${key}`, text]))),
    };
  },

  /** Null while the page still waits for Python. */
  page(app) {
    const all = (selector) => [...app.querySelectorAll(selector)].filter(this.visible);
    const { content, settings } = app.session;
    if (!content || content.tally?.running || all(".stale, .busy, .outdated, .foreign").length) return null;
    if (settings.view === "data" && app.querySelector(".gallery").dataset.stage !== "done") return null;
    const words = all(".tour, .stage, .aside, .gallery").map((part) => part.innerText);
    return {
      words: words.join("\n").replace(/[\d.]+ m?s$/gm, "the time taken"),
      look: [app.dataset.theme, app.matches(".presenting"), all(".asking, .picked").map((one) => one.className)],
      sliders: all("main [type=range]").map((slider) => slider.value),
      images: all(".cells, .cells img, .strip").map((one) => one.src ?? one.style.backgroundImage),
      ...Object.fromEntries(all(".plane, .chart, .pattern").map((host, at) => [at, host.plot && this.plot(host.plot)])),
    };
  },

  /** The x and y of all that is plotted on each card in sight, by the card's number. */
  cards(app) {
    const gallery = [...app.querySelectorAll(".gallery")].find(this.visible);
    const found = {};
    gallery.querySelectorAll(".card:not([hidden])").forEach((card, index) => {
      const plot = card.querySelector(".plane, .chart, .pattern")?.plot;
      if (!plot || !this.visible(card)) return;
      const layers = plot.layers.marks ? ["marks"] : Object.keys(plot.layers);
      found[index + 1] = layers
        .map((name) => probes.columns(plot, name))
        .flatMap(({ x, y, left, right, top }) =>
          top ? top.map((y, at) => [(left[at] + right[at]) / 2, y]) : x.map((x, at) => [x, y[at]]),
        )
        .filter((pair) => pair.every(Number.isFinite));
    });
    return found;
  },
};
