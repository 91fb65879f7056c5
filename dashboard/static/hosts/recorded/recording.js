import { bytesOf } from "../../js/codec.js";
import { written } from "./settings.js";

const PLACES = ["step", "scene", "tour"];
export const EDITS = ["placed", "moved"];

/** What export/recording/recorder.py wrote: states, their content and answers, and the scenes of each tour. */
export class Recording {
  #text;
  #lines = null;

  constructor({ states, start, scenes, defaults, blueprint }, text) {
    const whole = (settings) => ({ ...defaults, ...settings });
    const others = Object.keys(defaults).filter((name) => !(name in blueprint.looks) && !PLACES.includes(name));
    /** The settings that tell states apart, the weightiest first. */
    this.names = [...new Set([...EDITS, ...others])];
    this.states = states.map((state) => ({ ...state, settings: whole(state.settings) }));
    this.start = whole(start);
    this.scenes = Object.fromEntries(Object.entries(scenes).map(([tour, all]) => [tour, all.map(whole)]));
    this.#text = text;
  }

  /** The tour `name` if it is here. A speaker's own stands in for any other. */
  tourFor(name) {
    return [name, "talk", ...Object.keys(this.scenes)].find((tour) => Object.hasOwn(this.scenes, tour));
  }

  /** Promises the value on a line, which holds JSON as it is or deflated. */
  async line(number) {
    const line = (this.#lines ??= this.#text.split("\n"))[number];
    if (line.startsWith("{")) return JSON.parse(line);
    return new Response(new Response(bytesOf(line)).body.pipeThrough(new DecompressionStream("deflate"))).json();
  }

  /** Promises the one of a state's `answers` that is for this question, or null. */
  async answer(answers, { topic, layer = "density", index = 0, box, x }) {
    const entry = !box && answers[`${topic}:${layer}:${index}${x === undefined ? "" : ":spot"}`];
    return entry ? { ...(await this.line(entry.line)), ...entry } : null;
  }

  agrees(state, wanted, name) {
    return name in state.disabled || written(state.settings[name]) === written(wanted[name]);
  }

  /** The nearest of those in the wanted view that agree on all of `required`, if there is one. */
  nearest(wanted, required) {
    const has = (state, name) => !(name in state.disabled) && this.agrees(state, wanted, name);
    let found = this.states.filter((state) => ["view", ...required].every((name) => has(state, name)));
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

  /** The values of `name` in the states that agree with `wanted` on the view and on `fixed`. */
  values(name, wanted, fixed) {
    const like = (state) =>
      ["view", ...fixed].every((other) => other === name || this.agrees(state, wanted, other));
    const values = this.states
      .filter((one) => like(one) && !(name in one.disabled))
      .map((one) => one.settings[name]);
    return [...new Set(values)].sort((a, b) => a - b);
  }
}
