import { Emitter, make } from "../js/dom.js";
import { pixelAt } from "../hosts/internals.js";
import { ARROWS, byAxis, clamp, CLICK_SLACK, KEY_STRIDE, KEYS_REST_MS, placed } from "./shapes.js";

const LEAST_CORNERS = 3;
const SNAP_PIXELS = { mouse: 9, touch: 18, pen: 12 }; // a corner this near another is taken to be on it
const DOTTED_PIXELS = 44; // a shorter edge has no room for a dot

const svg = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
const middle = (a, b) => a.map((value, axis) => (value + b[axis]) / 2);

/**
 * An outline over a map, as rings of [x, y]. Its corners can be dragged, added and removed, or a new one drawn.
 * Emits "moved" with the rings.
 */
export class OutlineHandle extends Emitter {
  #plot;
  #words;
  #area = make("div", "window-area outline-area");
  #paths = { veil: svg("path"), edge: svg("path") };
  #grips = make("div");
  #bar = make("div", "drawing-bar row");
  #finish;
  #active = false;
  #rings = []; // none, if there are too many corners to drag
  #faulty = false;
  #drawn = null; // the corners so far, while a new one is drawn
  #cursor = [0, 0];
  #current = 0; // the corner that the keys act on, counted through all the rings
  #drag = null;
  #resting = 0;

