import { Emitter } from "../../js/dom.js";
import { fetchFiles } from "./files.js";
import { Opening } from "./opening.js";
import { Python } from "./python.js";
import { stored } from "../../page/stored.js";

const HELD = ["place", "download", "share"]; // the session repeats every other kind by itself
const SETTLED_MS = 60_000; // a second death sooner than this would only be followed by a third
const STARTING = "ginibre-python-starting";

/** Whether the tab was last seen starting Python, which outlasts a crash. With a `value`, note that. */
function wasStarting(value) {
  return Boolean(stored("sessionStorage", STARTING, value === undefined ? undefined : value ? "1" : ""));
}

/**
 * The site's line to Python, which runs in a worker. Until it does, an `Opening` answers.
 * Emits "message", "back" when a new worker needs a hello, "notice" with words for the viewer, "dropped"
 * when what was held is no longer wanted, "stepped" with how far the viewer went on from a point that was held, and
 * "status" with the `name` of a part of site-parts.html, or with none once all is live.
 */
export class SiteChannel extends Emitter {
  reconnects = true;
  /** The query that a worker should start from, once one has died. */
  query = () => location.search;

  #data;
  #words;
  #link = location.search;
  #opening;
  #files = null;
  #python = null;
  #held = [];
  #placed = null; // the last held point that went to Python
  #placing = false;
  #tickets = { sent: 0, answered: 0 }; // of the changes that may bring another run
  #playhead = 0;
  #client = 0;
  #stalled = false;
  #starting = false;
  #died = -Infinity;

