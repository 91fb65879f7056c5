// The entry point of the speaker's window. It shows what the page tells it, and hands every key back to the page.
import { make, setText } from "../../js/dom.js";
import { showImages } from "../images.js";
import { hear, tell } from "./messages.js";

const CALL_MS = 500; // so that a page that has been reloaded finds this window again
const GONE_MS = 3000;

const find = (selector) => document.querySelector(selector);
let [heard, shown, images] = [Date.now(), "", {}];
const startClock = () => history.replaceState({ started: Date.now() }, ""); // which outlasts a reload
if (!history.state) startClock();

hear((state, source) => {
  if (source !== window.opener) return;
  heard = Date.now();
  if (shown === JSON.stringify(state)) return;
  shown = JSON.stringify(state);
  find(".app").dataset.theme = state.theme;
  if (state.glyphs !== undefined) find(".glyphs").innerHTML = state.glyphs;
  for (const name of ["place", "remark", "coming", "audience"]) setText(find(`.${name}`), state[name]);
  [find("h1").innerHTML, find(".preview").innerHTML] = [state.title, state.preview];
  showImages(document, (images = state.images ?? images));
  find(".offline").hidden = !state.offline;
  find(".notes").replaceChildren(...state.notes.map((note) => make("p", "", note)));
  for (const button of document.querySelectorAll("[data-offer]"))
    button.hidden = !state.offers.includes(button.dataset.offer);
});

setInterval(() => {
  const seconds = Math.floor((Date.now() - history.state.started) / 1000);
  setText(find("time"), `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`);
  find(".gone").hidden = Date.now() - heard < GONE_MS;
  tell(window.opener, {});
}, CALL_MS);
tell(window.opener, { fresh: true });

find("[data-action=restart]").onclick = startClock;
for (const button of document.querySelectorAll("[data-key]"))
  button.onclick = () => tell(window.opener, { key: button.dataset.key });
for (const button of document.querySelectorAll("[data-class]"))
  button.onclick = () => tell(window.opener, { teach: button.dataset.class });
addEventListener("click", () => find(".app").focus()); // so that Space and Enter go to the page again
addEventListener("keydown", (event) => {
  const { key, code, repeat, ctrlKey, metaKey, altKey, target } = event;
  if (ctrlKey || metaKey || altKey || ["Tab", "F11", "F12"].includes(key)) return;
  if (target.matches("button") && [" ", "Enter"].includes(key)) return;
  if (!["ArrowUp", "ArrowDown"].includes(key)) event.preventDefault(); // those scroll long notes
  tell(window.opener, { key, code, repeat });
});
