import { Emitter } from "./dom.js";
import { lapsed, withLooks } from "../hosts/recorded/settings.js";

// A component's parameters follow the playhead. The served page has none, and each report costs playback a little.
const PLAYHEAD_REPORT_MS = { component: 100, served: 1500 };
const HELLO_MS = 1000; // a notebook drops what is sent before its kernel has connected
const HELLOS_BEFORE_NOTICE = 4;

/**
 * The browser's end of messages.py. The last change wins: a reply to an earlier one is never passed on.
 * Emits "settings", "noted", "jump", "notices", "offline", "online", "content" (null while none fits),
 * and any other message by its kind.
 */
export class Session extends Emitter {
  settings = null;
  query = [];
  disabled = {};
  stepping = true;
  /** In a lecture file: the values that it holds for each control. */
  stops = undefined;
  online = true;
  step = null;
  /** In a tour or a figure: the link of the viewer's own settings, which come back on leaving. */
  setAside = "";
  /** In a led room, "leader" or "follower". The one reports each move at once, and the other with its next message. */
  role = "";

  #channel;
  #looks; // the browser can show these settings at once, even with no server
  #lapses;
  #noted = {}; // looks that Python has yet to hear of
  #client = Math.floor(Math.random() * 2 ** 31);
  #unsettled = []; // changes to repeat if the connection is lost
  #resuming = false;
  #reported = null;
  #ticket = 0;
  #unanswered = 0; // the latest ticket that may change the content, until the server has seen it
  #edition = null;
  #latest = null;
  #questions = new Map();
  #questionCount = 0;
  #report = 0;

