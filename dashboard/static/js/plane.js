import { ColourBar, shade } from "./colourbar.js";
import { make, rounded } from "./dom.js";
import { blankImage } from "../hosts/internals.js";
import { Plot } from "./plot.js";
import { circleOf, cornersOf, halfOf, holds, lineThrough, placeIn, ringsOf, stretchesAt } from "../stepper/support.js";
import { rangesOf, zoomOf } from "../stepper/zoom.js";

const CLICK_SLACK = 4; // pixels that a pointer may move and still click
const DOUBLE_CLICK_MS = 300;
const PAST_RIM_ALPHA = 150;
const NO_MARKS = { x: [], y: [], names: [] };
const LONGEST_LEVEL_LABEL = 4; // characters; longer ones on a map's y axis would crowd out the picture
const LEAST_MAP_MARK = 1.5; // pixels

/** The longest that a tick's label can be between `low` and `high`, in characters. */
function labelLength(low, high) {
  const decimals = Math.min(Math.max(0, Math.ceil(-Math.log10((high - low) / 5))), 12);
  return Math.min(12, Math.max(low.toFixed(decimals).length, high.toFixed(decimals).length));
}

/**
 * A picture: heatmap, outline and points. Emits "click" and "hover" with a place, "zoom" when the part in view
 * changes, and "zoomed" with the new zoom if the viewer changed it. Emits "unclick" if the last click turns out to have
 * begun a slow double click. A map, of measured points, may be any rectangle; it neither zooms nor emits any of these.
 */
export class Plane extends Plot {
  marks = NO_MARKS;
  heat = null;
  zoom = null;
  #click = null;

  /** `bar` is where the colour bar goes, "beside" or "below". A picture without one has no density. */
  static async create(host, blueprint, { bar, axes = true, isMap = false }) {
    const plane = new Plane(host);
    [plane.hasAxes, plane.isMap] = [axes, isMap];
    const [picture, canvas] = [make("div", `picture ${bar ?? ""}`), make("div")];
    plane.blueprint = blueprint;
    plane.colours = Uint32Array.from([...blueprint.palette, blueprint.negative], (hex) => {
      const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
      return 0xff000000 | (blue << 16) | (green << 8) | red;
    });
    plane.bar = bar && new ColourBar(blueprint.palette);
    plane.barBelow = bar === "below";
    plane.readout = Object.assign(make("div", "readout"), { hidden: true });
    plane.unzoom = Object.assign(make("button", "unzoom", "Reset zoom"), { hidden: true });
    [plane.picture, plane.canvas] = [picture, canvas];
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", "Picture");
    picture.append(canvas, plane.readout, plane.unzoom, ...(bar ? [plane.bar.element] : []));
    host.replaceChildren(picture);
    await plane.embed(blueprint.plots.plane, canvas);
    if (isMap || matchMedia("(pointer: coarse)").matches) {
      for (const tool of plane.figure.toolbar.tools) tool.active = false;
      plane.yieldToTouch();
    }
    if (!isMap) plane.#listen();
    return plane;
  }

  setGeometry(geometry, description) {
    const { box, circle, former } = geometry;
    const resized = String(this.geometry?.box) !== String(box);
    this.geometry = geometry;
    this.canvas.setAttribute("aria-label", description);
    if (resized) {
      this.setRanges(...rangesOf(this.zoom, box));
      this.restyle(); // longer tick labels need more room
    }
    const rings = ringsOf(geometry);
    this.setData("support", lineThrough(rings.length || this.isMap ? rings : [cornersOf(box)], true));
    this.setData("rim", lineThrough([...rings, ...circleOf(former)]));
    this.setData("circle", lineThrough(circleOf(circle)));
  }

  zoomTo(zoom) {
    if (zoom === this.zoom) return;
    this.zoom = zoom;
    if (this.geometry) this.setRanges(...rangesOf(zoom, this.geometry.box));
  }

  resetZoom() {
    this.zoomTo(null);
    this.emit("zoomed", null);
  }

  /** Pass on a click that waits, since something else than a second click has followed it. */
  passClickOn() {
    const waiting = this.#click;
    this.#click = null;
    if (waiting) this.emit("click", waiting);
  }

