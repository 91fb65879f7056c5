import { Emitter, make, phrase, setText } from "../js/dom.js";
import { saveFile } from "../page/transfer.js";
import { Filters } from "./filters.js";

const NO_COLUMN = "none";
const NOTHING_ASKED = { columns: [], where: [], degrees: null };

/**
 * The view's controls in the side column, but for the window's.
 * Emits "example" with its name, "own", "forget", "columns", "where", "degrees", "halt" and "again".
 */
export class DataPanel extends Emitter {
  #root;
  #words;
  #recorded;
  #filters;
  #reporters;
  #reports = null;
  #available = [];
  #listed = "";

  constructor(app, { data, recorded }) {
    super();
    [this.#root, this.#words, this.#recorded] = [app.querySelector(".data"), data.words, Boolean(recorded)];
    this.#filters = new Filters(this.#find(".filters"), data.words);
    this.#filters.on("where", (where) => this.emit("where", where));
    for (const [value, name] of Object.entries(data.examples)) {
      const radio = Object.assign(make("input"), { type: "radio", name: "points", value });
      this.#find(".examples").appendChild(make("label")).append(radio, name);
    }
    for (const radio of this.#root.querySelectorAll(":is(.own, .examples) input")) {
      radio.onchange = () => this.emit(radio.value ? "example" : "own", radio.value);
    }
    for (const name of ["forget", "halt", "again"]) this.#find(`[data-action=${name}]`).onclick = () => this.emit(name);
    for (const select of this.#root.querySelectorAll(".columns select")) select.onchange = () => this.#chooseColumns();
    this.#find("[name=degrees]").onchange = ({ target }) => this.emit("degrees", JSON.parse(target.value));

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

  /** `chosen` is the name of an example, "talk" for a talk's file, or "" for the viewer's. */
  showSource(file, chosen) {
    this.#find(".own").hidden = !file;
    Object.assign(this.#find(".own span"), { textContent: file?.name ?? "", title: file?.name ?? "" });
    for (const radio of this.#root.querySelectorAll("[name=points]")) radio.checked = radio.value === chosen;
  }

  /** The file that this `scene` of the talk names. Scene 0 has none. */
  showTalk(scene, name) {
    this.#find(".staged").hidden = !scene;
    Object.assign(this.#find(".staged span"), { textContent: name, title: name });
    setText(this.#find(".staged .why"), phrase(this.#words.talk, { scene }));
  }

  /** The file's columns and kinds. `asked` is what the viewer has chosen, which counts if Python could not take it. */
  showChoices({ available = [], columns = [], kinds = [], may_be_degrees = false } = {}, asked = NOTHING_ASKED) {
    const taken = columns.length ? columns : asked.columns;
    const listed = JSON.stringify([available, taken, kinds, may_be_degrees, asked.where, asked.degrees]);
    if (listed === this.#listed) return; // a later stage of the fit must not close a list that is open
    [this.#listed, this.#available] = [listed, available];
    this.#find(".columns").hidden = available.length < 2;
    this.#find(".columns").classList.toggle("asked", !columns.length);
    ["x", "y"].forEach((name, axis) => {
      const options = available.map((label, index) => new Option(label, String(index), false, label === taken[axis]));
      if (axis) options.push(new Option(this.#words.no_column, NO_COLUMN, false, taken.length === 1));
      if (!taken.length) options.unshift(new Option(this.#words.choose, "", false, true));
      this.#find(`[name=column-${name}]`).replaceChildren(...options);
    });
    this.#find(".degrees").hidden = !may_be_degrees && asked.degrees === null;
    this.#find("[name=degrees]").value = String(asked.degrees);
    this.#filters.show(kinds, asked.where);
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
}
