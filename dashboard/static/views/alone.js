// Any card can fill its view. The setting `card` says which, from 1.
import { make, phrase } from "../js/dom.js";

const CLICK_SLACK = 4; // pixels that a pointer may move and still click
const HAS_OWN_CLICK = "button, a, input, .term, .window-area, ul";

/** Returns `open(number)` and `step(by)`, which say whether there was anything to do. Card 0 is the whole view. */
export function createCardAlone(app, session, { words }) {
  const gallery = () => app.querySelector(session.settings.view === "matrix" ? ".matrix" : ".gallery:not(.matrix)");
  const cards = () => (session.content?.cards ? [...gallery().querySelectorAll(".card:not([hidden])")] : []);
  const open = (card) => {
    if (card === session.settings.card || card < 0 || card > cards().length) return false;
    session.change({ card });
    return true;
  };

  const offer = (host, number) => {
    const button = host.querySelector(".enlarge") ?? host.appendChild(make("button", "enlarge quiet"));
    button.title = `${phrase(words.open_card, { number })}${number < 10 ? ` (${number})` : ""}`;
    button.setAttribute("aria-label", phrase(words.open_card, { number }));
    button.onclick = () => open(number) && gallery().querySelector("[data-action=all-cards]").focus();
    let pressed = null;
    host.onpointerdown = (event) => (pressed = event);
    host.onclick = ({ target, clientX, clientY }) => {
      const moved = pressed && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) > CLICK_SLACK;
      const zoomed = host.querySelector(".unzoom:not([hidden])"); // then a double click zooms out
      if (!moved && !zoomed && !target.closest(HAS_OWN_CLICK)) open(number);
    };
  };
  const show = () => {
    const [hosts, { card }] = [cards(), session.settings];
    if (!hosts.length) return;
    hosts.forEach((host, index) => {
      offer(host, index + 1);
      host.classList.toggle("chosen", index + 1 === card);
    });
    gallery().classList.toggle("alone", card > 0 && card <= hosts.length);
  };
  session.on("settings", show);
  session.on("cards", () => {
    show();
    const [count, { card }] = [cards().length, session.settings];
    // A lone card may be a message that stands in for the others until they come.
    if (count < 2 || card <= count) return;
    session.change({ card: 0 });
    session.emit("notices", [phrase(words.no_card, { count, card })]);
  });

  for (const button of app.querySelectorAll("[data-action=all-cards]")) {
    button.onclick = () => {
      const chosen = gallery().querySelector(".chosen .enlarge");
      open(0);
      chosen.focus();
    };
  }
  for (const button of app.querySelectorAll("[data-action=download-card]"))
    button.onclick = () => app.querySelector("[data-action=download]").click();
  return { open, step: (by) => open(session.settings.card + by) };
}
