const PLAYER_KEYS = {
  ArrowRight: "forward",
  ArrowLeft: "back",
  PageDown: "forward",
  PageUp: "back",
  Home: "first",
  End: "last",
  " ": "play",
};

/** Whether the focused control needs this key for itself. A clicker's keys belong to the player everywhere. */
function ownsKey(target, key) {
  if (key.startsWith("Page") || !target.matches) return false;
  if (target.matches("input[type=text], select")) return key !== "Escape";
  if (key === " ") return target.matches("button, summary");
  return target.matches("input") && (key.startsWith("Arrow") || key === "Home" || key === "End");
}

/**
 * Route keys on `source` to `command(name)` for the player and to `actions` for the rest.
 * Either returns false to leave the key to the browser.
 */
export function listenForKeys(app, source, command, actions) {
  const help = app.querySelector("dialog.keys");
  const all = { "?": () => help.showModal(), ...actions };
  const press = (key) =>
    PLAYER_KEYS[key] ? command(PLAYER_KEYS[key]) : key.toLowerCase() in all && all[key.toLowerCase()]();

  source.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (app.querySelector("dialog[open]")) return void (event.key === "?" && help.close());
    if (ownsKey(event.composedPath()[0], event.key) || press(event.key) === false) return;
    event.preventDefault();
    event.stopPropagation();
  });
  app.querySelector("[data-action=keys]").onclick = () => help.showModal();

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
