import { decodeFrame } from "./codec.js";

const FETCHES_AHEAD = 2;
const SETTLE_MS = 120; // a slider in motion replaces the run before frames fetched ahead could be seen

/** The frames of one run: the one wanted now first, then those around the playhead, within a fixed number. */
export class FrameStore {
  #held = new Map();
  #loading = new Set();
  #wanted = null;
  #plan = [];
  #awaited = false;
  #fetchingAhead = 0;
  #resting = 0;
  #closed = false;

  /** `fetch(layer, index, ahead)` promises an encoded frame. */
  constructor({ side, levels, heldFrames }, fetch, onArrival) {
    Object.assign(this, { side, levels, heldFrames, fetch, onArrival });
    this.rest(SETTLE_MS);
  }

  /** Fetch nothing ahead for a while, unless it is resting already. */
  rest(milliseconds) {
    this.#resting ||= setTimeout(() => {
      this.#resting = 0;
      this.#pump();
    }, milliseconds);
  }

  get size() {
    return this.#held.size;
  }

  close() {
    this.#closed = true;
  }

  /** Take a frame that came unasked. */
  offer(encoded) {
    this.#load(`${encoded.layer}:${encoded.index}`, Promise.resolve(encoded));
  }

  /** The frame if it is here; if not, it is fetched next. */
  get(layer, index) {
    this.#wanted = `${layer}:${index}`;
    this.#pump();
    return this.#held.get(this.#wanted);
  }

  /** Keep the frames from `first` to `last` that are nearest the playhead, twice as far ahead as behind. */
  follow(layer, playhead, first, last, most) {
    const distance = (index) => (index >= playhead ? index - playhead : 2 * (playhead - index));
    const indices = Array.from({ length: Math.max(last - first + 1, 0) }, (_, offset) => first + offset);
    indices.sort((a, b) => distance(a) - distance(b));
    this.#plan = indices.slice(0, Math.min(most, this.heldFrames - 1)).map((index) => `${layer}:${index}`);
    this.#pump();
  }

  #missing = (key) => key && !this.#held.has(key) && !this.#loading.has(key);

  #pump() {
    if (this.#closed) return;
    if (!this.#awaited && this.#missing(this.#wanted)) {
      this.#awaited = true;
      this.#request(this.#wanted, false, () => (this.#awaited = false));
    }
    while (!this.#resting && this.#fetchingAhead < FETCHES_AHEAD) {
      const key = this.#plan.find(this.#missing);
      if (!key) break;
      this.#fetchingAhead++;
      this.#request(key, true, () => this.#fetchingAhead--);
    }
  }

  #request(key, ahead, done) {
    const [layer, index] = key.split(":");
    this.#load(key, this.fetch(layer, Number(index), ahead), done);
  }

  async #load(key, encoded, done) {
    this.#loading.add(key);
    const frame = await decodeFrame(await encoded, this.side, this.levels);
    this.#loading.delete(key);
    done?.();
    if (this.#closed) return;
    this.#held.set(key, frame);
    if (this.#held.size > this.heldFrames) {
      const needed = new Set([...this.#plan, this.#wanted]);
      this.#held.delete([...this.#held.keys()].find((other) => !needed.has(other)));
    }
    if (key === this.#wanted) this.onArrival();
    this.#pump();
  }
}
