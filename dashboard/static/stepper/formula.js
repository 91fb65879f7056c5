// What a click on a symbol of the formula does.
import { make, setText } from "../js/dom.js";

/** A symbol of the formula calls `explain(symbol, kept)` on a click, a tap or the focus. It is kept after a click. */
function listenToSymbols(app, explain) {
  for (const element of app.querySelectorAll("[data-symbol]")) {
    const { symbol } = element.dataset;
    element.onclick = () => explain(symbol, true);
    element.onfocus = () => element.matches(":focus-visible") && explain(symbol, false);
    element.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      event.stopPropagation();
      explain(symbol, true);
    };
  }
}

/** Where there is no Python to draw the pictures, a sentence alone goes under the formula. */
export function explainInPlace(app, { words }) {
  const note = app.querySelector(".formula").insertAdjacentElement("afterend", make("p", "note"));
  listenToSymbols(app, (symbol) => setText(note, words[`brief_${symbol}`]));
}

/** Symbols open their panel. The focus alone does so only in place of no other, and until it moves on. */
export function openFromFormula(app, session) {
  let before = null;
  listenToSymbols(app, (symbol, kept) => {
    const { settings } = session;
    if (!session.stepping || (!kept && !before && settings.panel !== "none")) return;
    before = kept ? null : (before ?? { panel: settings.panel, symbol: settings.symbol });
    session.change({ panel: "symbols", symbol });
    if (kept) app.querySelector("[data-panel=symbols]").scrollIntoView({ block: "nearest" });
  });
  app.querySelector(".formula").addEventListener("focusout", (event) => {
    if (!before || event.relatedTarget?.closest(".formula")) return;
    if (!event.relatedTarget?.closest("[data-panel=symbols]")) session.change(before);
    before = null;
  });
}
