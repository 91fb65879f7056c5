// Every key of the page. The handler and the list under ? are both made from this table.

/**
 * Each row gives its `keys` an action. A page lists the rows whose action it has, and a lecture file leaves out those
 * that are `live`. Only a key that `repeats` acts again while it is held down.
 */
export const KEY_TABLE = [
  { keys: ["ArrowRight", "PageDown"], action: "forward", help: "Forward one step", repeats: true },
  { keys: ["ArrowLeft", "PageUp"], action: "back", help: "Back one step", repeats: true },
  { keys: [" "], action: "play", help: "Play or pause" },
  { keys: ["Home"], action: "first", help: "First step" },
  { keys: ["End"], action: "last", help: "Last step" },
  { keys: ["N"], action: "newSample", help: "New sample" },
  { keys: ["U"], action: "undo", help: "Undo the last point that you placed or moved", live: true },
  { keys: [..."0123456789"], action: "card", help: "Open that card of a view alone; 0 shows all" },
  { keys: ["P"], action: "present", help: "Presenter mode" },
  { keys: ["F"], action: "formula", help: "In presenter mode, show the formula" },
  { keys: ["B", "."], action: "blank", help: "Blank the screen; any key brings it back" },
  { keys: ["O"], action: "scenes", help: "List the scenes" },
  { keys: ["Enter"], action: "jump", help: "After a number, go to that scene" },
  { keys: ["R"], action: "reset", help: "Reset the scene" },
  { keys: ["S"], action: "speaker", help: "The speaker’s window, with the notes" },
  { keys: ["L"], action: "lead", help: "Lead the room, or stop" },
  { keys: ["A"], action: "askAgain", help: "After a tally, ask the room again" },
  { keys: ["Escape"], action: "escape", help: "Close what is open, or leave presenter mode" },
  { keys: ["G"], action: "glossary", help: "Glossary" },
  { keys: ["Q"], action: "share", help: "A QR code of this picture, for the room’s phones", live: true },
  { keys: ["D"], action: "theme", help: "Dark or light" },
  { keys: ["?"], action: "help", help: "This list" },
];

const PRINTED = { ArrowRight: "→", ArrowLeft: "←", " ": "Space", Escape: "Esc" };

/** The row for `key`, which is named as in a keyboard event. */
export function rowFor(key) {
  return KEY_TABLE.find(({ keys }) => keys.some((one) => one.toLowerCase() === key.toLowerCase()));
}

/** The rows for a page with these `actions`, each with its keys as they are printed on a keyboard. */
export function listedKeys(actions, recorded) {
  return KEY_TABLE.filter(({ action, live }) => action in actions && !(live && recorded)).map(({ keys, help }) => ({
    printed: keys.length > 2 ? [`${keys[0]}–${keys.at(-1)}`] : keys.map((key) => PRINTED[key] ?? key),
    help,
  }));
}

/** The actions that step and play, all of which call `command(name, event)`. */
export function transportActions(command) {
  return Object.fromEntries(
    ["forward", "back", "play", "first", "last"].map((name) => [name, (event) => command(name, event)]),
  );
}
