import { make, setHintedText, setText } from "./dom.js";
import { Plot } from "./plot.js";
import { cornersOf, lineThrough } from "./support.js";

const LONGEST_LEVEL_LABEL = 4; // characters; longer ones on the y axis would crowd out the picture
const LEAST_SIDE = 60;
const LEAST_MARK = 1.5; // pixels

/** The longest that a tick's label can be between `low` and `high`, in characters. */
function labelLength(low, high) {
  const decimals = Math.max(0, Math.ceil(-Math.log10((high - low) / 5)));
  return Math.min(
    12,
    Math.max(low.toFixed(Math.min(decimals, 12)).length, high.toFixed(Math.min(decimals, 12)).length),
  );
}

/** The outline of a pattern card's window, and then its holes. */
export const ringsOf = ({ window, rings }) => (rings.length || !window ? rings : [cornersOf(window)]);

/** Points in a window anywhere in the plane, at one scale for x and y. It neither pans nor zooms. */
class PatternPlot extends Plot {
  card = null;
  style = null;

  show(card, style) {
    [this.card, this.style] = [card, style];
    this.setRanges(card.box.slice(0, 2), card.box.slice(2));
    this.setData("support", lineThrough(ringsOf(card), true));
    this.setData("rim", lineThrough(ringsOf(card)));
    this.restyle();
  }

  restyle() {
    super.restyle();
    if (!this.em || !this.card) return;
    const { box, x, y, marker } = this.card;
    const [width, height] = [box[1] - box[0], box[3] - box[2]];
    const [across, up] = [labelLength(box[0], box[1]), labelLength(box[2], box[3])];
    const upright = up > LONGEST_LEVEL_LABEL;
    const [left, bottom, rest] = [upright ? 1.7 : 0.9 + 0.5 * up, 1.6, 0.5].map((ems) => Math.round(ems * this.em));
    const room = [this.host.clientWidth - left - rest, this.host.clientHeight - bottom - rest];
    const scale = Math.max(Math.min(room[0] / width, room[1] / height), LEAST_SIDE / Math.max(width, height));
    const [frameWidth, frameHeight] = [Math.round(scale * width), Math.round(scale * height)];
    this.figure.setv({
      frame_width: frameWidth,
      frame_height: frameHeight,
      min_border_left: left,
      min_border_bottom: bottom,
      min_border_top: rest,
      min_border_right: rest,
    });
    const ticks = [frameWidth / ((2 + 0.7 * across) * this.em), frameHeight / ((upright ? 2 + 0.7 * up : 3) * this.em)];
    this.axes[1].major_label_orientation = upright ? "vertical" : "horizontal";
    ticks.forEach(
      (most, axis) => (this.axes[axis].ticker.desired_num_ticks = Math.max(1, Math.min(5, Math.round(most)))),
    );
    this.layers.support.glyph.fill_color = getComputedStyle(this.host).getPropertyValue("--panel").trim();
    this.layers.rim.glyph.line_width = { value: 1 };
    this.layers.marks.glyph.line_width = { value: 0 };
    const each = (value) => x.map(() => value);
    const { shape, fill } = this.style;
    const size = Math.max(LEAST_MARK, marker * Math.max(frameWidth, frameHeight));
    this.setData("marks", { x, y, shape: each(shape), size: each(size), fill: each(fill), edge: each(fill) });
  }
}

/** A pattern from cards.py. `picture` holds the plot and has its size, for whatever is laid over it. */
export class PatternCard {
  title = make("h3");
  area = make("div", "pattern");
  note = make("p", "note");

  constructor(host, blueprint) {
    this.blueprint = blueprint;
    this.picture = this.area.appendChild(make("div"));
    this.canvas = this.picture.appendChild(make("div"));
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", "Points");
    host.replaceChildren(this.title, this.area, this.note);
    this.plot = new PatternPlot(this.area);
    this.ready = this.plot.embed(blueprint.plots.plane, this.canvas).then(({ figure }) => {
      for (const tool of figure.toolbar.tools) tool.active = false;
      this.plot.yieldToTouch();
    });
  }

  async show(card) {
    await this.ready;
    const [x0, x1, y0, y1] = card.box;
    setText(this.title, card.title);
    setHintedText(this.note, card.note, !this.blueprint.recorded && card.hint);
    this.title.title = card.title;
    this.picture.dataset.empty = card.empty ?? "";
    this.area.style.setProperty("--shape", String((y1 - y0) / (x1 - x0)));
    this.canvas.setAttribute("aria-label", `${card.title}: ${card.empty || `${card.x.length} points`}`);
    this.plot.show(card, this.blueprint.marks[card.mark]);
  }

  async remove() {
    await this.ready;
    this.plot.remove();
  }
}
