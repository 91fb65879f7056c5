import { bytesOf } from "../js/codec.js";
import { Emitter } from "../js/dom.js";
import { hasWindow } from "./shapes.js";
import { base64Of } from "./storage.js";

const LAST_STAGES = ["done", "asking", "failed"];

/**
 * Keeps Python at work on what `wanted()` gives, through changes of tab and new sessions. The last request wins.
 * Emits "content" for that request alone, "work" with its stage and progress, and "refused" with a problem.
 */
export class Requests extends Emitter {
  #session;
  #wanted;
  #count = 0;
  #request = 0; // 0 is the plain example or the talk's file, which Python begins unasked
  #bytes = { file: null, outline: null };
  #address = null; // the view and edition that the request went to
  #unsent = false;
  #working = false;
  #passed = null;

  constructor(session, wanted) {
    super();
    [this.#session, this.#wanted] = [session, wanted];
    const onOurs = (kind, listener) =>
      session.on(kind, (message) => this.#working && message.request === this.#request && listener(message));
    onOurs("examining", (message) => this.emit("work", message));
    onOurs("refused", ({ problem }) => this.emit("refused", problem));
    onOurs("needbytes", ({ request, start, end, outline }) => {
      const bytes = this.#bytes[outline ? "outline" : "file"];
      this.emit("work", { stage: "sending", done: start, total: bytes.length });
      session.tell("upload", { request, start, base64: base64Of(bytes.subarray(start, end)) }, this.#address);
    });
    session.on("content", () => this.follow());
    session.on("online", (anew) => {
      if (anew) this.#address = null;
      else if (this.#working && this.#request) this.place(); // a piece may have been lost
    });
  }

  place() {
    [this.#request, this.#unsent] = [++this.#count, true];
    this.#begin();
    this.follow();
  }

  halt() {
    [this.#working, this.#unsent] = [false, false];
    this.#session.tell("halt", {}, this.#address ?? undefined);
    this.emit("work", { stage: "cancelled" });
  }

  /** Act on the session's content. Nothing happens while `wanted()` is null. */
  follow() {
    const { content, online } = this.#session;
    const wanted = content?.view === "data" && this.#wanted();
    if (!wanted) return;
    if (content.edition !== this.#address?.edition) {
      this.#address = { view: content.view, edition: content.edition };
      this.#unsent ||= Boolean(wanted.file || hasWindow(wanted));
      this.#request = this.#unsent ? ++this.#count : 0;
      this.#begin();
    }
    if (this.#unsent && online) this.#send(wanted);
    if ((content.request ?? 0) !== this.#request || content === this.#passed) return;
    this.#passed = content;
    if (LAST_STAGES.includes(content.stage)) {
      this.#working = false;
      this.emit("work", { stage: content.retry ? "stopped" : null });
    }
    this.emit("content", content);
  }

  #begin() {
    this.#working = true;
    this.emit("begun");
    this.emit("work", { stage: "starting" });
  }

  #send({ file, outline, ...choices }) {
    [this.#unsent, this.#bytes] = [false, { file: file?.bytes, outline: outline && bytesOf(outline.base64) }];
    choices.outline = outline && { id: outline.id, name: outline.name, size: this.#bytes.outline.length };
    const about = { file: file?.id ?? "", name: file?.name ?? "", size: file?.bytes.length ?? 0 };
    this.#session.tell("examine", { request: this.#request, ...about, ...choices }, this.#address);
  }
}
