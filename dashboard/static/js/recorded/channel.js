import { Emitter, phrase } from "../dom.js";
import { lapsed, written } from "../settings.js";
import { readSetting, textsOf } from "../spellings.js";
import { Recordings } from "./recording.js";

const PLACES = ["step", "scene", "tour"];
const EDITS = ["placed", "moved"];
const SWITCHES = ["seed", "mode", "proposal"];

/** Stands where Python would: it answers the page's messages from the recordings, and works nothing out. */
export class RecordedChannel extends Emitter {
  reconnects = false;

  #data;
  #recordings;
  #settings;
  #recording = null;
  #edition = 0;
  #answers = {};
  #notices = [];
  #client = 0;
  #queue = Promise.resolve(); // so that replies keep the order of their messages

  constructor(data, lines, query) {
    super();
    this.#data = data;
    const others = Object.keys(data.defaults).filter(
      (name) => !(name in data.blueprint.looks) && !PLACES.includes(name),
    );
    this.#recordings = new Recordings(data.recordings, [...new Set([...EDITS, ...others])], lines);
    this.#settings = { ...data.defaults, ...data.start };
    const linked = Object.fromEntries(
      Object.entries(textsOf(query, data.spellings)).filter(([name]) => name in data.defaults && name !== "tour"),
    );
    const namesSample = data.essential.some((name) => name !== "step" && name in linked);
    // A link leaves out what is at its default, so one that names a sample must not inherit the rest from a scene.
    this.#apply({ scene: 1 });
    if (namesSample) this.#settings = { ...data.defaults, ...data.start };
    this.#apply(linked, !namesSample);
  }

  send(text) {
    const message = JSON.parse(text);
    this.#client = message.client;
    setTimeout(() => (this.#queue = this.#queue.then(() => this.#receive(message))));
  }

  #reply(message) {
    this.emit("message", JSON.stringify({ ...message, client: this.#client }));
  }

  async #receive(message) {
    if (message.kind === "ask" && message.edition !== this.#edition) return; // about a run that has been replaced
    if (message.kind === "ask")
      return this.#reply({ kind: "answer", id: message.id, answer: await this.#answer(message) });
    if (message.kind !== "hello" && message.kind !== "change") return;
    const [before, { changes = {}, step }] = [message.kind === "change" && this.#recording, message];
    if (Number.isInteger(step)) this.#settings.step = step;
    this.#apply(changes);
    const fresh = this.#recording !== before;
    if (fresh) this.#edition++;
    this.#reply({
      kind: "settings",
      ticket: message.ticket ?? 0,
      edition: this.#edition,
      ...this.#described(),
      notices: this.#notices.splice(0),
      jump: this.#settings.step === step ? null : this.#settings.step,
    });
    if (!fresh) return;
    const { content, answers } = await this.#recordings.line(this.#recording.line);
    this.#answers = answers;
    this.#reply({ ...content, kind: "content", view: this.#settings.view, edition: this.#edition });
  }

  async #answer({ topic, layer = "density", index = 0, box, x }) {
    const entry = !box && this.#answers[`${topic}:${layer}:${index}${x === undefined ? "" : ":spot"}`];
    return entry ? { ...(await this.#recordings.line(entry.line)), ...entry } : null;
  }

  /** A value as typed or linked, in the type of its setting. What cannot be read stays as it was, with a notice. */
  #read(name, typed) {
    const { spellings, panels, scenes, blueprint } = this.#data;
    const value = readSetting(name, written(typed), spellings);
    if (value === undefined || (name === "scene" && value > scenes.length)) {
      this.#notices.push(phrase(blueprint.words.not_allowed, { name, text: written(typed).slice(0, 40) }));
      return this.#settings[name];
    }
    return name === "panel" && !panels.includes(value) ? "none" : value;
  }

  #apply(changes, loadsScene = true) {
    const { scenes, blueprint, defaults } = this.#data;
    const asked = Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, this.#read(name, value)]));
    const kept = Object.fromEntries(["tour", ...blueprint.survivors].map((name) => [name, this.#settings[name]]));
    const staged = loadsScene && asked.scene && { ...scenes[Number(asked.scene) - 1], ...kept };
    const changed = this.#recordings.names.filter((name) => name in asked);
    const unedited = changed.some((name) => !EDITS.includes(name) && name !== "view") ? { placed: [], moved: [] } : {};
    const base = staged || this.#settings;
    const given = { ...unedited, ...(asked.view && { topic: defaults.topic }), ...asked };
    const wanted = { ...base, ...lapsed(base, given, blueprint.lapses, defaults), ...given };
    // One control must get just what it asked for. A link or a button that sets several gets the nearest.
    const recording = this.#recordings.nearest(wanted, changed.length === 1 ? changed : []);
    if (!recording) {
      const [name] = changed;
      const values = changed.length === 1 && !EDITS.includes(name) && this.#recordings.values(name, this.#settings, []);
      this.#notices.push(
        values ? phrase(blueprint.words.not_recorded, { name, values: values.join(", ") }) : blueprint.words.needs_live,
      );
      return;
    }
    for (const name of this.#recordings.names) if (!(name in recording.disabled)) wanted[name] = recording.settings[name];
    [this.#settings, this.#recording] = [wanted, recording];
  }

  #described() {
    const { defaults, essential, blueprint } = this.#data;
    const [settings, recordings] = [this.#settings, this.#recordings];
    const sliders = Object.keys(blueprint.sliders);
    const stops = Object.fromEntries(
      [...sliders, ...SWITCHES].map((name) => [
        name,
        recordings.values(name, settings, SWITCHES.includes(name) ? sliders : ["model"]),
      ]),
    );
    const fixed = Object.keys(stops).filter((name) => stops[name].length < 2);
    const changed = (name) => essential.includes(name) || written(settings[name]) !== written(defaults[name]);
    return {
      settings,
      stops,
      stepping: this.#recording.stepping,
      query: Object.keys(defaults)
        .filter(changed)
        .map((name) => [name, written(settings[name])]),
      disabled: {
        ...Object.fromEntries(fixed.map((name) => [name, blueprint.words.needs_live])),
        ...this.#recording.disabled,
      },
    };
  }
}
