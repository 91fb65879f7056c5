import { make, setText } from "./dom.js";
import { Plot } from "./plot.js";

function columnsFor(kind, { x, y }, barWidth) {
  const heights = y.map((value) => value ?? NaN);
  if (kind !== "bars") return { x, y: heights };
  const edge = (sign) => x.map((centre) => centre + (sign * barWidth) / 2);
  return { left: edge(-1), right: edge(1), top: heights, bottom: x.map(() => 0) };
}

function powersOfTen([low, high]) {
  const [first, last] = [Math.ceil(Math.log10(low)), Math.floor(Math.log10(high))];
  const stride = Math.ceil((last - first + 1) / 5);
  return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, index) => 10 ** (last - index * stride));
}

/** Dots grow with the text, so that the back of a room sees them. */
class ChartPlot extends Plot {
  restyle() {
    super.restyle();
    for (const role of this.dots) this.layers[role].glyph.size = Math.max(6, 0.42 * (this.em ?? 0));
  }
}

/** A chart from cards.py. Its title, legend and note are HTML, so that they wrap and can be read aloud. */
export class ChartCard {
  constructor(host, blueprint, type) {
    this.blueprint = blueprint;
    [this.title, this.legend, this.area, this.note] = [
      make("h3"),
      make("p", "legend"),
      make("div", "chart"),
      make("p", "note"),
    ];
    const canvas = this.area.appendChild(make("div"));
    this.area.setAttribute("role", "img");
    this.area.setAttribute("aria-label", "Chart");
    host.replaceChildren(this.title, this.legend, this.area, this.note);
    const dots = Object.keys(blueprint.series).filter((role) => blueprint.series[role].kind === "dots");
    this.plot = Object.assign(new ChartPlot(this.area), { gridAlpha: 0.35, dots });
    this.ready = this.plot.embed(blueprint.plots[type], canvas).then(() => this.plot.yieldToTouch());
  }

  async show(card) {
    await this.ready;
    const { plot } = this;
    setText(this.title, card.title);
    setText(this.note, card.note);
    this.area.dataset.empty = card.empty ?? "";
    this.area.setAttribute("aria-label", `Chart of ${card.y.label} against ${card.x.label}`);
    plot.setRanges(card.x.range, card.y.range);
    [plot.axes[0].axis_label, plot.axes[1].axis_label] = [card.x.label, card.y.label];
    if (card.type === "logChart") plot.axes[1].ticker.ticks = powersOfTen(card.y.range);
    plot.axes[0].ticker.desired_num_ticks = card.x.range[1] < 0.1 ? 2 : 5; // small numbers have long labels
    const keys = [];
    for (const [role, style] of Object.entries(this.blueprint.series)) {
      const series = card.series[role] ?? { x: [], y: [] };
      plot.setData(role, columnsFor(style.kind, series, this.blueprint.barWidth));
      if (!series.label || !series.x.length) continue;
      const key = make("span", `key ${style.kind}`, series.label);
      key.style.cssText = `--colour: ${style.colour}; --dash: ${style.dash ?? "solid"}; --alpha: ${style.alpha ?? 1}`;
      keys.unshift(key);
    }
    this.legend.replaceChildren(...keys);
  }

  async remove() {
    await this.ready;
    this.plot.remove();
  }
}
