import { ChartCard } from "./chart.js";
import { fillSlots, make, phrase, rounded, setText } from "./dom.js";
import { LatestQuestion } from "./latest.js";
import { showHeight } from "./sampler/height.js";
import { placeOf, spotAt } from "./settings.js";

function sentenceFor(symbol, { run, step, i }, words) {
  return phrase(words[symbol === "e" && !step ? "symbol_e_none" : `symbol_${symbol}`], { i, m: step, n: run.count });
}

/** One sentence and one picture for a symbol. */
export function symbolsPanel(panel, player, session, blueprint) {
  const { words } = blueprint;
  const find = (selector) => panel.querySelector(selector);
  const charts = {};
  const chartOf = (symbol) =>
    (charts[symbol] ??= new ChartCard(find(`.card[data-when=${symbol}]`), blueprint, "chart"));
  const slider = find("input");
  let open = false;
  find(".wheel img").src = blueprint.wheel;
  find(".tokens").style.setProperty("--placed", blueprint.marks.point.fill);

  const rings = new LatestQuestion(session, "rings", (card) => chartOf("norm").show(card));
  const weights = new LatestQuestion(session, "weights", (card) => chartOf("e").show(card));
  const phase = new LatestQuestion(
    session,
    "phase",
    ({ image }) => (find(".cells").style.backgroundImage = `url("${image}")`),
  );
  const vector = new LatestQuestion(session, "vector", (answer) => {
    if (session.settings.symbol !== "v") return;
    player.configure({ aim: answer.spot });
    chartOf("v").show(answer.chart);
    find(".strip").src = answer.image;
  });

  const height = new LatestQuestion(session, "height", (answer) => {
    if (session.settings.symbol !== "height") return;
    player.configure({ aim: answer.spot });
    showHeight(find(".height"), answer);
  });

  const showTokens = ({ run, step }) => {
    find(".tokens").style.setProperty("--token", `${Math.min(1.5, 9 / Math.sqrt(run.count))}em`);
    find(".tokens").replaceChildren(...run.x.map((_, index) => make("span", index < step ? "placed" : "")));
  };
  const update = (shown = player.shown) => {
    if (!open || !shown || shown.run !== session.content) return;
    const { run } = shown;
    const { symbol } = session.settings;
    slider.max = Math.max(run.modes.length - 1, 0);
    slider.value = session.settings.ring;
    const k = run.modes[slider.valueAsNumber] ?? 0;
    const [across, up] = blueprint.usualSpot.map((share) => share * run.plane.extent);
    const spot = placeOf(session.settings.spot) ?? (symbol === "z" ? { x: across, y: up } : null);
    const [x, y] = [spot?.x ?? 0, spot?.y ?? 0].map((value) => rounded(value, run.plane.extent));
    const winding = phrase(k === 1 ? words.winding_once : words.winding, { k });
    fillSlots(panel, { x, y, k, winding, w: run.scaled ? "w" : "z" }, symbol);
    find("[data-scaled]").hidden = !run.scaled;
    setText(find(".sentence"), sentenceFor(symbol, shown, words));
    for (const chip of panel.querySelectorAll("[data-explains]"))
      chip.setAttribute("aria-pressed", String(chip.dataset.explains === symbol));
    for (const part of panel.closest(".app").querySelectorAll("[data-symbol]"))
      part.classList.toggle("explained", part.dataset.symbol === symbol);

    if (symbol === "i" || symbol === "p") showTokens(shown);
    if (symbol === "norm") rings.ask(run);
    if (symbol === "e" && shown.step) weights.ask(run, { index: shown.step });
    else find(".card[data-when=e]").hidden = true;
    if (symbol === "mode") phase.ask(run, { index: k });
    if (symbol === "v") vector.ask(run, (!blueprint.recorded && spot) || {});
    else vector.cancel();
    if (symbol === "height") height.ask(run, { index: shown.step, ...(!blueprint.recorded && spot) });
    else height.cancel();
    const aim = { z: spot, v: player.aim, height: player.aim }[symbol] ?? null;
    player.configure({ layer: { mode: "mode", e: "removed" }[symbol] ?? "density", mode: k, aim, keepsFormula: true });
  };
  const pointAt = (place) => {
    if (open && place && player.shown) session.note({ spot: spotAt(player.snapped(place)) });
  };
  player.plane.on("hover", pointAt);
  player.on("spot", pointAt);
  for (const name of ["settings", "noted"]) session.on(name, () => update());
  find("[data-action=close]").onclick = () => session.change({ panel: "none" });
  slider.oninput = () => session.change({ ring: slider.valueAsNumber });
  for (const chip of panel.querySelectorAll("[data-explains]"))
    chip.onclick = () => session.change({ symbol: chip.dataset.explains });

  return {
    update,
    open: () => (open = true),
    close() {
      open = false;
      vector.cancel();
      height.cancel();
      player.configure({ aim: null, keepsFormula: false });
      panel
        .closest(".app")
        .querySelectorAll(".explained")
        .forEach((part) => part.classList.remove("explained"));
    },
  };
}
