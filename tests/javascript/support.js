// What Python tells the page, and stand-ins for the page's surroundings.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Emitter } from "../../dashboard/static/js/dom.js";

// pytest makes the fixtures once. Under a bare `node --test`, each file asks the project's own Python.
const { GINIBRE_FIXTURES: made } = process.env;
const python = { cwd: new URL("../..", import.meta.url), maxBuffer: 1e8 };
const text = made ? readFileSync(made) : execFileSync(".venv/bin/python", ["-m", "tests.javascript.fixtures"], python);

export const { data, lines, opening, spellings } = JSON.parse(text);
export const { blueprint } = data;

/** A line to Python that keeps what it is sent. */
export class HeldChannel extends Emitter {
  reconnects = true;
  sent = [];

  send(message) {
    this.sent.push(JSON.parse(message));
  }

  reply(message) {
    this.emit("message", JSON.stringify({ ...message, client: this.sent[0].client }));
  }
}

/** The values of `object` under the names that `like` has. */
export const partOf = (object, like) => Object.fromEntries(Object.keys(like).map((name) => [name, object[name]]));
