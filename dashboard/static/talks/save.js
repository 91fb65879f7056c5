import { phrase } from "../js/dom.js";
import { saveFile } from "../page/transfer.js";

const NOT_OF_A_SCENE = ["tour", "scene", "stage", "pause", "page", "pick", "data"];
const NAME = "scene.md";

/**
 * Save the state at `step` as a scene of a talk, and say what was saved.
 * The session emits "saving" with the scene's `keys` and the `remarks` first, so that a view can add its own.
 */
export function saveScene(session, step, { words, survivors }) {
  const pairs = session.queryAt(step).slice(1).split("&");
  const leftOut = [...NOT_OF_A_SCENE, ...survivors];
  const keys = [`link: ${pairs.filter((pair) => !leftOut.includes(pair.split("=")[0])).join("&")}`];
  const remarks = [phrase(words.download_done, { name: NAME })];
  session.emit("saving", { keys, remarks });
  saveFile(NAME, [phrase(words.scene_file, { keys: keys.join("\n") })]);
  return remarks.join(" ");
}
