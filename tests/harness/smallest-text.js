// The size in pixels of the smallest text in sight, and that text. The ticks of plots count too.
(app) => {
  const found = [];
  const texts = document.createTreeWalker(app, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { parentElement: element, data } = texts.currentNode;
    if (!data.trim() || !element.checkVisibility({ visibilityProperty: true, opacityProperty: true })) continue;
    const scale = element instanceof SVGGraphicsElement ? element.getScreenCTM().a : 1;
    found.push([scale * parseFloat(getComputedStyle(element).fontSize), data]);
  }
  for (const host of app.querySelectorAll(".plane, .chart, .pattern")) {
    if (host.plot && host.checkVisibility())
      found.push([parseFloat(host.plot.axes[0].major_label_text_font_size), "the ticks of a plot"]);
  }
  return found.sort(([a], [b]) => a - b)[0];
};
