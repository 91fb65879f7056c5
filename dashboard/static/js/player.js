import { captionOf, colouringOf, marksOf, wordsFor } from "../stepper/depiction.js";
import { Emitter, phrase } from "./dom.js";
import { FrameStore } from "./frames.js";
import { repaint } from "../hosts/internals.js";

const FIRST_FRAMES = 3;
const FOLLOWERS_FRAMES = 5;
// A room asks for its next frames after the speaker's press, and not all at once.
const [LEAST_REST_MS, SPREAD_MS] = [150, 650];

/**
 * The playhead, and the picture that goes with it. It only shows what the generator recorded.
 * Emits "move" when the playhead moves, "play" when playing starts or stops, and "shown" as a state is painted.
 * Emits "command" when the viewer steps or plays, and "reveal" when that asks for hidden colours.
 */
export class Player extends Emitter {
  run = null;
  step = 0;
  /** In slow motion: the recorded proposals of every step, and how many of this step's to show once they have come. */
  proposals = null;
  toTry = 0;
  /** "density", "removed", "wrong" for the density with no Gram–Schmidt, or "mode" for the ring of `mode`. */
  layer = "density";
  mode = 0;
  /** While the coins are shown: the run's `wide_plane` has room for the rings beyond the rim, and their record. */
  widened = false;
  coins = null;
  /** For a moment after a change of scale: the run's plane, with the axes that showed before. */
  framing = null;
  scale = "step";
  aim = null;
  /** Whether the placed points show their numbers, while they are few. */
  numbered = false;
  /** With `veiled`, each step hides its colours until `revealed` holds a scored guess, or is empty for no guess. */
  veiled = false;
  revealed = null;
  /** In a led room: the guesses at one step, as `room/guessing.js` gives them. */
  pool = null;
  /** While its symbols are explained, the formula stays that of the density whatever the layer. */
  keepsFormula = false;
  /** While a point is dragged: which, where, and the frame that goes with it there. */
  preview = null;
  speed = 2;
  playing = false;
  shown = null;
  /** True while no more frames can arrive. */
  offline = false;
  /** Until the viewer does something, only the nearest frames are fetched. */
  engaged = false;
  /** True while it follows a speaker. */
  following = false;
  /** True while that speaker is in presenter mode. */
  mirrorsProjector = false;

  #frames = null;
  #held = true;
  #wanted = 0; // the step last asked for, which a sample that is too small for it must not lose
  #painting = null;
  #behind = false;
  #animation = 0;

