import { Emitter } from "../../js/dom.js";
import { isOpen, pullSession } from "../internals.js";

const FIRST_RETRY_MS = 400;
const LONGEST_RETRY_MS = 3000;
const CHECK_MS = 1000;
const QUIET_MS = 2000; // then it asks for a sign of life
const PATIENCE_MS = 8000; // a laptop that sleeps or leaves the network never closes the connection
const MOST_PATIENCE_MS = 64_000;
const WAKING_PATIENCE_MS = 1000; // a phone's line seldom outlasts its sleep
const KEPT_CONNECTIONS = 6; // a browser tries its idle ones first, and they are as dead as the line

const sleep = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/**
 * The served page's line to Python, which mends itself by opening a new Panel session behind the same page.
 * Emits "message", "quiet" when a sign of life is wanted, "lost", and "back" once a new session needs a hello.
 * A line that was only slow is given back with "found".
 */
export class Connection extends Emitter {
  reconnects = true;
  /** The query that a new session should start from. */
  query = () => location.search;

  #build;
  #line = null;
  #seeking = null;
  #heard = 0;
  #asked = 0;
  #patience = PATIENCE_MS;
  #checked = Date.now(); // the other clock may stop during sleep
  #woken = false;
  #hurry = () => {};

  /** Promises the context of the first session's component. `report` is told why each try has failed. */
  async open({ token, build }, report) {
    this.#build = build;
    await this.#seek(token, report);
    setInterval(() => this.#check(), CHECK_MS);
    for (const name of ["visibilitychange", "online"]) addEventListener(name, () => this.#wake());
    addEventListener("pageshow", ({ persisted }) => persisted && this.#wake());
    return this.#line.context;
  }

  send(text) {
    if (!this.#line.closed) this.#line.context.model.send_msg(text);
  }

  /** Try until there is a line. Waits grow, and are spread so that a whole room does not knock at once. */
  async #seek(firstToken = null, report = (_problem) => {}) {
    const search = (this.#seeking = {});
    const old = this.#line;
    for (let tries = 0; this.#seeking === search; tries++) {
      const hurried = this.#woken && tries < KEPT_CONNECTIONS;
      try {
        const line = await this.#dial((!tries && firstToken) || (await this.#fetchToken(hurried)), tries);
        if (this.#seeking !== search) return line.hangUp();
        [this.#line, this.#seeking, this.#heard, this.#asked] = [line, null, performance.now(), 0];
        // If the old line was only slow, dropping it again and again would never let a frame through.
        if (old && !old.closed && !this.#woken) this.#patience = Math.min(2 * this.#patience, MOST_PATIENCE_MS);
        this.#woken = false;
        old?.hangUp();
        if (old) this.emit("back");
      } catch (error) {
        if (tries || !firstToken) report(error.cause ?? "refused");
        const wait = Math.min(FIRST_RETRY_MS * 2 ** (hurried ? 0 : tries), LONGEST_RETRY_MS) * (0.5 + Math.random() / 2);
        await new Promise((done) => setTimeout((this.#hurry = () => done(null)), wait));
      }
    }
  }

  async #fetchToken(hurried) {
    const query = this.#line ? `${this.query()}&resume` : location.search;
    const page = await fetch(location.pathname + query, {
      cache: "no-store",
      signal: AbortSignal.timeout(hurried ? WAKING_PATIENCE_MS : this.#patience / 2),
    })
      .then((response) => response.text())
      .catch(() => "");
    const start = new DOMParser().parseFromString(page, "text/html").getElementById("start");
    if (!start) throw new Error("no page", { cause: "unreachable" });
    const { token, build } = JSON.parse(start.textContent);
    if (!token) throw new Error("no seat", { cause: "full" });
    if (build === this.#build) return token;
    location.reload(); // the server now runs other code or other scenes
    return new Promise(() => {});
  }

  async #dial(token, tries) {
    const address = new URL("ws", location.href);
    address.protocol = address.protocol.replace("http", "ws");
    const pulling = pullSession(address.href, token, this.#line || window.ginibreSpeakerKey ? "resume" : "");
    const session = await Promise.race([pulling, sleep(this.#patience * Math.min(1 + tries, 4))]);
    if (!session) {
      pulling.then(
        (late) => late.close(),
        () => {},
      );
      throw new Error("no answer", { cause: "refused" });
    }
    const host = document.body.appendChild(document.createElement("div"));
    const first = !this.#line;
    host.hidden = !first;
    const line = {
      context: null,
      get closed() {
        return !isOpen(session);
      },
      hangUp() {
        session.close();
        if (!first) host.remove(); // the first holds the page
      },
    };
    session.document.on_event("connection_lost", () => line === this.#line && this.#lose());
    line.context = await new Promise((resolve, reject) => {
      window.ginibreAttach = resolve;
      Bokeh.embed.add_document_standalone(session.document, host).catch(reject);
    });
    line.context.model.on("msg:custom", (text) => line === this.#line && this.#hear(text));
    if (line.closed) throw new Error("closed at once", { cause: "refused" });
    return line;
  }

  #hear(text) {
    [this.#heard, this.#asked, this.#woken] = [performance.now(), 0, false];
    if (this.#seeking && !this.#line.closed) {
      this.#seeking = null;
      this.#patience = Math.min(2 * this.#patience, MOST_PATIENCE_MS);
      this.emit("found");
    }
    this.emit("message", text);
  }

  /** Test the line at once, or if it is already lost, try for a new one without the wait. */
  #wake() {
    if (document.hidden) return;
    if (this.#seeking || this.#woken) return this.#hurry();
    if (this.#line.closed) return this.#lose();
    [this.#woken, this.#asked] = [true, performance.now()];
    this.emit("quiet");
    setTimeout(() => this.#woken && this.#lose(), WAKING_PATIENCE_MS);
  }

  #check() {
    const [now, slept] = [performance.now(), Date.now() - this.#checked > PATIENCE_MS];
    this.#checked = Date.now();
    if (slept) this.#wake();
    if (this.#line.closed || (this.#asked && now - this.#asked > this.#patience)) this.#lose();
    if (this.#asked || this.#seeking || now - this.#heard < QUIET_MS) return;
    this.#asked = now;
    this.emit("quiet");
  }

  #lose() {
    if (this.#seeking) return;
    this.emit("lost");
    this.#seek();
  }
}
