import { Emitter } from "./dom.js";

// The browser can show these at once, even with no server.
const LOCAL_SETTINGS = new Set(["scale", "present", "theme", "algorithm", "panel"]);
const SILENCE_MS = 8000; // a laptop that sleeps or leaves the network never closes the connection
const PLAYHEAD_REPORT_MS = 400;

/**
 * The browser's end of app.py. The last change wins: a reply to an earlier one is never passed on.
 * Emits "settings", "jump", "notices", "progress", "download", "offline", "silent",
 * and "content" (null while none fits).
 */
export class Session extends Emitter {
  settings = null;
  query = [];
  disabled = {};
  stepping = true;
  online = true;
  step = null;

  #model;
  #ticket = 0;
  #unanswered = 0; // the latest ticket that may change the content, until the server has seen it
  #edition = null;
  #latest = null;
  #questions = new Map();
  #questionCount = 0;
  #report = 0;
  #silence = 0;

  constructor(model) {
    super();
    this.#model = model;
    model.on("msg:custom", (text) => this.#receive(JSON.parse(text)));
  }

  /** The current view's content, if it is for the current settings. */
  get content() {
    const latest = this.#latest;
    const fits = latest && latest.view === this.settings.view && latest.edition === this.#edition;
    return fits && !this.#unanswered ? latest : null;
  }

  send(message) {
    if (this.online) this.#model.send_msg(JSON.stringify(message));
    else this.emit("offline");
  }

  change(changes) {
    const local = Object.keys(changes).every((name) => LOCAL_SETTINGS.has(name));
    this.emit("change");
    if (local) Object.assign(this.settings, changes);
    if (local || !this.online) this.emit("settings", this.settings);
    if (!this.online) return local || this.emit("offline");
    this.send({ kind: "change", ticket: ++this.#ticket, changes, step: this.step });
    this.#silence ||= setTimeout(() => this.emit("silent", true), SILENCE_MS);
    if (local) return;
    this.#unanswered = this.#ticket;
    this.emit("content", null);
  }

  /** Keep the server told of the playhead, without a message for every step. */
  moved(step) {
    this.step = step;
    clearTimeout(this.#report);
    this.#report = setTimeout(
      () => this.online && this.send({ kind: "playhead", step: this.step }),
      PLAYHEAD_REPORT_MS,
    );
  }

  /** Send to the current view, about the content that is showing. */
  tell(kind, body = {}, { view, edition } = this.content ?? {}) {
    if (view) this.send({ to: view, edition, kind, ...body });
  }

  /** A promise of part of the run's record. It never settles if the run is replaced first. */
  ask(run, topic, body = {}) {
    return new Promise((resolve) => {
      const id = ++this.#questionCount;
      this.#questions.set(id, { resolve, run });
      if (this.online) this.tell("ask", { id, topic, ...body }, run);
    });
  }

  lose() {
    this.online = false;
    this.emit("offline");
  }

  #receive(message) {
    const { kind, view, edition } = message;
    if (kind === "settings") {
      this.#settle(message);
    } else if (kind === "content") {
      this.#latest = message;
      for (const [id, { run }] of this.#questions) if (run !== message) this.#questions.delete(id);
      if (this.content === message) this.emit("content", message);
    } else if (kind === "answer") {
      this.#questions.get(message.id)?.resolve(message.answer);
      this.#questions.delete(message.id);
    } else if (kind !== "progress" || (view === this.settings.view && edition === this.#edition && !this.#unanswered)) {
      this.emit(kind, message);
    }
  }

  #settle({ ticket, edition, settings, query, disabled, stepping, notices, jump }) {
    clearTimeout(this.#silence);
    this.#silence = 0;
    this.emit("silent", false);
    if (notices.length) this.emit("notices", notices);
    if (jump !== null) this.emit("jump", jump);
    if (ticket < this.#ticket) return;
    Object.assign(this, { settings, query, disabled, stepping });
    [this.#edition, this.#unanswered] = [edition, 0];
    if (!this.content) this.emit("content", null);
    this.emit("settings", settings);
    if (this.content) this.emit("content", this.content);
  }
}
