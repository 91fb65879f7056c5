import { Emitter, setText } from "../js/dom.js";
import { noWindow, numbersOf, tidied } from "./shapes.js";

/**
 * The window's controls in the side column.
 * Emits "window" with the choices that were typed, "shape" with its name, "unit" for an outline's file, and "draw".
 */
export class WindowForm extends Emitter {
  #form;
  #recorded;
  #shape = "rectangle";
  #shown = null;
  #asked = noWindow();
  #exact = []; // for each box, the text that it was given and the number that this stands for
  #typing = false;

  constructor(form, recorded) {
    super();
    [this.#form, this.#recorded] = [form, recorded];
    const send = (choices) => {
      this.dropTyping();
      this.emit("window", { ...noWindow(), ...choices });
    };
    for (const box of form.querySelectorAll(".boxes input")) box.oninput = () => (this.#typing = true);
    form.onsubmit = (event) => {
      event.preventDefault();
      // A box that was left alone keeps all its digits, or a point on the edge might drop out.
      const exact = ({ value }, index) => String(value === this.#exact[index]?.[0] ? this.#exact[index][1] : value);
      send({ window: this.#boxes.map(exact), unit: this.#unit.value === "degrees" ? "degrees" : "" });
    };
    this.#find("[data-action=whole]").onclick = () => send({});
    this.#find("[data-action=draw]").onclick = () => this.emit("draw");
    for (const button of form.querySelectorAll(".shapes button")) {
      button.onclick = () => {
        this.dropTyping();
        if (button.value !== this.#shape) this.emit("shape", button.value);
      };
    }
    this.#unit.onchange = () => this.#changeUnit();
  }

  /** The window of the content, or none while there are no points, and the choices that led to it. */
  show(shown, asked) {
    this.#form.hidden = !shown;
    if (!shown || this.#typing) return;
    [this.#shown, this.#asked] = [shown, asked];
    // On the map, a rectangle of degrees is an outline.
    if (shown.in_degrees && asked.window.length) this.#fill(asked.window.length === 3 ? "circle" : "rectangle", asked.window);
    else this.follow(shown);
    this.#unit.hidden = !shown.projected;
    this.#setUnit(shown.in_degrees ? "degrees" : "km");
    setText(this.#find(".unit"), shown.unit && !shown.projected ? ` (${shown.unit})` : "");
    setText(this.#find(".why"), shown.about);
    this.#find("[data-action=whole]").disabled = this.#recorded || !shown.chosen;
  }

  /** Show the numbers of a `shape` with these `sides` on the picture. */
  follow({ shape, sides }) {
    const numbers = sides && shape !== "outline" ? numbersOf({ shape, sides }) : [];
    const span = (index) => (shape === "circle" ? numbers[2] : sides[index | 1] - sides[index & 2]) || 1;
    this.#fill(shape, numbers, numbers.map((value, index) => tidied(value, span(index))));
    this.#setUnit("km");
  }

  dropTyping() {
    this.#typing = false;
    this.#find(".why").classList.remove("refused");
  }

  /** What was typed stays, to be mended. */
  refuse(problem) {
    this.#typing = true;
    setText(this.#find(".why"), problem);
    this.#find(".why").classList.add("refused");
    this.#find("[data-action=whole]").disabled = false;
  }

  #find(selector) {
    return this.#form.querySelector(selector);
  }

  get #unit() {
    return this.#find("[name=unit]");
  }

  get #boxes() {
    return [...this.#form.querySelectorAll(`[data-for="${this.#shape}"] input[type=text]`)];
  }

  #setUnit(unit) {
    this.#unit.value = this.#form.dataset.unit = unit;
  }

  #fill(shape, numbers, texts = numbers) {
    this.dropTyping();
    this.#shape = shape;
    for (const button of this.#form.querySelectorAll(".shapes button")) {
      button.setAttribute("aria-pressed", String(button.value === shape));
    }
    for (const part of this.#form.querySelectorAll("[data-for]")) part.hidden = !part.dataset.for.includes(shape);
    this.#exact = this.#boxes.map((box, index) => [(box.value = String(texts[index] ?? "")), numbers[index] ?? ""]);
  }

  /** It says how to take a file, or what will be typed: the numbers that were there would mean another place. */
  #changeUnit() {
    const unit = this.#unit.value;
    if (this.#asked.outline?.name) return this.emit("unit", unit);
    if (unit === "km" && !this.#shown.in_degrees) return this.follow(this.#shown);
    this.#fill(this.#shape === "circle" ? "circle" : "rectangle", []);
    this.#setUnit(unit);
    this.#typing = true;
  }
}
