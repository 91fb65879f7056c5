import { Emitter, make, phrase } from "../js/dom.js";

const pairsOf = (where) => where.flatMap((column, index) => (index % 2 ? [] : [[column, where[index + 1]]]));

/** The filters on a file's rows. Emits "where" with a column and a value in turn for each. */
export class Filters extends Emitter {
  #root;
  #words;
  #columns;
  #values;
  #kinds = [];
  #where = [];

  constructor(root, words) {
    super();
    [this.#root, this.#words] = [root, words];
    [this.#columns, this.#values] = root.querySelectorAll("select");
    this.#columns.onchange = () => this.#listValues();
    this.#values.onchange = () => {
      const [column] = this.#kinds[this.#columns.value];
      if (this.#values.value) this.emit("where", [...this.#where, column, this.#values.value]);
    };
  }

  /** `kinds` pairs each column with its values. */
  show(kinds, where) {
    const [open] = this.#kinds[this.#columns.value] ?? (kinds.length === 1 ? kinds[0] : []);
    [this.#kinds, this.#where] = [kinds, where];
    this.#root.hidden = !kinds.length && !where.length;
    const options = kinds.map(([column], index) => new Option(column, String(index), false, column === open));
    this.#columns.replaceChildren(new Option(this.#words.column, ""), ...options);
    this.#listValues();
    const pairs = pairsOf(where);
    const buttons = pairs.map((pair) => {
      const [filter, button] = [pair.join(" = "), make("button")];
      button.append(make("span", "", filter), "×");
      button.setAttribute("aria-label", (button.title = phrase(this.#words.drop_filter, { filter })));
      button.onclick = () => this.emit("where", pairs.filter((other) => other !== pair).flat());
      return button;
    });
    this.#root.querySelector(".kept").replaceChildren(...buttons);
  }

  #listValues() {
    const [column, values] = this.#kinds[this.#columns.value] ?? ["", []];
    const taken = pairsOf(this.#where).flatMap(([other, value]) => (other === column ? [value] : []));
    const options = values.filter((value) => !taken.includes(value)).map((value) => new Option(value, value));
    this.#values.replaceChildren(new Option(this.#words.value, ""), ...options);
    this.#values.disabled = !options.length;
  }
}