  /** Colour `frame` × `factor` on a scale from 0 to `top`. With no frame the support shows as density 0. */
  setHeat(frame, { factor = 1, top = frame?.peak, symbol, square = this.geometry.box, pastRim = false } = {}) {
    const same = frame && this.heat?.whole === frame && this.heat.factor === factor && this.heat.top === top;
    if (same && String(this.heat.square) === String(square)) return;
    this.heat = frame && { whole: frame, factor, top, symbol, square, pastRim };
    this.layers.heat.visible = Boolean(frame);
    if (frame) this.#paint(frame, null);
    else this.#read();
    this.emit("heat");
  }

  /** Grey, so that hidden colours cannot be taken for density 0. */
  setVeil(veiled) {
    if (veiled === Boolean(this.veiled)) return;
    this.veiled = veiled;
    this.layers.support.glyph.fill_color = veiled ? this.blueprint.veil : this.blueprint.palette[0];
  }

  /** Show a finer `frame` of the `box` [left, right, bottom, top], in the same colours. With null, the whole again. */
  sharpen(frame, box = null) {
    if (this.heat && (frame || this.heat.frame !== this.heat.whole)) this.#paint(frame ?? this.heat.whole, box);
  }

  #paint(frame, box) {
    const { side, levels } = this.blueprint;
    const [{ stretch }, { square, pastRim }] = [this.geometry, this.heat];
    const [left, right, bottom, top] = box ?? square;
    Object.assign(this.heat, { frame, box: [left, right, bottom, top] });
    const gain = (this.heat.factor * frame.peak) / (levels * this.heat.top);
    const table = Uint32Array.from(
      { length: levels + 2 }, // a level past the top stands for a negative value
      (_, level) => this.colours[level > levels ? 256 : Math.min(255, (256 * shade(level * gain, stretch)) | 0)],
    );
    const pixels = blankImage(side);
    // The part of a ring beyond the rim shows faintly, and fades out with its mass.
    const faint = (level) => (table[level] & 0xffffff) | (Math.round((PAST_RIM_ALPHA * level) / levels) << 24);
    if (pastRim) frame.levels.forEach((level, at) => (pixels[at] = faint(level)));
    const column = (x) => (side * (x - left)) / (right - left) - 0.5;
    for (let row = 0; row < side; row++) {
      // Pixels whose centres lie outside the outline stay clear.
      for (const [from, to] of stretchesAt(this.geometry, bottom + ((row + 0.5) * (top - bottom)) / side)) {
        const [first, last] = [Math.max(0, Math.ceil(column(from))), Math.min(side - 1, Math.floor(column(to)))];
        for (let at = row * side + first; at <= row * side + last; at++)
          pixels[at] = table[Math.min(frame.levels[at], levels + 1)];
      }
    }
    this.setData("heat", { image: [pixels], x: [left], y: [bottom], dw: [right - left], dh: [top - bottom] });
    this.#read();
  }

  /** Draw a disc of radius `reach` about each point, and colour the part of the support that they leave. */
  setCovered({ x, y, reach }) {
    if (!reach && !this.reach) return;
    this.reach = reach;
    const discs = reach ? x.map((across, at) => lineThrough(circleOf(reach, across, y[at]))) : [];
    this.setData("covered", { xs: discs.map((disc) => [[disc.x]]), ys: discs.map((disc) => [[disc.y]]) });
    this.restyle();
  }

  /** `names` are keys of look.MARKS. */
  setMarks(marks) {
    this.marks = marks;
    const size = this.markSize();
    const styles = marks.names.map((name) => this.blueprint.marks[name]);
    this.setData("marks", {
      x: marks.x,
      y: marks.y,
      shape: styles.map((style) => style.shape),
      size: styles.map((style) => Math.max(style.size * size, (style.least ?? 0) * this.side * this.markScale)),
      fill: styles.map((style) => style.fill),
      edge: styles.map((style) => (this.bar ? style.edge : style.fill)),
    });
    this.layers.marks.glyph.line_width = { value: this.isMap ? 0 : this.blueprint.edgeShare * size };
  }

  /** Each label stands on the side of its place that faces the middle, so that the frame never cuts it. */
  setLabels(labels) {
    const { x, y, text } = (this.labels = labels);
    const gap = this.markSize() + this.em;
    const box = this.geometry?.box ?? [-1, 1, -1, 1];
    this.setData("labels", {
      x,
      y,
      text,
      lift: y.map((height) => Math.sign(height - placeIn(box).y) * gap),
      shift: x.map((across) => (gap * (placeIn(box).x - across)) / halfOf(box)),
    });
  }

  /** The width of a screen pixel in the picture's own units. */
  pixel() {
    return (this.figure.x_range.end - this.figure.x_range.start) / this.side;
  }

  /** A place with no more digits than a pixel has, for a short link. */
  rounded({ x, y }) {
    const decimals = Math.min(20, Math.max(0, Math.ceil(-Math.log10(this.pixel() / 2))));
    return { x: Number(x.toFixed(decimals)), y: Number(y.toFixed(decimals)) };
  }

  markSize() {
    const size = (this.geometry?.marker ?? 0) * this.side;
    return this.isMap ? Math.max(LEAST_MAP_MARK, size) : size * this.markScale;
  }

  /** The margins at the left, at the bottom and elsewhere, in ems, and how many ticks fit an axis of each length. */
  #axesFor(box) {
    if (this.isMap) {
      const [across, up] = [labelLength(box[0], box[1]), labelLength(box[2], box[3])];
      const upright = up > LONGEST_LEVEL_LABEL;
      const gaps = [2 + 0.7 * across, upright ? 2 + 0.7 * up : 3];
      const ticks = (length, axis) => Math.max(1, Math.min(5, Math.round(length / gaps[axis])));
      return { margins: [upright ? 1.7 : 0.9 + 0.5 * up, 1.6, 0.5], upright, ticks };
    }
    const [fine, far] = [halfOf(box), Math.max(...box.map(Math.abs))].map(Math.log10);
    const extraDigits = Math.max(0, Math.ceil(-fine)) + Math.max(0, Math.floor(far) - 1);
    const margins = this.hasAxes ? [2.7 + 0.5 * extraDigits, 1.7, 0.6] : [0.1, 0.1, 0.1];
    return { margins, upright: false, ticks: (length) => (length < 16 ? 3 : 6) };
  }

  restyle() {
    super.restyle();
    const { clientWidth, clientHeight } = this.host;
    if (!this.em) return;
    const box = this.geometry?.box ?? [-1, 1, -1, 1];
    const { margins, upright, ticks } = this.#axesFor(box);
    const [left, bottom, rest] = margins.map((ems) => Math.round(ems * this.em));
    const style = getComputedStyle(this.host);
    this.markScale = Number(style.getPropertyValue("--mark-scale")) || 1;
    const bar = this.bar?.element;
    const [across, down] = !bar ? [0, 0] : this.barBelow ? [0, bar.offsetHeight] : [bar.offsetWidth, 0];
    const room = [clientWidth - left - rest - across, clientHeight - bottom - rest - down];
    // One scale for both sides keeps a disc a true circle at any size.
    const spans = [box[1] - box[0], box[3] - box[2]];
    const shares = spans.map((span) => span / Math.max(...spans));
    this.side = Math.round(Math.max(this.isMap ? 60 : 80, Math.min(room[0] / shares[0], room[1] / shares[1])));
    const lengths = shares.map((share) => Math.round(share * this.side));
    this.figure.setv({
      frame_width: lengths[0],
      frame_height: lengths[1],
      min_border_left: left,
      min_border_bottom: bottom,
      min_border_top: rest,
      min_border_right: rest,
    });
    this.axes.forEach((axis, index) => {
      axis.visible = this.hasAxes;
      axis.ticker.desired_num_ticks = ticks(lengths[index] / this.em, index);
    });
    this.axes[1].major_label_orientation = upright ? "vertical" : "horizontal";
    if (bar) bar.style.margin = this.barBelow ? `0 ${rest}px 0 ${left}px` : `${rest}px 0 ${bottom}px`;
    if (!bar) {
      const [ground, covered] = ["--panel", "--lit"].map((name) => style.getPropertyValue(name).trim());
      this.layers.support.glyph.fill_color = this.reach ? this.blueprint.uncovered : ground;
      this.layers.covered.glyph.fill_color = { value: covered };
      this.layers.circle.glyph.line_color = { value: this.blueprint.rim.colour };
    }
    for (const name of ["rim", "circle"]) {
      const value = this.isMap ? 1 : Math.max(1.5, this.blueprint[name].width * this.side);
      this.layers[name].glyph.line_width = { value };
    }
    this.layers.slice.glyph.line_width = { value: Math.max(2, this.blueprint.circle.width * this.side) };
    this.layers.labels.glyph.text_font_size = { value: `${this.em}px` };
    this.setMarks(this.marks);
    if (this.labels) this.setLabels(this.labels);
  }

  #listen() {
    const { x_range: across, y_range: up } = this.figure;
    const zoomed = () => {
      if (!this.geometry) return; // the wheel was turned over a picture that is still empty
      const { box } = this.geometry;
      const ranges = [across, up].map(({ start, end }) => [start, end]);
      const zoom = zoomOf(ranges, box);
      if (zoom !== zoomOf(rangesOf(this.zoom, box), box)) {
        this.zoomTo(zoom); // just what its link will show
        this.emit("zoomed", zoom);
      }
      this.unzoom.hidden = !zoom;
      this.emit("zoom");
    };
    // Both ranges change in one gesture; report them once both have.
    for (const range of [across, up]) range.change.connect(() => queueMicrotask(zoomed));
    this.unzoom.onclick = () => this.resetZoom();

    const listen = (name, listener) => this.canvas.addEventListener(name, listener, true);
    listen("pointerdown", (event) => (this.pressed = event));
    listen("click", (event) => {
      const { pressed } = this;
      const moved = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY);
      const place = this.locate(event);
      if (!place || !(moved < CLICK_SLACK)) return;
      // A double click only zooms out, so a single one waits to see whether another follows.
      if (event.detail > 1) {
        if (event.detail === 2 && !this.#click) this.emit("unclick");
        this.#click = null;
        return this.resetZoom();
      }
      this.passClickOn();
      this.#click = place;
      setTimeout(() => this.#click === place && this.passClickOn(), DOUBLE_CLICK_MS);
    });
    listen("pointermove", (event) => {
      this.pointer = event;
      this.#read();
      if (event.pointerType === "mouse") this.emit("hover", this.locate(event));
    });
    this.canvas.addEventListener("pointerleave", (event) => {
      this.pointer = null;
      this.#read();
      if (event.pointerType === "mouse") this.emit("hover", null);
    });
  }

  /** Show the value of the pixel under the pointer. */
  #read() {
    const place = this.pointer && this.heat && this.locate(this.pointer);
    const { box: [x0, x1, y0, y1] = [], outline } = this.geometry ?? {};
    this.readout.hidden = !place || !(x0 <= place.x && place.x <= x1 && y0 <= place.y && place.y < y1);
    if (this.readout.hidden) return;
    const extent = (x1 - x0) / 2;
    const { side, levels } = this.blueprint;
    const {
      frame,
      factor,
      symbol,
      box: [west, east, south, north],
    } = this.heat;
    const cell = (value, low, high) =>
      Math.max(0, Math.min(Math.floor((side * (value - low)) / (high - low)), side - 1));
    const [column, row] = [cell(place.x, west, east), cell(place.y, south, north)];
    const [x, y] = [west + ((column + 0.5) * (east - west)) / side, south + ((row + 0.5) * (north - south)) / side];
    const along = (value) => rounded(value, extent, 3 + Math.round(Math.log10((2 * extent) / (east - west))));
    const peak = factor * frame.peak;
    const level = frame.levels[row * side + column];
    const value = level > levels ? "< 0" : `= ${rounded((level / levels) * peak, 2 * peak)}`;
    const reading = holds(this.geometry, { x, y })
      ? [symbol[0], make("sub", "", symbol[1]), `${symbol[2]} ${value}`]
      : [`outside the ${outline.radius ? "disc" : "window"}`];
    this.readout.replaceChildren(...reading, make("small", "", `x = ${along(x)}, y = ${along(y)}`));
    const box = this.canvas.getBoundingClientRect();
    const left = this.pointer.clientX - box.left;
    this.readout.classList.toggle("flipped", left > box.width / 2);
    Object.assign(this.readout.style, { left: `${left}px`, top: `${this.pointer.clientY - box.top}px` });
  }
}
