import { noWindow } from "./shapes.js";
import { keepChoices, keptChoices } from "./storage.js";

const noChoices = () => ({ columns: [], where: [], degrees: null, ...noWindow() });

/** Which points this tab shows, and what the viewer has chosen for them. All but a talk's outlast a reload. */
export class Choices {
  /** The viewer's own. */
  file = null;

  #session;
  #recorded;
  #kept;
  #staged = noWindow();

  constructor(session, recorded) {
    [this.#session, this.#recorded] = [session, recorded];
    // `over` is the example that the file is shown in place of. A link to another example shows that one.
    // `part` is a window on `example`. An earlier release kept it as four texts, and fewer choices in `own`.
    const { over = null, own = {}, example = null, part = {} } = (!recorded && keptChoices()) || {};
    const window = Array.isArray(part) ? { window: part } : part;
    this.#kept = { over, own: { ...noChoices(), ...own }, example, part: { ...noWindow(), ...window } };
  }

  /** "talk", "own" or "example". */
  get source() {
    const { data, example } = this.#session.settings;
    if (data) return "talk";
    return this.file && this.#kept.over === example ? "own" : "example";
  }

  get current() {
    const { own, example, part } = this.#kept;
    if (this.source === "own") return own;
    if (this.source === "talk") return { ...noChoices(), ...this.#staged };
    return { ...noChoices(), ...(example === this.#session.settings.example && part) };
  }

  /** Returns false if the `changes` will not survive a reload. */
  change(changes) {
    const changed = { ...this.current, ...changes };
    if (this.source === "own") return this.#keep({ own: changed });
    if (this.source === "example") return this.#keep({ example: this.#session.settings.example, part: changed });
    this.#staged = changed;
    return true;
  }

  showOwn() {
    this.#keep({ over: this.#session.settings.example });
  }

  showExample() {
    this.#keep({ over: null, part: noWindow() });
  }

  /** Show a new `file` with no choices made, or with null forget the last one. */
  take(file) {
    this.file = file;
    this.#keep({ over: file && this.#session.settings.example, own: noChoices(), part: noWindow() });
  }

  /** A scene opens in the window that the talk gives it. */
  resetTalk() {
    this.#staged = noWindow();
  }

  #keep(changes) {
    Object.assign(this.#kept, changes);
    return this.#recorded || keepChoices(this.#kept);
  }
}
