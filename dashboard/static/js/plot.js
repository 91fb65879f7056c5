import { Emitter } from "./dom.js";
import { forgetDocument, onPainted, paintNow, placeAt, setTouchAction } from "../hosts/internals.js";

const livePlots = new Set();

/** Give every plot the colours and the type size that CSS now gives its surroundings. */
export function restylePlots() {
  for (const plot of livePlots) plot.restyle();
}

/** Printing waits for no animation frame. */
export function paintPlots() {
  for (const plot of livePlots) paintNow(plot.view);
}

/** One of the plots from plots.py, in a Bokeh document of its own: nothing set here travels to the server. */
export class Plot extends Emitter {
  constructor(host) {
    super();
    this.host = host;
  }

  async embed(item, target) {
    const views = await Bokeh.embed.embed_item(item, target);
    this.view = views.roots[0];
    this.figure = this.view.model;
    this.layers = Object.fromEntries(this.figure.renderers.map((renderer) => [renderer.name, renderer]));
    this.axes = [...this.figure.below, ...this.figure.left];
    onPainted(this.view, () => this.emit("painted"));
    this.host.plot = this;
    this.observer = new ResizeObserver(() => this.restyle());
    this.observer.observe(this.host);
    livePlots.add(this);
    this.restyle();
    return this;
  }

  remove() {
    this.emit("removed");
    livePlots.delete(this);
    this.observer.disconnect();
    this.view.remove();
    forgetDocument(this.figure.document);
  }

  setData(name, columns) {
    this.layers[name].data_source.data = columns;
  }

  setRanges([left, right], [bottom, top]) {
    this.figure.x_range.setv({ start: left, end: right, reset_start: left, reset_end: right });
    this.figure.y_range.setv({ start: bottom, end: top, reset_start: bottom, reset_end: top });
  }

  /** Where a pointer event is in the plot's own coordinates, or null outside the frame. */
  locate(event, anywhere = false) {
    const box = this.view.el.getBoundingClientRect();
    return placeAt(this.view, event.clientX - box.left, event.clientY - box.top, anywhere);
  }

  /** Let a finger scroll the page past the plot. */
  yieldToTouch() {
    setTouchAction(this.view, "pan-y pinch-zoom");
  }

  restyle() {
    const style = getComputedStyle(this.host);
    const [text, line] = ["--muted", "--line"].map((name) => style.getPropertyValue(name).trim());
    if (!text) return; // not in the document
    this.em = parseFloat(style.fontSize);
    const font = { size: `${Math.round(0.87 * this.em)}px`, family: style.fontFamily };
    for (const axis of this.axes) {
      axis.setv({
        axis_line_color: line,
        major_tick_line_color: line,
        major_tick_in: 0,
        major_tick_out: 4,
        minor_tick_line_color: null,
        major_label_text_color: text,
        major_label_text_font: font.family,
        major_label_text_font_size: font.size,
        axis_label_text_color: text,
        axis_label_text_font: font.family,
        axis_label_text_font_size: font.size,
        axis_label_text_font_style: "normal",
        axis_label_standoff: 3,
      });
    }
    for (const grid of this.figure.center) grid.setv({ grid_line_color: line, grid_line_alpha: this.gridAlpha ?? 0 });
  }
}