  constructor(channel, { looks, lapses }) {
    super();
    [this.#channel, this.#looks, this.#lapses] = [channel, looks, lapses];
    channel.on("message", (text) => this.#receive(JSON.parse(text)));
    channel.on("quiet", () => this.#post({ kind: "ping" }));
    channel.on("lost", () => {
      this.online = false;
      this.#sayOffline();
    });
    channel.on("unanswered", () => this.#sayUnanswered());
    channel.on("answered", () => this.emit("online"));
    channel.on("found", () => this.#catchUp());
    channel.on("back", () => this.#resume());
  }

  /** Promises that Python has answered. */
  async open() {
    const answered = this.next("settings");
    for (let hellos = 1; !this.settings; hellos++) {
      if (hellos === HELLOS_BEFORE_NOTICE && !this.#channel.reconnects) this.#sayUnanswered();
      if (hellos === 1 || !this.#channel.reconnects) this.#post({ kind: "hello", set_aside: this.setAside });
      await Promise.race([answered, new Promise((done) => setTimeout(done, HELLO_MS * Math.min(hellos, 5)))]);
    }
    this.emit("online");
  }

  /** The link's query, with the playhead at `step`. */
  queryAt(step) {
    const pairs = this.query.map(([name, value]) => [name, name === "step" ? (step ?? value) : value]);
    return `?${new URLSearchParams(pairs)}`.replaceAll("%3A", ":").replaceAll("%2C", ",");
  }

  /** Whether a change has been sent, and `settings` do not have it yet. */
  get changing() {
    return Boolean(this.#unanswered);
  }

  /** Whether a question about the content that is showing has yet to be answered. */
  get asking() {
    return [...this.#questions.values()].some(({ run }) => run === this.content);
  }

  /** Whether Python has yet to start, so that a view which has no content will not get any soon. */
  get early() {
    return Boolean(this.#channel.early);
  }

  /** The current view's content, if it is for the current settings. */
  get content() {
    const latest = this.#latest;
    const fits = latest && latest.view === this.settings?.view && latest.edition === this.#edition;
    return fits && !this.#unanswered ? latest : null;
  }

  send(message) {
    // A file, for one, must hold what is showing.
    if (!["ask", "respond", "follow"].includes(message.kind)) this.#sendNoted();
    if (this.online) this.#post(message);
    else this.#sayOffline();
  }

  /** The viewer's own change. */
  change(changes) {
    this.emit("change", changes);
    this.#change(changes);
  }

  /** A change that the speaker made. Looks alone are sent later, since a whole room makes them together. */
  follow(changes) {
    if (!this.#areLooks(changes)) return this.#change(changes);
    this.note(changes);
    return this.emit("settings", this.settings);
  }

  #change(changes) {
    const local = this.#areLooks(changes);
    this.#sendNoted();
    if (local) this.#showLooks({ ...lapsed(this.settings, changes, this.#lapses, this.#looks), ...changes });
    if (local || !this.online) this.emit("settings", this.settings);
    if (!local && !this.online) return this.#sayOffline();
    this.#sendChanges(changes);
    if (local) return;
    if (this.#resuming) [this.#resuming, this.#latest] = [false, null];
    this.#unanswered = this.#ticket;
    this.emit("content", null);
  }

  /** Keep the server told of the playhead, without a message for every step. */
  moved(step) {
    const ended = lapsed({ step: this.step }, { step }, this.#lapses, this.#looks);
    this.step = step;
    this.note(ended);
    this.#reportSoon();
  }

  /** As `change`, for looks that may change many times a second: they are in the link at once, and sent later. */
  note(looks) {
    if (!this.settings || Object.entries(looks).every(([name, value]) => this.settings[name] === value)) return;
    Object.assign(this.#noted, looks);
    this.#showLooks(looks);
    this.emit("noted", this.settings);
    this.#reportSoon();
  }

  #areLooks(changes) {
    return Object.keys(changes).every((name) => name in this.#looks);
  }

  #sendChanges(changes) {
    this.#unsettled.push(changes);
    if (!this.online) return;
    this.#post({ kind: "change", ticket: ++this.#ticket, changes, step: (this.#reported = this.step) });
  }

  #sendNoted() {
    if (Object.keys(this.#noted).length) this.#sendChanges(this.#noted);
    this.#noted = {};
  }

  #reportSoon() {
    const report = () => {
      this.#report = 0;
      this.#sendNoted();
      if (this.online && this.step !== this.#reported)
        this.#post({ kind: "playhead", step: (this.#reported = this.step) });
    };
    if (this.role === "leader") queueMicrotask(report); // a covered window's timers are slow
    const wait = PLAYHEAD_REPORT_MS[this.#channel.reconnects ? "served" : "component"];
    if (!this.role) this.#report ||= setTimeout(report, wait);
  }

  /** Send to the current view, about the content that is showing. */
  tell(kind, body = {}, { view, edition } = this.content ?? {}) {
    if (view) this.send({ to: view, edition, kind, ...body });
  }

  /** A promise of part of the run's record. It never settles if the run is replaced first. */
  ask(run, topic, body = {}) {
    return new Promise((resolve) => {
      const id = ++this.#questionCount;
      const put = () => this.online && !this.#resuming && this.tell("ask", { id, topic, ...body }, run);
      this.#questions.set(id, { resolve, run, put });
      put();
    });
  }

  #post(message) {
    this.#channel.send(JSON.stringify({ ...message, client: this.#client }));
  }

  #sayOffline() {
    this.emit("offline", this.#channel.reconnects ? "mending" : "ended");
  }

  #sayUnanswered() {
    if (this.#channel.host) this.emit("offline", `silent-${this.#channel.host}`);
  }

  #showLooks(changes) {
    Object.assign(this.settings, changes);
    this.query = withLooks(this.query, changes, this.#looks);
  }

  /** A new server session has opened from our query. The run on the screen stays, with its frames and zoom. */
  #resume() {
    this.#resuming = this.settings?.view === "sampler" && Boolean(this.content);
    if (!this.#resuming) this.#latest = null;
    this.#ticket = this.#unanswered = 0;
    this.#post({ kind: "hello", set_aside: this.setAside, step: (this.#reported = this.step) });
    this.#catchUp(true);
  }

  /** Send what Python has missed. The old session has had every change that was sent. */
  #catchUp(anew = false) {
    this.#sendNoted();
    this.online = true;
    const missed = this.#unsettled.splice(0);
    for (const changes of missed) {
      if (anew || this.#areLooks(changes)) this.#change(changes);
      else this.#unsettled.push(changes);
    }
    for (const { put } of this.#questions.values()) put();
    this.emit("online", anew);
  }

  #receive(message) {
    const { kind, view, edition, client } = message;
    if (client !== this.#client) return;
    this.#channel.noteAnswer?.();
    if (this.#resuming && (kind === "settings" || kind === "content")) this.#latest.edition = edition;
    if (kind === "settings") {
      this.#settle(message);
    } else if (kind === "content" && this.#resuming) {
      this.#resuming = false;
      for (const { put } of this.#questions.values()) put();
    } else if (kind === "content") {
      this.#latest = message;
      for (const [id, { run }] of this.#questions) if (run !== message) this.#questions.delete(id);
      if (this.content === message) this.emit("content", message);
    } else if (kind === "answer") {
      this.#questions.get(message.id)?.resolve(message.answer);
      this.#questions.delete(message.id);
    } else if (
      kind !== "progress" ||
      (view === this.settings?.view && edition === this.#edition && !this.#unanswered && !this.#resuming)
    ) {
      this.emit(kind, message);
    }
  }

  #settle({ ticket, edition, settings, query, disabled, stepping, notices, jump, set_aside = "", stops }) {
    if (notices.length) this.emit("notices", notices);
    if (jump !== null) this.emit("jump", (this.step = this.#reported = jump));
    if (ticket < this.#ticket) return;
    Object.assign(this, { settings, query, disabled, stepping, stops });
    this.#showLooks(this.#noted);
    if (edition !== this.#edition) this.emit("edition");
    [this.#edition, this.#unanswered, this.#unsettled, this.setAside] = [edition, 0, [], set_aside];
    if (!this.content) this.emit("content", null);
    this.emit("settings", settings);
    if (this.content) this.emit("content", this.content);
  }
}
