import { RecordedChannel } from "../recorded/channel.js";
import { textsOf } from "../recorded/spellings.js";

const PLACES = ["tour", "scene", "step"];

/**
 * The recording answers until Python has started, but only where it has just what was asked for: a link, a look or a
 * scene. Python then goes through the same changes, and has the last word.
 */
export class Opening extends RecordedChannel {
  /** The changes up to the last that was answered here. The session repeats the later ones. */
  history = [];
  /** With these words, a change that needs Python is taken back. Without, it waits. */
  refusal = "";

  #holdsLink;
  #unanswered = [];
  #asRecorded = true; // or else a change that waits for Python has made the state's content wrong
  #own = null; // what to return to after the tour
  #setAside = "";

  constructor(data, query) {
    const texts = textsOf(query, data.spellings);
    super(data, data.lines, { ...("tour" in texts && { scene: "1" }), ...texts });
    const sample = (pairs) => String(pairs.filter(([name]) => this.#needsPython(name, PLACES)).sort());
    const [{ scene, tour, step }, { line, count = Infinity }] = [this.settings, this.state];
    const linked = sample(Object.entries(texts));
    const fits = linked || "step" in texts ? linked === sample(this.described().query) && step <= count : true;
    const knowsTour = !scene || [undefined, tour, data.defaults.tour].includes(texts.tour);
    this.#holdsLink = fits && knowsTour && !this.notices.length && (scene > 0 || line !== undefined);
  }

  send(text) {
    if (this.#holdsLink) super.send(text);
  }

  /** A question that has no answer here is left for Python. */
  reply(message) {
    if (message.kind === "settings") super.reply({ ...message, set_aside: this.#setAside });
    else if (message.answer !== null) super.reply(message);
  }

  report(message) {
    return super.report(message, this.#asRecorded ? this.state : { ...this.state, line: undefined });
  }

  change(message) {
    if (message.kind === "hello") {
      this.#setAside = message.set_aside;
      return void this.report(message);
    }
    const [{ changes }, { recording, settings }] = [message, this];
    const waits = (change) => Object.keys(change.changes).some((name) => this.#needsPython(name));
    const scenes = recording.scenes[recording.tourFor(changes.tour ?? settings.tour)];
    const next = changes.scene ? scenes[changes.scene - 1] : this.#own;
    if (!waits(message)) {
      this.apply(changes);
      this.#unanswered.push(message);
    } else if ("scene" in changes && next) {
      if (!settings.scene) this.#own = { settings, asRecorded: this.#asRecorded && !this.#unanswered.some(waits) };
      if (!changes.scene) this.settings = this.withSurvivors(this.#own.settings);
      const known = Object.entries(changes).filter(([name]) => !this.#needsPython(name, PLACES));
      this.#asRecorded = known.length === Object.keys(changes).length && (changes.scene > 0 || this.#own.asRecorded);
      this.apply(Object.fromEntries(known));
      this.history.push(...this.#unanswered.splice(0), message);
      this.report(message);
    } else if (this.refusal) {
      this.history.push(...this.#unanswered.splice(0).filter((earlier) => !waits(earlier)));
      this.notices.push(this.refusal);
      this.report(message);
    } else {
      this.#unanswered.push(message);
    }
  }

  #needsPython(name, known = []) {
    return !(name in this.data.blueprint.looks || known.includes(name));
  }
}
