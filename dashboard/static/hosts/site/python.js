import { Emitter } from "../../js/dom.js";

const CHECK_MS = 1000;
// Counted in checks and not in seconds, so that a laptop's sleep is not taken for a death.
const PATIENCE = { starting: 120, running: 8 };

const newToken = () => URL.createObjectURL(new Blob(["."]));

/** One worker, from its start to its end. Emits "ready", "message" with Python's text, and "died" with why. */
export class Python extends Emitter {
  ready = false;

  #worker = null;
  #token = newToken();
  #silence = 0;
  #checking = 0;

  async start(files) {
    const packed = files["worker.js"].stream().pipeThrough(new DecompressionStream("gzip"));
    const script = await new Response(packed, { headers: { "Content-Type": "text/javascript" } }).blob();
    this.#worker = new Worker(URL.createObjectURL(script), { type: "module" });
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#end(event.message ?? "its worker was refused");
    };
    this.#worker.onmessage = ({ data }) => {
      this.#silence = 0;
      if (data.died) this.#end(data.died);
      else if (data.ready) this.emit("ready", (this.ready = true));
      else if (data.text) this.emit("message", data.text);
    };
    this.#worker.postMessage({ files, token: this.#token });
    this.#checking = setInterval(() => {
      if (++this.#silence > PATIENCE[this.ready ? "running" : "starting"]) this.#end("it gave no answer");
      else this.#worker.postMessage({ token: this.#token });
    }, CHECK_MS);
  }

  /** Begin the conversation, at the link `query` after the changes in `history`. */
  open(query, history) {
    this.#worker.postMessage({ query, history, token: this.#token });
  }

  /** A message that is `urgent` stops a long job. */
  send(text, urgent) {
    if (urgent) {
      URL.revokeObjectURL(this.#token);
      this.#token = newToken();
    }
    this.#worker.postMessage({ text, token: this.#token });
  }

  #end(reason) {
    clearInterval(this.#checking);
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.ready = false;
    this.emit("died", reason);
  }
}
