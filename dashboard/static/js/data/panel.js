import { Emitter, make, setText } from "../dom.js";
import { saveFile } from "../transfer.js";
import { tidied } from "./window.js";

const NO_COLUMN = "none";

/**
 * The view's controls in the side column.
 * Emits "example" with its name, "own", "forget", "columns", "where", "window" with four texts or none, "halt" and "again".
 */
export class DataPanel extends Emitter {
  #root;
  #words;
  #recorded;
  #boxes;
  #reporters;
  #reports = null;
  #available = [];
  #kinds = [];
  #listed = "";
  #exact = []; // for each box, the text that it was given and the number that this stands for
  #typing = false;

  constructor(app, { data, recorded }) {
    super();
    [this.#root, this.#words, this.#recorded] = [app.querySelector(".data"), data.words, Boolean(recorded)];
    this.#boxes = [...this.#root.querySelectorAll(".boxes input")];
    for (const [value, name] of Object.entries(data.examples)) {
      const radio = Object.assign(make("input"), { type: "radio", name: "points", value });
      this.#find(".examples").appendChild(make("label")).append(radio, name);
    }
    for (const radio of this.#root.querySelectorAll("[name=points]")) {
      radio.onchange = () => this.emit(radio.value ? "example" : "own", radio.value);
    }
    for (const name of ["forget", "halt", "again"]) this.#find(`[data-action=${name}]`).onclick = () => this.emit(name);
    for (const select of this.#root.querySelectorAll(".columns select")) select.onchange = () => this.#chooseColumns();
    this.#find("[name=kind]").onchange = () => this.emit("where", this.#kinds[this.#find("[name=kind]").value] ?? []);
    this.#listenToBoxes();

    app.querySelector(".downloads .gallery-only")?.before(this.#find("template").content);
    this.#reporters = [...app.querySelectorAll("[data-report]")];
    for (const button of this.#reporters) {
      const suffix = button.dataset.report;
      button.onclick = () => saveFile(`ginibre-fit${suffix}`, [this.#reports[suffix]]);
    }
    this.offerReports(null);

    Object.assign(this.#find(".recorded"), { hidden: !recorded, textContent: data.words.recorded });
    this.#find(".privacy").hidden = this.#recorded;
    for (const control of this.#root.querySelectorAll("[data-live]")) control.disabled = this.#recorded;
  }

  /** `chosen` is the name of an example, or "" for the viewer's file. */
  showSource(file, chosen) {
    this.#find(".own").hidden = !file;
    Object.assign(this.#find(".own span"), { textContent: file?.name ?? "", title: file?.name ?? "" });
    for (const radio of this.#root.querySelectorAll("[name=points]")) radio.checked = radio.value === chosen;
  }

  /** The file's columns and kinds. `asked` is what the viewer has chosen, which counts if Python could not take it. */
  showChoices({ available = [], columns = [], kinds = [] } = {}, asked = { columns: [], where: [] }) {
    const taken = columns.length ? columns : asked.columns;
    const listed = JSON.stringify([available, taken, kinds, asked.where]);
    if (listed === this.#listed) return; // a later stage of the fit must not close a list that is open
    [this.#listed, this.#available] = [listed, available];
    this.#kinds = kinds.flatMap(([column, values]) => values.map((value) => [column, value]));
    this.#find(".columns").hidden = available.length < 2;
    this.#find(".columns").classList.toggle("asked", !columns.length);
    ["x", "y"].forEach((name, axis) => {
      const options = available.map((label, index) => new Option(label, String(index), false, label === taken[axis]));
      if (axis) options.push(new Option(this.#words.no_column, NO_COLUMN, false, taken.length === 1));
      if (!taken.length) options.unshift(new Option(this.#words.choose, "", false, true));
      this.#find(`[name=column-${name}]`).replaceChildren(...options);
    });
    this.#find(".kind").hidden = !this.#kinds.length;
    const options = this.#kinds.map(([column, value], index) => {
      return new Option(
        `${column} = ${value}`,
        String(index),
        false,
        column === asked.where[0] && value === asked.where[1],
      );
    });
    this.#find("[name=kind]").replaceChildren(new Option(this.#words.all_kinds, ""), ...options);
  }

  /** The window of the content, or none while there are no points. What is being typed stays. */
  showWindow(shown) {
    this.#find(".sides").hidden = !shown;
    if (!shown || this.#typing) return;
    this.fillBoxes(shown.sides);
    setText(this.#find(".unit"), shown.unit ? ` (${shown.unit})` : "");
    setText(this.#find(".sides .why"), shown.sides ? this.#words[shown.origin] : "");
    this.#find("[data-action=whole]").disabled = this.#recorded || shown.origin !== "chosen";
  }

  fillBoxes(sides) {
    this.dropTyping();
    this.#exact = this.#boxes.map((box, index) => {
      const axis = index - (index % 2);
      box.value = sides ? String(tidied(sides[index], sides[axis + 1] - sides[axis] || 1)) : "";
      return [box.value, sides?.[index] ?? ""];
    });
  }

  dropTyping() {
    this.#typing = false;
    this.#find(".sides .why").classList.remove("refused");
  }

  refuseWindow(problem) {
    this.#typing = true;
    setText(this.#find(".sides .why"), problem);
    this.#find(".sides .why").classList.add("refused");
    this.#find("[data-action=whole]").disabled = false;
  }

  /** `stage` is a key of the words, or null when nothing is going on. `queued` is said while it waits. */
  showWork(stage, done = 0, total = 0, queued = "") {
    const [bar, idle] = [this.#find("progress"), ["cancelled", "stopped"].includes(stage)];
    this.#find(".running").hidden = !stage;
    setText(this.#find(".doing"), queued || (this.#words[stage] ?? ""));
    bar.hidden = this.#find("[data-action=halt]").hidden = idle;
    this.#find("[data-action=again]").hidden = !idle;
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
  }

  offerReports(reports) {
    this.#reports = reports;
    for (const button of this.#reporters) button.disabled = !reports;
  }

  #find(selector) {
    return this.#root.querySelector(selector);
  }

  #chooseColumns() {
    const chosen = ["x", "y"].map((name) => this.#find(`[name=column-${name}]`).value);
    if (chosen.includes("")) return;
    this.emit(
      "columns",
      chosen.filter((value) => value !== NO_COLUMN).map((index) => this.#available[index]),
    );
  }

  #listenToBoxes() {
    const send = (texts) => {
      this.dropTyping();
      this.emit("window", texts);
    };
    for (const box of this.#boxes) box.oninput = () => (this.#typing = true);
    this.#find(".sides").onsubmit = (event) => {
      event.preventDefault();
      // A box that was left alone keeps all its digits, or a point on the edge might drop out.
      send(
        this.#boxes.map(({ value }, index) =>
          String(value === this.#exact[index]?.[0] ? this.#exact[index][1] : value),
        ),
      );
    };
    this.#find("[data-action=whole]").onclick = () => send([]);
  }
}
