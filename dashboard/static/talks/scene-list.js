import { make, phrase, setText } from "../js/dom.js";
import { showImages } from "./images.js";

const TYPING_MS = 3000; // outside the list, a digit also opens a card, and is forgotten after this
const MOVES = { ArrowDown: 1, PageDown: 1, ArrowUp: -1, PageUp: -1 };

/**
 * The list of the scenes of the tour that `nameOfTour` gives. Returns the keys' actions: `open`, `type` for a digit,
 * and `jump` for Enter, which is false if no number was typed.
 */
export function createSceneList(app, session, { tours, words }, nameOfTour) {
  const dialog = app.querySelector("dialog.scenes");
  const list = dialog.querySelector("ol");
  let [typed, typedAt] = ["", 0];
  const go = (scene) => {
    dialog.close();
    session.change({ tour: nameOfTour(), scene });
  };
  const show = (number) => {
    typed = number;
    setText(dialog.querySelector("output"), typed);
    if (dialog.open) list.children[Number(typed) - 1]?.querySelector("button").focus();
  };
  const move = (button) => {
    show("");
    button?.focus();
  };
  const pending = () => (dialog.open || performance.now() - typedAt < TYPING_MS ? typed : "");
  const type = (digit) => {
    show((pending() + digit).slice(-4));
    typedAt = performance.now();
  };
  const jump = () => {
    const [scene, count] = [pending(), tours[nameOfTour()].scenes.length];
    show("");
    if (!scene || !(dialog.open || session.settings.scene)) return false;
    if (Number(scene) >= 1 && Number(scene) <= count) return go(Number(scene));
    dialog.close();
    return session.emit("notices", [phrase(words.no_scene, { scene, count })]);
  };
  const itemFor = ({ html }, index) => {
    const [item, button] = [make("li"), make("button")];
    const title = new DOMParser().parseFromString(html.title, "text/html").body;
    const firstWords = () => new DOMParser().parseFromString(html.text || html.question || "", "text/html").body;
    const label = html.title ? [...title.childNodes] : [firstWords().textContent.trim().slice(0, 60)];
    button.append(make("b", "", String(index + 1)), make("span"));
    button.lastChild.append(...label);
    button.setAttribute("aria-current", String(index + 1 === session.settings.scene));
    button.onclick = () => go(index + 1);
    item.append(button);
    return item;
  };
  const open = () => {
    const { scenes, glyphs, images } = tours[nameOfTour()];
    dialog.querySelector(".glyphs").innerHTML = session.settings.scene ? "" : glyphs;
    list.replaceChildren(...scenes.map(itemFor));
    showImages(list, images);
    show("");
    dialog.showModal();
    list.children[Math.max(session.settings.scene - 1, 0)].querySelector("button").focus();
  };
  dialog.addEventListener("keydown", (event) => {
    const buttons = [...list.querySelectorAll("button")];
    const at = buttons.indexOf(app.getRootNode().activeElement);
    if (/^\d$/.test(event.key)) type(event.key);
    else if (event.key === "Backspace") show(typed.slice(0, -1));
    else if (event.key === "Escape") dialog.close();
    else if (event.key === "Enter" && typed) jump();
    else if (event.key === "Enter" && at >= 0) go(at + 1);
    else if (event.key in MOVES) move(buttons[at + MOVES[event.key]]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  return { open, type, jump };
}