  constructor(plane, blueprint) {
    super();
    this.plane = plane;
    this.blueprint = blueprint;
    // Words change in the same browser frame as the pixels.
    plane.on("painted", () => {
      if (!this.#painting) return;
      [this.shown, this.#painting] = [this.#painting, null];
      plane.bar.show(this.shown.top, this.shown.label, this.shown.ticks);
      this.emit("shown", this.shown);
    });
  }

  get framesHeld() {
    return this.#frames?.size ?? 0;
  }

  /** How many of this step's proposals are showing. */
  get tried() {
    return Math.min(this.toTry, this.#proposalCount(this.step));
  }

  /** The settings have changed: paint nothing more until `load` brings the run that fits them. */
  hold() {
    this.#held = true;
    this.pause();
    if (this.#painting && this.shown) {
      this.#draw(this.shown); // takes back a picture that was set but has not reached the screen
      this.#painting = null;
    }
  }

  load(run, fetchFrame) {
    if (run !== this.run) {
      this.#frames?.close();
      this.#frames = new FrameStore(this.blueprint, fetchFrame, () => this.render());
      if (run.first) this.#frames.offer(run.first);
      Object.assign(this, { run, coins: null, proposals: null, preview: null, revealed: null });
      if (["mode", "wrong"].includes(this.layer)) this.layer = "density"; // the new run may not have that layer
    }
    this.#held = false;
    const wanted = this.#wanted;
    this.goTo(wanted, this.toTry);
    this.#wanted = wanted;
  }

  configure(options) {
    if (Object.entries(options).every(([name, value]) => this[name] === value)) return;
    Object.assign(this, options);
    this.render();
  }

  goTo(step, tried = 0) {
    const last = this.#held || this.run.whole ? Infinity : this.run.count;
    if (Math.max(0, Math.min(step, last)) !== this.step) this.revealed = null;
    Object.assign(this, { step: Math.max(0, Math.min(step, last)), toTry: tried });
    this.#wanted = this.step;
    if (this.following) this.#frames?.rest(LEAST_REST_MS + Math.random() * SPREAD_MS);
    this.render();
    this.emit("move");
  }

  /** A viewer's own move, which stops playback. */
  command(name, value) {
    if (this.run?.whole && !this.#held) return;
    this.engaged = true;
    this.emit("command");
    if (name === "play") return this.playing ? this.pause() : this.play();
    this.pause();
    if (name === "forward") this.#forward();
    else if (name === "back") this.#back();
    else this.goTo({ first: 0, last: this.blueprint.lastStep, scrub: value }[name]);
    if (this.offline) this.stayWithPicture();
  }

  /** Whether `command(name)` would step past either end of the run. */
  isAtEnd(name) {
    if (this.#held || !["forward", "back"].includes(name)) return false;
    return this.run.whole || (name === "forward" ? this.step >= this.run.count : !this.step && !this.tried);
  }

  /** Take the playhead back from a step whose frame has not come. */
  stayWithPicture() {
    const latest = this.#painting ?? this.shown;
    if (this.#behind && latest?.run === this.run) this.goTo(latest.step, latest.tried);
  }

  play() {
    if (this.#held) return void (this.playWhenLoaded = true);
    if (!this.run.count) return;
    if (this.step >= this.run.count) this.goTo(0);
    this.playing = true;
    this.emit("play");
    let due = performance.now() + Math.min(300, 1000 / this.speed);
    const tick = (now) => {
      // Never run ahead of the picture: every step is seen, and Pause has no queue to drain.
      if (now >= due && !this.#behind && !this.#painting) {
        if (this.step >= this.run.count) return this.pause();
        due = Math.max(due + 1000 / this.speed, now + 500 / this.speed);
        this.#forward();
      }
      this.#animation = requestAnimationFrame(tick);
    };
    this.#animation = requestAnimationFrame(tick);
  }

  pause() {
    this.playWhenLoaded = false;
    if (!this.playing) return;
    cancelAnimationFrame(this.#animation);
    this.playing = false;
    if ((this.#behind || this.#painting) && this.shown?.run === this.run) this.goTo(this.shown.step, this.shown.tried);
    this.emit("play");
  }

  /** The placed point that is nearest to a place and within `pixels` of it, other than `except`; or −1. */
  pointNear({ x, y }, pixels = this.plane.markSize() / 2, except = -1) {
    const { run, step } = this.shown;
    const gaps = run.x
      .slice(0, step)
      .map((other, index) => (index === except ? Infinity : Math.hypot(other - x, run.y[index] - y)));
    const least = Math.min(...gaps);
    return least <= pixels * this.plane.pixel() ? gaps.indexOf(least) : -1;
  }

  /** Pointing at a placed point means that very point. */
  snapped(place, pixels, except) {
    const hit = this.pointNear(place, pixels, except);
    return hit < 0 ? this.plane.rounded(place) : { x: this.shown.run.x[hit], y: this.shown.run.y[hit] };
  }

  #proposalCount(step) {
    return this.proposals?.[step]?.x.length ?? 0;
  }

  get hidesColours() {
    return (
      this.veiled &&
      !this.revealed &&
      !this.#held &&
      !this.run.whole &&
      this.layer === "density" &&
      !this.tried &&
      this.step < this.run.count
    );
  }

  #forward() {
    if (this.hidesColours) this.emit("reveal");
    else if (this.tried < this.#proposalCount(this.step)) this.goTo(this.step, this.tried + 1);
    else this.goTo(this.step + 1);
  }

  #back() {
    if (this.tried) this.goTo(this.step, this.tried - 1);
    else this.goTo(this.step - 1, this.#proposalCount(this.step - 1));
  }

  render() {
    if (this.#held) return;
    const { run, plane } = this;
    const step = run.whole ? run.count : this.step;
    const layer = run.whole ? "density" : this.layer;
    const endsEmpty = layer !== "wrong" || run.count < 2;
    const [first, last] = layer === "removed" ? [1, run.count] : [0, run.count - Number(endsEmpty)];
    const needsFrame = !run.whole && (layer === "mode" || (step >= first && step <= last));
    const ring = layer === "mode" && this.coins;
    const preview = this.preview?.step === step && layer !== "mode" ? this.preview : null;
    const frame = needsFrame
      ? preview
        ? preview.frame
        : this.#frames.get(ring ? "ring" : layer, layer === "mode" ? this.mode : step)
      : null;
    const most = this.following ? FOLLOWERS_FRAMES : this.engaged ? Infinity : FIRST_FRAMES;
    if (!run.whole && layer !== "mode") this.#frames.follow(layer, step, first, last, most);
    this.#behind = frame === undefined;
    if (this.#behind) return;

    const { tried, mode } = this;
    const [hidden, revealed] = [this.hidesColours, this.veiled && layer === "density" && !tried && this.revealed];
    const state = {
      run,
      step,
      layer,
      frame: hidden ? null : frame,
      hidden,
      revealed,
      pool: this.pool?.step === step && layer === "density" && !tried ? this.pool : null,
      tried,
      mode,
      preview,
      ring,
      geometry: (this.widened && run.wide_plane) || ("total" in run ? null : this.framing) || run.plane,
      i: run.count - step,
      record: this.proposals?.[step],
    };
    const words = wordsFor(run, this.blueprint.words);
    const painting = { ...state, ...colouringOf(state, this.scale, words), caption: captionOf(state, words) };
    this.#painting = null; // a new size paints at once, when only part of the state is drawn
    this.#draw(painting);
    this.#painting = painting;
    repaint(plane.view);
    if (this.playWhenLoaded) {
      this.playWhenLoaded = false;
      this.play();
    }
  }

  #draw(state) {
    const { run, frame, geometry, ring } = state;
    if (this.plane.geometry !== geometry) this.plane.setGeometry(geometry, phrase(this.blueprint.words.picture, run));
    this.plane.setVeil(state.hidden || "total" in run || (Boolean(state.preview) && !state.preview.frame));
    this.plane.setHeat(frame, { ...state, square: (ring ? geometry : run.plane).box, pastRim: Boolean(ring) });
    const { marks, labels } = marksOf(state, this, this.blueprint.words);
    this.plane.setMarks(marks);
    this.plane.setLabels(labels);
  }
}