  constructor(data) {
    super();
    [this.#data, this.#words, this.#opening] = [data, data.blueprint.siteWords, new Opening(data, this.#link)];
    this.#opening.on("message", (text) => this.#opening && this.emit("message", text));
    // Leaving is no crash.
    addEventListener("pagehide", () => this.#starting && wasStarting(false));
  }

  /** Whether no worker has run yet, or a point that was clicked meanwhile is still to be placed. */
  get early() {
    return Boolean(this.#opening) || this.#awaitsPoint;
  }

  get #awaitsPoint() {
    return this.#placing || this.#holds("place");
  }

  #holds(wanted) {
    return this.#held.some(({ kind }) => kind === wanted);
  }

  /** Start Python, unless it cannot run here, or crashed the tab last time. */
  open() {
    if (location.protocol === "file:") this.#stall("disk");
    else if (!window.WebAssembly) this.#stall("no-wasm");
    else if (wasStarting()) this.#stall("crashed");
    else this.start();
  }

  async start() {
    this.#stalled = false;
    try {
      this.emit("status", { name: "working" });
      this.#files ??= await fetchFiles(this.#data.files, (done, total) => {
        this.emit("status", { name: "working", done, total });
      });
    } catch (error) {
      return this.#stall("missing", error.cause);
    }
    this.emit("status", { name: "working" });
    wasStarting((this.#starting = true));
    const python = (this.#python = new Python());
    python.on("ready", () => this.#handOver());
    python.on("message", (text) => this.#hear(text));
    python.on("died", (reason) => this.#recover(reason));
    python.start(this.#files).catch((error) => this.#recover(error.message));
  }

  send(text) {
    const message = JSON.parse(text);
    const { kind, client, changes = {} } = message;
    const names = Object.keys(changes).filter((name) => !(name in this.#data.blueprint.looks));
    const changesContent = names.length > 0;
    this.#client = client;
    if (changesContent || kind === "discard") this.#dropDownload(kind);
    if (changesContent && this.#stalled) this.drop(["place"]);
    if (kind === "hello") this.#playhead = message.step;
    // A change comes after the points that were clicked before it. A drag goes first, since it redraws all later steps.
    const waits = (this.#awaitsPoint && names.some((name) => name !== "moved")) || (kind === "change" && this.#holds(kind));
    if (this.#python?.ready) {
      if (waits) return void this.#held.push({ ...message, step: null });
      if (changesContent) this.#tickets.sent = message.ticket;
      return this.#python.send(text, changesContent || kind === "discard" || kind === "tally");
    }
    if (waits) return;
    if (HELD.includes(kind)) return this.#hold(message);
    if (!this.#opening && changesContent && this.#stalled) this.start(); // it may have been the sample that was too much
    if (this.#opening) this.#opening.refusal = this.#stalled ? this.#words.no_python : "";
    this.#opening?.send(text);
  }

  #reply(message) {
    const text = JSON.stringify({ ...message, client: this.#client });
    queueMicrotask(() => this.emit("message", text));
  }

  #hold(message) {
    if (this.#stalled) return this.#reply({ kind: "failed", text: this.#words.no_python });
    // Each click is for the step after the one before it, as it would have been had that been answered.
    const last = this.#held.findLast(({ kind }) => kind === "place");
    const follows = message.kind === "place" && message.step === last?.clicked;
    this.#held.push({ ...message, clicked: message.step, ...(follows && { step: last.step + 1 }) });
    if (message.kind !== "download") this.emit("notice", this.#words.held);
  }

  /** Forget the held messages of these `kinds`. */
  drop(kinds) {
    const before = this.#held.length;
    this.#held = this.#held.filter(({ kind }) => !kinds.includes(kind));
    if (before && !this.#held.length) this.emit("dropped");
  }

  /** Another sample would have ended a download, had Python been there. */
  #dropDownload(cause) {
    const download = this.#held.find(({ kind }) => kind === "download");
    this.drop(["download"]);
    if (download && cause === "change")
      this.#reply({ kind: "unmade", job: download.job, problem: this.#words.download_dropped });
  }

  #handOver() {
    if (this.#opening) this.#python.open(this.#link, this.#opening.history);
    else this.#python.open(this.query(), []);
    // The changes that the session now repeats came after the points, and before the rest.
    const rest = this.#held.filter(({ kind }) => kind === "download" || kind === "share");
    this.#held = this.#held.filter(({ kind }) => kind === "place");
    [this.#placing, this.#tickets] = [false, { sent: 0, answered: 0 }];
    this.emit("back");
    this.#opening = null;
    this.#held.push(...rest);
  }

  #hear(text) {
    if (!this.#starting && !this.#held.length && !this.#placed) return this.emit("message", text);
    const { kind, edition, notices, ticket } = JSON.parse(text);
    if (kind === "settings") this.#tickets.answered = ticket;
    const refused = this.#placing && kind === "settings" && notices.length > 0;
    this.#placing &&= kind !== "settings";
    this.emit("message", text);
    if (this.#starting && ["content", "progress", "failed"].includes(kind)) {
      wasStarting((this.#starting = false));
      this.emit("status", {});
    }
    if ((kind === "content" || refused) && this.#tickets.answered >= this.#tickets.sent) this.#release(edition);
  }

  /** A point changes the run, so what follows one waits for the next content, or for its refusal. */
  #release(edition) {
    while (this.#held.length) {
      const message = this.#held.shift();
      this.#python.send(JSON.stringify(message.kind === "change" ? message : { ...message, edition }), false);
      if (message.kind === "place") return void ([this.#placed, this.#placing] = [message, true]);
    }
    if (this.#placed && this.#playhead !== this.#placed.clicked) this.emit("stepped", this.#playhead - this.#placed.clicked);
    this.#placed = null;
  }

  #recover(reason) {
    const again = this.#opening || performance.now() - this.#died < SETTLED_MS;
    this.#died = performance.now();
    wasStarting((this.#starting = false));
    if (again) return this.#stall("failed", reason);
    this.#reply({ kind: "failed", text: this.#words[/memory/i.test(reason) ? "stopped_memory" : "stopped"] });
    this.start();
  }

  #stall(name, detail = "") {
    this.#stalled = true;
    this.emit("status", { name, detail });
  }
}
