import { Emitter, make } from "../js/dom.js";
import { pixelAt } from "../hosts/internals.js";
import { aroundCircle, ARROWS, byAxis, circleIn, clamp, CLICK_SLACK, KEY_STRIDE, KEYS_REST_MS, placed } from "./shapes.js";

const GRIPS = ["n", "e", "s", "w", "nw", "ne", "se", "sw"];
const LEAST_SIDE = 1 / 40;
const SMALL_PIXELS = 45; // then the grips stand outside, and leave the middle to be moved by

/**
 * A rectangle or a circle over a map. Its grips resize it, a part can be moved, and a drag from anywhere
 * else draws a new one. Emits "moving" all the while and "moved" at the end, with its `shape` and its `sides`.
 */
export class WindowHandle extends Emitter {
  #plot;
  #area = make("div", "window-area");
  #frame = make("div", "window");
  #hole = make("div");
  #shape = "rectangle";
  #sides = null;
  #whole = null;
  #drag = null;
  #resting = 0;

  constructor(plot, label) {
    super();
    this.#plot = plot;
    for (const grip of GRIPS) this.#frame.appendChild(make("div", grip.length > 1 ? "corner" : "")).dataset.grip = grip;
    Object.assign(this.#frame, { tabIndex: 0, title: label });
    this.#frame.setAttribute("role", "application");
    this.#frame.setAttribute("aria-label", label);
    this.#area.appendChild(make("div", "veil")).append(this.#hole);
    plot.picture.appendChild(this.#area).append(this.#frame);
    plot.on("painted", () => this.#place());
    this.#area.onpointerdown = (event) => this.#press(event);
    this.#area.onpointermove = (event) => this.#follow(event);
    this.#area.onpointerup = (event) => this.#release(event, true);
    this.#area.onpointercancel = (event) => this.#release(event, false);
    this.#frame.onkeydown = (event) => this.#nudge(event);
  }

  /** Whether the viewer is in the middle of changing it. */
  get held() {
    return Boolean(this.#drag || this.#resting);
  }

  /** An outline is not its to show. */
  show({ shape, sides, whole }) {
    this.#whole = whole;
    if (!this.held) [this.#shape, this.#sides] = [shape, sides];
    this.#place();
  }

  get #isRound() {
    return this.#shape === "circle";
  }

  #tell(name) {
    this.emit(name, { shape: this.#shape, sides: this.#sides });
  }

  get #box() {
    return this.#plot.geometry.box;
  }

  /** Whether it leaves room to be moved among the points. */
  get #isPart() {
    if (!this.#sides || !this.#whole) return false;
    const wholes = byAxis(this.#whole);
    return byAxis(this.#sides).some(([low, high], axis) => high - low < 0.9 * (wholes[axis][1] - wholes[axis][0]));
  }

  #place() {
    const corners = ([x0, x1, y0, y1]) => [...pixelAt(this.#plot.view, x0, y1), ...pixelAt(this.#plot.view, x1, y0)];
    const lay = ({ style }, pixels, [across, down] = [0, 0]) => {
      const [left, top, right, bottom] = pixels;
      style.cssText = `left: ${left - across}px; top: ${top - down}px; width: ${right - left}px; height: ${bottom - top}px`;
    };
    const area = corners(this.#box);
    lay(this.#area, area);
    this.#area.dataset.shape = this.#shape;
    this.#frame.classList.toggle("part", this.#isPart);
    for (const element of [this.#frame, this.#hole]) {
      element.hidden = !this.#sides;
      if (this.#sides) lay(element, corners(this.#sides), [area[0], area[1]]);
    }
    this.#frame.classList.toggle("small", Math.min(this.#frame.offsetWidth, this.#frame.offsetHeight) < SMALL_PIXELS);
  }

  #at(event) {
    const { x, y } = this.#plot.locate(event, true);
    return [x, y];
  }

  #press(event) {
    if (event.button || !event.isPrimary) return;
    const moves = event.target === this.#frame && (this.#isPart || this.#isRound);
    const grip = event.target.dataset.grip ?? (moves ? "move" : "new");
    this.#drag = { grip, pressed: event, from: this.#at(event), before: this.#sides, begun: false };
    this.#area.setPointerCapture(event.pointerId);
  }

  #follow(event) {
    if (event.pointerId !== this.#drag?.pressed.pointerId) return;
    const { grip, pressed, from, before } = this.#drag;
    this.#drag.begun ||= Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > CLICK_SLACK;
    if (!this.#drag.begun) return;
    const to = this.#at(event);
    const shift = to.map((value, axis) => value - from[axis]);
    if (grip === "new") this.#change(this.#drawn(from, to));
    else this.#change(grip === "move" ? this.#moved(before, shift) : this.#resized(before, grip, shift));
  }

  #release(event, completed) {
    if (event.pointerId !== this.#drag?.pressed.pointerId) return;
    const { begun, before } = this.#drag;
    this.#drag = null;
    if (!begun) return;
    if (completed && byAxis(this.#sides).every(([low, high]) => low < high)) return this.#tell("moved");
    this.#change(before);
  }

  #nudge(event) {
    if (!ARROWS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    const shift = byAxis(this.#box).map(([low, high], axis) => ARROWS[event.key][axis] * KEY_STRIDE * (high - low));
    const sides = event.shiftKey ? this.#resized(this.#sides, "ne", shift) : this.#moved(this.#sides, shift);
    if (String(sides) === String(this.#sides)) return;
    this.#change(sides);
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#resting = 0;
      this.#tell("moved");
    }, KEYS_REST_MS);
  }

  /** A moved or new window stays where points were looked for: empty land would spoil the fit. */
  #limits(axis) {
    return byAxis(this.#whole ?? this.#box)[axis];
  }

  #tidied(value, axis) {
    return placed(value, this.#box, axis);
  }

  /** The sides of a circle that is large enough to see, and whose centre is on the picture. */
  #circle(centre, radius) {
    const [across, up] = byAxis(this.#box).map(([low, high]) => high - low);
    const [x, y] = centre.map((value, axis) => clamp(value, this.#box[2 * axis], this.#box[2 * axis + 1]));
    return aroundCircle([x, y, clamp(radius, (LEAST_SIDE * Math.min(across, up)) / 2, Math.hypot(across, up))]);
  }

  #drawn(from, to) {
    if (this.#isRound) {
      const radius = this.#tidied(Math.hypot(to[0] - from[0], to[1] - from[1]), 0);
      return this.#circle(from.map((value, axis) => this.#tidied(value, axis)), radius);
    }
    return [0, 1].flatMap((axis) => {
      const [least, most] = this.#limits(axis);
      return [from[axis], to[axis]].map((end) => clamp(this.#tidied(end, axis), least, most)).sort((a, b) => a - b);
    });
  }

  #moved(sides, shift) {
    if (this.#isRound) {
      const circle = circleIn(sides);
      return this.#circle(shift.map((by, axis) => this.#tidied(circle[axis] + by, axis)), circle[2]);
    }
    return byAxis(sides).flatMap(([low, high], axis) => {
      const [least, most] = this.#limits(axis);
      const by = clamp(shift[axis], Math.min(least - low, 0), Math.max(most - high, 0));
      return by ? [this.#tidied(low + by, axis), this.#tidied(high + by, axis)] : [low, high];
    });
  }

  #resized(sides, grip, shift) {
    if (this.#isRound) {
      const [x, y, radius] = circleIn(sides);
      const outward = (axis) => shift[axis] * (Number(grip.includes("en"[axis])) - Number(grip.includes("ws"[axis])));
      return this.#circle([x, y], this.#tidied(radius + outward(0) + outward(1), 0));
    }
    return byAxis(sides).flatMap(([low, high], axis) => {
      const [least, most] = byAxis(this.#box)[axis];
      const gap = Math.min(LEAST_SIDE * (most - least), high - low);
      if (!shift[axis]) return [low, high];
      if (grip.includes("ws"[axis])) return [this.#tidied(clamp(low + shift[axis], least, high - gap), axis), high];
      if (grip.includes("en"[axis])) return [low, this.#tidied(clamp(high + shift[axis], low + gap, most), axis)];
      return [low, high];
    });
  }

  #change(sides) {
    this.#sides = sides;
    this.#place();
    this.#tell("moving");
  }
}
