import { lapsed, withLooks, written } from "../settings.js";
import { readSetting, textsOf } from "../spellings.js";

/**
 * Answers the page until Python has started, from states that Python wrote when the site was built: the opening run,
 * and each scene with no picture. Python then goes through the same changes, and has the last word.
 */
export class Opening {
  /** The changes up to the last that was answered here. The session repeats the later ones. */
  history = [];

  #data;
  #looks;
  #now; // a recorded state, with its `looks` and `step`; null for a link that only Python can show
  #own = null; // the one to return to after the tour
  #unanswered = [];
  #edition = 0;
  #setAside = "";

  constructor(data, query) {
    [this.#data, this.#looks] = [data, data.blueprint.looks];
    this.#now = this.#linked(textsOf(query, data.spellings));
  }

  /** The replies to `message`. With a `refusal`, a change that needs Python is taken back with those words. */
  receive(message, refusal = "") {
    if (!this.#now) return [];
    const { kind, id, edition, topic, layer, index, box } = message;
    if (kind === "hello") this.#setAside = message.set_aside;
    if (kind === "hello") return this.#replies(0);
    if (kind === "change") return this.#change(message, refusal);
    const held = kind === "ask" && edition === this.#edition && topic === "frame" && layer === "density" && !box;
    return held ? [{ kind: "answer", id, answer: this.#data.opening.frames[index] }] : [];
  }

  #linked(texts) {
    const { state, scenes, run } = this.#data.opening;
    const inTour = "scene" in texts ? texts.scene !== "0" : "tour" in texts;
    const named = texts.tour ?? state.settings.tour;
    const tour = Object.keys(scenes).find((name) => name === named) ?? (named === state.settings.tour ? "talk" : "");
    const recorded = inTour ? scenes[tour]?.[Number(texts.scene ?? 1) - 1] : state;
    const [looks, step] = [this.#looksIn(texts), Number(texts.step ?? recorded?.settings.step)];
    if (!recorded || Object.values(looks).includes(undefined) || !(Number.isInteger(step) && step >= 0)) return null;
    const sample = (pairs) =>
      String(pairs.filter(([name]) => !(name in this.#looks || ["scene", "tour", "step"].includes(name))).sort());
    const linked = sample(Object.entries(texts));
    if (!linked && !("step" in texts)) return { ...recorded, looks, step };
    // The address as the page writes it leaves out each look that is at its default.
    const fits = linked === sample(recorded.query) && !(recorded.hasRun && step > run.count);
    return fits ? { ...recorded, looks: { ...this.#looks, ...looks }, step } : null;
  }

  #looksIn(values) {
    const names = Object.keys(values).filter((name) => Object.hasOwn(this.#looks, name));
    return Object.fromEntries(names.map((name) => [name, readSetting(name, written(values[name]), this.#data.spellings)]));
  }

  #needsPython({ changes }, known = []) {
    return Object.keys(changes).some((name) => !(name in this.#looks || known.includes(name)));
  }

  #change(message, refusal) {
    const [{ ticket, changes, step }, { blueprint, opening }, now] = [message, this.#data, this.#now];
    const [looks, settings] = [this.#looksIn(changes), { ...now.settings, ...now.looks }];
    const next = changes.scene ? opening.scenes[changes.tour ?? settings.tour][changes.scene - 1] : this.#own;
    now.step = step ?? now.step;
    if (!this.#needsPython(message)) {
      Object.assign(now.looks, lapsed(settings, changes, blueprint.lapses, this.#looks), looks);
    } else if ("scene" in changes && next) {
      const asRecorded = !this.#unanswered.some((earlier) => this.#needsPython(earlier));
      if (!settings.scene) this.#own = { ...now, hasRun: now.hasRun && asRecorded };
      const survivors = Object.fromEntries(blueprint.survivors.map((name) => [name, settings[name]]));
      this.#now = {
        ...next,
        looks: { ...next.looks, ...survivors, ...looks },
        step: Number(changes.step ?? next.step ?? next.settings.step),
        hasRun: next.hasRun && !this.#needsPython(message, ["tour", "scene", "step"]),
      };
      this.history.push(...this.#unanswered.splice(0), message);
      return this.#replies(ticket);
    } else if (refusal) {
      this.history.push(...this.#unanswered.splice(0).filter((earlier) => !this.#needsPython(earlier)));
      return this.#replies(ticket, [refusal]);
    }
    this.#unanswered.push(message);
    return [];
  }

  #replies(ticket, notices = []) {
    const { settings, query, stepping, disabled, hasRun, looks, step } = this.#now;
    const edition = ++this.#edition;
    const state = {
      settings: { ...settings, ...looks, step },
      query: withLooks(query, looks, this.#looks),
      set_aside: this.#setAside,
    };
    return [
      { kind: "settings", ticket, edition, stepping, disabled, notices, jump: step, ...state },
      ...(hasRun ? [{ ...this.#data.opening.run, kind: "content", view: settings.view, edition }] : []),
    ];
  }
}
