import { Emitter, phrase } from "../../js/dom.js";
import { lapsed, written } from "./settings.js";
import { readSetting, textsOf } from "./spellings.js";
import { EDITS, Recording } from "./recording.js";

/** Stands where Python would: it answers the page's messages from a recording, and works nothing out. */
export class RecordedChannel extends Emitter {
  reconnects = false;
  /** The recorded state that goes with `settings`. */
  state = null;
  notices = [];

  #shown = null;
  #line = null; // promises the content that is shown, and its answers
  #edition = 0;
  #client = 0;

  constructor(data, lines, query) {
    super();
    this.data = data;
    this.recording = new Recording(data, lines);
    const { start } = this.recording;
    const linked = Object.fromEntries(
      Object.entries(textsOf(query, data.spellings)).filter(([name]) => name in data.defaults),
    );
    const namesSample = data.essential.some((name) => name !== "step" && name in linked);
    this.settings = start;
    this.apply({ scene: start.scene });
    // A link leaves out what is at its default, so one that names a sample must not inherit the rest from a scene.
    if (namesSample) this.settings = { ...start, scene: 0 };
    this.apply(linked, !namesSample);
  }

  send(text) {
    const message = JSON.parse(text);
    this.#client = message.client;
    if (message.kind === "ask") this.#answer(message);
    if (message.kind === "hello") this.#shown = null;
    if (message.kind !== "hello" && message.kind !== "change") return;
    if (Number.isInteger(message.step)) this.settings.step = message.step;
    this.change(message);
  }

  /** Take a change, or a hello, which has none. */
  change(message) {
    this.apply(message.changes ?? {});
    this.report(message);
  }

  reply(message) {
    const text = JSON.stringify({ ...message, client: this.#client });
    queueMicrotask(() => this.emit("message", text));
  }

  /** Reply to a change with the settings as they are now, and then with any new content. */
  async report({ ticket = 0, step }, state = this.state) {
    const [fresh, { view }] = [state !== this.#shown, this.settings];
    const edition = fresh ? ++this.#edition : this.#edition;
    const jump = this.settings.step === step ? null : this.settings.step;
    this.reply({ kind: "settings", ticket, edition, ...this.described(), notices: this.notices.splice(0), jump });
    if (!fresh) return;
    [this.#shown, this.#line] = [state, state.line === undefined ? null : this.recording.line(state.line)];
    const { content } = (await this.#line) ?? {};
    if (content && edition === this.#edition) this.reply({ ...content, kind: "content", view, edition });
  }

  async #answer(question) {
    if (question.edition !== this.#edition || !this.#line) return; // about a run that has been replaced
    const answer = await this.recording.answer((await this.#line).answers, question);
    this.reply({ kind: "answer", id: question.id, answer });
  }

  /** A value as typed or linked, in the type of its setting. What cannot be read stays as it was, with a notice. */
  #read(name, typed, scenes) {
    const { spellings, blueprint } = this.data;
    const value = readSetting(name, written(typed), spellings);
    if (value === undefined || (name === "scene" && value > scenes.length)) {
      this.notices.push(phrase(blueprint.words.not_allowed, { name, text: written(typed).slice(0, 40) }));
      return this.settings[name];
    }
    return name === "panel" && blueprint.recordedPanels?.includes(value) === false ? "none" : value;
  }

  /** Make these `changes`, and move to the state that is nearest. With none to move to, there is only a notice. */
  apply({ tour: named = this.settings.tour, ...changes }, loadsScene = true) {
    const [{ blueprint, defaults }, { recording, settings }] = [this.data, this];
    const tour = recording.tourFor(named);
    const scenes = recording.scenes[tour] ?? [];
    const asked = Object.fromEntries(Object.keys(changes).map((name) => [name, this.#read(name, changes[name], scenes)]));
    const base = loadsScene && asked.scene ? this.withSurvivors(scenes[Number(asked.scene) - 1]) : settings;
    const changed = recording.names.filter((name) => name in asked);
    const unedited = changed.some((name) => !EDITS.includes(name) && name !== "view") ? { placed: [], moved: [] } : {};
    const given = { ...unedited, ...(asked.view && { topic: defaults.topic }), ...asked };
    const wanted = { ...base, ...lapsed(base, given, blueprint.lapses, defaults), ...given };
    wanted.tour = wanted.scene ? tour : defaults.tour;
    // One control must get just what it asked for. A link or a button that sets several gets the nearest.
    const state = recording.nearest(wanted, changed.length === 1 ? changed : []);
    if (!state) {
      const [name] = changed;
      const values = changed.length === 1 && !EDITS.includes(name) && recording.values(name, settings, []);
      this.notices.push(
        values ? phrase(blueprint.words.not_recorded, { name, values: values.join(", ") }) : blueprint.words.needs_live,
      );
      return;
    }
    for (const name of recording.names) if (!(name in state.disabled)) wanted[name] = state.settings[name];
    [this.settings, this.state] = [wanted, state];
  }

  /** Other `settings`, with those of the present ones that outlast a change of scene. */
  withSurvivors(settings) {
    return { ...settings, ...Object.fromEntries(this.data.blueprint.survivors.map((name) => [name, this.settings[name]])) };
  }

  /** As `description.py` would tell of the settings. */
  described() {
    const [{ defaults, essential }, { settings, state }] = [this.data, this];
    const linked = (name) => essential.includes(name) || written(settings[name]) !== written(defaults[name]);
    const query = Object.keys(defaults)
      .filter(linked)
      .map((name) => [name, written(settings[name])]);
    return { settings, query, stepping: state.stepping, disabled: state.disabled };
  }
}
