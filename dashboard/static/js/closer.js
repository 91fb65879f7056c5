import { boundPanel } from "./bound.js";
import { coinsPanel } from "./coins.js";
import { determinantPanel } from "../stepper/determinant.js";
import { fillSlots, percent } from "./dom.js";
import { explainInPlace, openFromFormula } from "../stepper/formula.js";
import { proposalsPanel } from "./proposals.js";
import { symbolsPanel } from "../stepper/symbols.js";
import { rangesOf, zoomOf } from "../stepper/zoom.js";

const PANEL_BUILDERS = {
  coins: coinsPanel,
  proposals: proposalsPanel,
  bound: boundPanel,
  determinant: determinantPanel,
  symbols: symbolsPanel,
};

/** The line of the pseudo-code that produced what is showing. */
function litLine({ run, step, layer, tried, i, record }, panel) {
  if (layer === "mode" || (panel === "coins" && !step)) return "modes";
  if (layer === "removed" && step) return "subtract";
  if (tried) return tried < record.x.length ? "reject" : "accept";
  return i && !run.whole ? "density" : "return";
}

/** "Look closer": the panels, one open at a time, and the pseudo-code. A panel is built when first opened. */
export function createCloser(app, player, session, blueprint) {
  const buttons = [...app.querySelectorAll("[data-opens]")];
  const [listing, toggle] = [app.querySelector(".algorithm"), app.querySelector("[data-action=algorithm]")];
  const built = {};
  let opened = {};
  let rewoundFrom = 0;
  player.on("move", () => player.step && (rewoundFrom = 0));
  session.on("jump", () => (rewoundFrom = 0));

  const isOpen = ({ dataset }) =>
    session.settings.panel === dataset.opens && [undefined, session.settings.symbol].includes(dataset.symbolOpened);
  for (const button of buttons) {
    button.onclick = () => {
      const panel = isOpen(button) ? "none" : button.dataset.opens;
      const { symbolOpened: symbol = panel === "coins" && "z" } = button.dataset;
      session.change(symbol && panel !== "none" ? { panel, symbol } : { panel });
      app.querySelector(`[data-panel=${panel}]`)?.scrollIntoView({ block: "nearest" });
      if (panel !== "coins" || !player.run?.coins || !player.step) return;
      const from = player.step;
      player.command("first"); // the coins are flipped before any point is placed
      rewoundFrom = from;
    };
  }
  const lacksSymbols = blueprint.recordedPanels?.includes("symbols") === false;
  if (lacksSymbols) explainInPlace(app, blueprint);
  else openFromFormula(app, session);
  for (const button of app.querySelectorAll("[data-action=cross-terms]")) {
    button.onclick = () => session.change({ panel: "symbols", symbol: "mode" });
    button.hidden = lacksSymbols;
  }
  toggle.onclick = () => session.change({ algorithm: !session.settings.algorithm });

  session.on("change", (changes) => {
    const [{ zoom, panel }, { plane, wide_plane }] = [session.settings, session.content ?? {}];
    if (!zoom || !wide_plane || !session.stepping || !changes?.panel || "scene" in changes) return;
    // A zoom counts in shares of the square, which is wider for the coins.
    const [from, to] = [panel, changes.panel].map((name) => (name === "coins" ? wide_plane : plane).box);
    if (from !== to && !("zoom" in changes)) changes.zoom = zoomOf(rangesOf(zoom, from), to);
  });

  const sync = () => {
    const run = session.content?.view === "sampler" ? session.content : null;
    const whole = !session.stepping;
    const panel = whole ? "none" : session.settings.panel;
    toggle.setAttribute("aria-pressed", session.settings.algorithm);
    app.classList.toggle("with-algorithm", session.settings.algorithm);
    app.dataset.open = panel;
    app.classList.toggle("with-panel", panel !== "none");
    app.classList.toggle("with-aside", panel !== "none" || session.settings.algorithm);
    app.querySelector(".closer .needs-steps").hidden = !whole;
    for (const button of buttons) {
      button.setAttribute("aria-expanded", !whole && isOpen(button));
      button.disabled = whole;
    }
    for (const element of app.querySelectorAll("[data-panel]")) element.hidden = element.dataset.panel !== panel;
    player.configure({ widened: panel === "coins" });
    if (run) app.classList.toggle("with-other-modes", Boolean(run.other_modes));
    if (rewoundFrom && panel !== "coins") player.goTo(rewoundFrom);
    if (!run || (opened.run === run && opened.panel === panel)) return;
    built[opened.panel]?.close?.();
    opened = { run, panel };
    player.plane.setData("slice", { x: [], y: [] });
    player.configure({ layer: panel === "removed" ? "removed" : "density", proposals: null });
    built[panel] ??= PANEL_BUILDERS[panel]?.(app.querySelector(`[data-panel=${panel}]`), player, session, blueprint);
    built[panel]?.open?.(run);
    player.render();
  };
  session.on("settings", sync);
  session.on("content", (content) => content && sync());

  player.on("shown", (shown) => {
    const { run, step, tried, i } = shown;
    if (opened.run === run) built[opened.panel]?.update?.(shown);
    if (opened.panel === "removed")
      fillSlots(app.querySelector("[data-panel=removed]"), {}, step ? "taken" : "nothing");
    listing.querySelector("[data-coins]").hidden = !run.coins;
    const lit = litLine(shown, opened.panel);
    const record = tried ? shown.record : null;
    const numbers = { n: run.count, i, m: step, next: step + 1, tried };
    if (record)
      Object.assign(numbers, { chance: percent(record.chances[tried - 1]), draw: percent(record.draws[tried - 1]) });
    fillSlots(listing, numbers, record ? lit : i ? "running" : "finished");
    for (const line of listing.querySelectorAll("[data-line]")) {
      if (line.dataset.line.split(" ").includes(lit)) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    }
  });
}
