import { bytesOf } from "../codec.js";
import { written } from "../settings.js";

/** The recordings of a lecture file, and which of them is nearest to some settings. */
export class Recordings {
  #lines = null;

  /** `names` are the settings that tell recordings apart, the weightiest first. */
  constructor(recordings, names, text) {
    this.recordings = recordings;
    this.names = names;
    this.text = text;
  }

  /** Promises the value on a line, which holds JSON as it is or deflated. */
  async line(number) {
    const line = (this.#lines ??= this.text.split("\n"))[number];
    if (line.startsWith("{")) return JSON.parse(line);
    return new Response(new Response(bytesOf(line)).body.pipeThrough(new DecompressionStream("deflate"))).json();
  }

  agrees(recording, wanted, name) {
    return name in recording.disabled || written(recording.settings[name]) === written(wanted[name]);
  }

  /** The nearest of those in the wanted view that agree on all of `required`, if there is one. */
  nearest(wanted, required) {
    const has = (recording, name) => !(name in recording.disabled) && this.agrees(recording, wanted, name);
    let found = this.recordings.filter((recording) => ["view", ...required].every((name) => has(recording, name)));
    for (const name of this.names) {
      const gaps = found.map((one) =>
        this.agrees(one, wanted, name) ? 0 : Math.abs(Math.log(one.settings[name] / wanted[name])) || Infinity,
      );
      // Any other seed is as good as the next.
      const least = Math.min(...gaps);
      found = found.filter((_, index) => gaps[index] === least || (name === "seed" && least > 0));
    }
    return found[0];
  }

  /** The values of `name` in the recordings that agree with `wanted` on the view and on `fixed`. */
  values(name, wanted, fixed) {
    const like = (recording) =>
      ["view", ...fixed].every((other) => other === name || this.agrees(recording, wanted, other));
    const values = this.recordings
      .filter((one) => like(one) && !(name in one.disabled))
      .map((one) => one.settings[name]);
    return [...new Set(values)].sort((a, b) => a - b);
  }
}
