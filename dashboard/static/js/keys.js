import { make } from "./dom.js";
import { listedKeys, rowFor } from "../page/key-table.js";

/** On a layout with no Latin letters, a letter key goes by its place on the keyboard. */
function keyOf({ key = "", code }) {
  if (code === "Period" && key > "\x7f") return ".";
  return /^[a-z?]$/i.test(key) || !/^Key[A-Z]$/.test(code) ? key : code.at(-1);
}

/** Whether the focused control needs this key for itself. A clicker's keys belong to the player everywhere. */
function ownsKey(target, key) {
  if (key.startsWith("Page") || !target.matches) return false;
  if (target.matches("input[type=text], select")) return key !== "Escape";
  if (key === " ") return target.matches("button, summary");
  return target.matches("input") && (key.startsWith("Arrow") || key === "Home" || key === "End");
}

/** Route keys on `source` to the `actions` that the table of keys names. One returns false to leave the key alone. */
export function listenForKeys(app, source, actions, { recorded = false, swallows = (_event) => false } = {}) {
  const help = app.querySelector("dialog.keys");
  const all = { ...(help && { help: () => help.showModal() }), ...actions };
  for (const row of help ? listedKeys(all, recorded) : []) {
    const line = help.querySelector("table").insertRow();
    line.appendChild(make("th")).append(...row.printed.flatMap((key) => [make("kbd", "", key), " "]));
    line.append(make("td", "", row.help));
  }
  const press = (event) => {
    const { action, repeats } = rowFor(keyOf(event)) ?? {};
    if (!all[action]) return false;
    return event.repeat && !repeats ? true : all[action](event);
  };

  source.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (swallows(event)) return void (event.preventDefault(), event.stopPropagation());
    const dialog = app.querySelector("dialog[open]");
    if (dialog) return void (keyOf(event).toLowerCase() === dialog.dataset.key && !event.repeat && dialog.close());
    if (ownsKey(event.composedPath()[0], event.key) || press(event) === false) return;
    event.preventDefault();
    event.stopPropagation();
  });
  app.querySelector("[data-action=keys]")?.addEventListener("click", () => help.showModal());

  // After a click the keys must step again, not nudge the slider or repeat the button just used.
  let byPointer = false;
  app.addEventListener("pointerdown", () => (byPointer = true), true);
  app.addEventListener("keydown", () => (byPointer = false), true);
  const release = () => {
    const focused = app.getRootNode().activeElement;
    if (byPointer && !focused?.matches("input[type=text]") && !app.querySelector("dialog[open]"))
      app.focus({ preventScroll: true });
  };
  app.addEventListener("click", (event) => event.target.closest("select") || release());
  app.addEventListener("change", (event) => event.target.matches("select") && release());
  app.addEventListener("close", release, true);
  return press;
}