  constructor(plot, words) {
    super();
    [this.#plot, this.#words] = [plot, words];
    const drawing = svg("svg");
    for (const [name, path] of Object.entries(this.#paths)) drawing.appendChild(path).classList.add(name);
    Object.assign(this.#area, { tabIndex: 0, hidden: true });
    this.#area.setAttribute("role", "application");
    plot.picture.appendChild(this.#area).append(drawing, this.#grips);

    const button = (name, onclick) => Object.assign(make("button", "", words[name]), { onclick });
    this.#finish = button("finish", () => this.#close());
    this.#finish.className = "primary";
    const [undo, cancel] = [button("undo", () => this.#undo()), button("cancel", () => this.cancel())];
    this.#bar.append(make("span", "", words.drawing), undo, cancel, this.#finish);
    this.#bar.hidden = true;
    plot.host.after(this.#bar);
    // A click elsewhere enlarges the card, and gives the keys back to the page.
    for (const part of [this.#bar, this.#area]) {
      part.onclick = (event) => {
        if (part === this.#bar || this.#drawn) event.stopPropagation();
        if (this.#drawn) this.#area.focus({ preventScroll: true });
      };
    }

    plot.on("painted", () => this.#paint());
    this.#area.onpointerdown = (event) => this.#press(event);
    this.#area.onpointermove = (event) => this.#follow(event);
    this.#area.onpointerup = (event) => this.#release(event, true);
    this.#area.onpointercancel = (event) => this.#release(event, false);
    this.#area.onkeydown = (event) => this.#type(event);
  }

  /** What is being dragged stays, and so does an outline that was refused, for as long as `faulty`. */
  show({ shape, corners }, faulty) {
    this.#faulty = Boolean(faulty);
    if (!this.#drag && !this.#resting) {
      [this.#active, this.#rings] = [Boolean(faulty) || shape === "outline", faulty ?? corners];
    }
    this.#paint();
  }

  draw() {
    this.#cursor = byAxis(this.#box).map(([low, high]) => (low + high) / 2);
    this.#setDrawn([]);
    this.#area.scrollIntoView({ block: "nearest" });
    setTimeout(() => this.#area.focus({ preventScroll: true })); // after the click has let go of the focus
  }

  cancel() {
    if (this.#drawn) this.#setDrawn(null);
  }

  get #box() {
    return this.#plot.geometry.box;
  }

  #setDrawn(corners) {
    this.#drawn = corners;
    this.#paint();
  }

  #undo() {
    this.#setDrawn(this.#drawn.slice(0, -1));
  }

  #close() {
    if (this.#drawn.length < LEAST_CORNERS) return;
    [this.#active, this.#rings, this.#current, this.#faulty] = [true, [this.#drawn], 0, false];
    this.#setDrawn(null);
    this.emit("moved", this.#rings);
  }

  /** A corner on the first one closes the outline, and one on the last is a double click. */
  #add(corner, pixels) {
    const isOn = (other) => other && this.#apart(corner, other) <= pixels;
    if (isOn(this.#drawn[0]) || isOn(this.#drawn.at(-1))) this.#close();
    else this.#setDrawn([...this.#drawn, corner]);
  }

  #pixel([x, y]) {
    const [origin, pixel] = [pixelAt(this.#plot.view, this.#box[0], this.#box[3]), pixelAt(this.#plot.view, x, y)];
    return [pixel[0] - origin[0], pixel[1] - origin[1]];
  }

  #apart(a, b) {
    const [from, to] = [this.#pixel(a), this.#pixel(b)];
    return Math.hypot(to[0] - from[0], to[1] - from[1]);
  }

  #onPicture(place) {
    const box = this.#box;
    return place.map((value, axis) => placed(clamp(value, box[2 * axis], box[2 * axis + 1]), box, axis));
  }

  #at(event) {
    const { x, y } = this.#plot.locate(event, true);
    return this.#onPicture([x, y]);
  }

  #paint() {
    const drawn = this.#drawn;
    [this.#area.hidden, this.#bar.hidden] = [!drawn && !this.#active, !drawn];
    if (this.#area.hidden) return;
    const [left, top] = pixelAt(this.#plot.view, this.#box[0], this.#box[3]);
    const [width, height] = this.#pixel([this.#box[1], this.#box[2]]);
    this.#area.style.cssText = `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`;
    this.#area.classList.toggle("drawing", Boolean(drawn));
    this.#area.classList.toggle("faulty", this.#faulty && !drawn);
    this.#area.setAttribute("aria-label", this.#words[drawn ? "drawing" : "outline"]);
    this.#finish.disabled = !(drawn?.length >= LEAST_CORNERS);

    const line = (ring) => `M${ring.map((corner) => this.#pixel(corner).join(" ")).join("L")}`;
    const rings = this.#rings.length ? this.#rings : this.#plot.geometry.edge;
    const edge = drawn ? line([...drawn, this.#cursor]) : rings.map((ring) => `${line(ring)}Z`).join("");
    this.#paths.edge.setAttribute("d", edge);
    this.#paths.veil.setAttribute("d", drawn ? "" : `M0 0H${width}V${height}H0Z${edge}`);
    this.#layGrips(drawn ? this.#drawnGrips() : this.#ringGrips());
  }

  #drawnGrips() {
    return [...this.#drawn.map((at) => ({ at, kind: "vertex" })), { at: this.#cursor, kind: "cursor" }];
  }

  #ringGrips() {
    const corners = this.#rings.flatMap((ring) => ring.map((at, index) => [at, ring[(index + 1) % ring.length]]));
    this.#current %= corners.length || 1;
    return [
      ...corners.flatMap(([at, next], index) =>
        this.#apart(at, next) < DOTTED_PIXELS ? [] : [{ at: middle(at, next), kind: "dot", index }],
      ),
      ...corners.map(([at], index) => ({ at, kind: index === this.#current ? "vertex current" : "vertex", index })),
    ];
  }

  /** Elements are reused, since a finger loses its hold on one that is removed. */
  #layGrips(grips) {
    while (this.#grips.children.length < grips.length) this.#grips.append(make("div"));
    [...this.#grips.children].forEach((/** @type {HTMLElement} */ element, number) => {
      element.hidden = number >= grips.length;
      if (element.hidden) return;
      const { at, kind, index } = grips[number];
      const [left, top] = this.#pixel(at);
      Object.assign(element, { className: kind }).style.cssText = `left: ${left}px; top: ${top}px`;
      element.dataset.corner = index;
    });
  }

  /** The ring of the current corner, and its place in that ring. */
  #locate() {
    let [number, index] = [0, this.#current];
    while (index >= this.#rings[number].length) index -= this.#rings[number++].length;
    return { number, index, ring: this.#rings[number] };
  }

  /** Put these `corners` in place of the current one. */
  #replace(...corners) {
    const { number, index, ring } = this.#locate();
    const changed = [...ring.slice(0, index), ...corners, ...ring.slice(index + 1)];
    if (changed.length >= LEAST_CORNERS) this.#rings = this.#rings.map((one, at) => (at === number ? changed : one));
    this.#paint();
  }

  #split() {
    const { index, ring } = this.#locate();
    this.#replace(ring[index], middle(ring[index], ring[(index + 1) % ring.length]));
    this.#current++;
    this.#paint();
  }

  #press(event) {
    if (event.button || !event.isPrimary || !(this.#drawn || event.target.dataset.corner)) return;
    if (!this.#drawn) this.#current = Number(event.target.dataset.corner);
    this.#drag = { pressed: event, splits: event.target.matches(".dot"), before: this.#rings, begun: false };
    this.#area.setPointerCapture(event.pointerId);
  }

  #follow(event) {
    if (this.#drawn) {
      this.#cursor = this.#at(event);
      return this.#paint();
    }
    if (event.pointerId !== this.#drag?.pressed.pointerId) return;
    const { pressed, splits, begun } = this.#drag;
    if (!begun && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= CLICK_SLACK) return;
    if (!begun && splits) this.#split();
    this.#drag.begun = true;
    this.#replace(this.#at(event));
  }

  #release(event, completed) {
    if (event.pointerId !== this.#drag?.pressed.pointerId) return;
    const [{ begun, before }, pixels] = [this.#drag, SNAP_PIXELS[event.pointerType] ?? SNAP_PIXELS.mouse];
    this.#drag = null;
    if (this.#drawn && completed) return this.#add((this.#cursor = this.#at(event)), pixels);
    if (!begun || !completed) {
      this.#rings = before;
      return this.#paint();
    }
    const { index, ring } = this.#locate();
    const neighbours = [ring.at(index - 1), ring[(index + 1) % ring.length]];
    if (neighbours.some((other) => this.#apart(ring[index], other) <= pixels)) this.#replace();
    this.emit("moved", this.#rings);
  }

  #type(event) {
    const actions = this.#drawn ? this.#drawingKeys() : this.#rings.length ? this.#editingKeys(event) : {};
    const action = actions[ARROWS[event.key] ? "arrow" : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    const stride = KEY_STRIDE * (event.shiftKey ? 0.2 : 1);
    const shift = byAxis(this.#box).map(([low, high], axis) => (ARROWS[event.key]?.[axis] ?? 0) * stride * (high - low));
    const before = this.#rings;
    const wasDrawing = this.#drawn;
    action((place) => this.#onPicture(place.map((value, axis) => value + shift[axis])));
    this.#paint();
    if (wasDrawing || this.#rings === before) return;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#resting = 0;
      this.emit("moved", this.#rings);
    }, KEYS_REST_MS);
  }

  #drawingKeys() {
    return {
      arrow: (shifted) => (this.#cursor = shifted(this.#cursor)),
      " ": () => this.#add(this.#cursor, 1),
      Enter: () => this.#close(),
      Backspace: () => this.#undo(),
      Escape: () => this.cancel(),
    };
  }

  #editingKeys({ shiftKey }) {
    const { index, ring } = this.#locate();
    return {
      arrow: (shifted) => this.#replace(shifted(ring[index])),
      " ": () => (this.#current += shiftKey ? this.#rings.flat().length - 1 : 1),
      "+": () => this.#split(),
      Delete: () => this.#replace(),
      Backspace: () => this.#replace(),
    };
  }
}
