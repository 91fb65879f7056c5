import { ChartCard } from "../js/chart.js";
import { wordsFor } from "./depiction.js";
import { fillSlots, make, phrase, rounded, setText } from "../js/dom.js";
import { LatestQuestion, stepAsked } from "./latest.js";
import { showHeight } from "./height.js";
import { showProducts } from "./products.js";
import { placeOf, spotAt } from "../hosts/recorded/settings.js";
import { halfOf, placeIn } from "./support.js";

const layerOf = (symbol) => ({ e: "removed", wrong: "wrong" })[symbol] ?? "density";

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
  let [open, beside] = [false, null];
  // A lecture file holds the wrong algorithm only for the samples of the scenes that show it.
  const chosen = () => {
    const { symbol, wrong } = session.settings;
    return wrong && ["e", "height"].includes(symbol) && !("wrong" in session.disabled) ? "wrong" : symbol;
  };
  find(".wheel img").src = blueprint.wheel;
  find(".tokens").style.setProperty("--placed", blueprint.marks.point.fill);

  const question = (topic, symbol, show) =>
    new LatestQuestion(
      session,
      topic,
      (answer) => chosen() === symbol && show(answer),
      find(`[data-when=${symbol}]`),
    );
  const questions = {
    norm: question("rings", "norm", (card) => chartOf("norm").show(card)),
    e: question("weights", "e", (card) => chartOf("e").show(card)),
    mode: question("phase", "mode", (answer) => {
      find(".cells").style.backgroundImage = `url("${answer.image}")`;
      find(".products").hidden = !answer.products;
      if (answer.products) showProducts(find(".products"), answer);
    }),
    v: question("vector", "v", (answer) => {
      player.configure({ aim: answer.spot });
      chartOf("v").show(answer.chart);
      find(".strip").src = answer.image;
    }),
    height: question("height", "height", (answer) => {
      player.configure({ aim: answer.spot });
      showHeight(find(".height"), answer);
    }),
    wrong: question("wrong", "wrong", (answer) => {
      player.plane.setData("slice", { x: player.run.plane.box.slice(0, 2), y: [answer.height, answer.height] });
      chartOf("wrong").show(answer.chart);
      find("[data-action=pair]").disabled = !(beside = answer.beside);
    }),
  };

  const showTokens = ({ run, step }) => {
    find(".tokens").style.setProperty("--token", `${Math.min(1.5, 9 / Math.sqrt(run.count))}em`);
    find(".tokens").replaceChildren(...run.x.map((_, index) => make("span", index < step ? "placed" : "")));
  };
  const update = (shown = player.shown) => {
    if (!open || !shown || shown.run !== session.content) return;
    const { run } = shown;
    const symbol = chosen();
    slider.max = Math.max(run.modes.length - 1, 0);
    slider.value = session.settings.ring;
    const k = run.modes[slider.valueAsNumber] ?? 0;
    const spot = placeOf(session.settings.spot) ?? (symbol === "z" ? placeIn(run.plane.box, ...blueprint.usualSpot) : null);
    const [x, y] = [spot?.x ?? 0, spot?.y ?? 0].map((value) => rounded(value, halfOf(run.plane.box)));
    const winding = phrase(k === 1 ? words.winding_once : words.winding, { k });
    fillSlots(panel, { x, y, k, winding, w: run.scaled ? "w" : "z", modes: run.other_modes ?? "" }, symbol);
    find("[data-scaled]").hidden = !run.scaled;
    setText(find(".sentence"), sentenceFor(symbol, shown, wordsFor(run, words)));
    for (const chip of panel.querySelectorAll("[data-explains]"))
      chip.setAttribute("aria-pressed", String(chip.dataset.explains === session.settings.symbol));
    for (const part of panel.closest(".app").querySelectorAll("[data-symbol]"))
      part.classList.toggle("explained", part.dataset.symbol === symbol);

    if (symbol === "i" || symbol === "p") showTokens(shown);
    panel.classList.toggle("switched-off", symbol === "wrong");
    if (symbol !== "wrong") player.plane.setData("slice", { x: [], y: [] });
    if (!shown.step) find(".card[data-when=e]").hidden = true;
    const pointed = !blueprint.recorded && spot;
    const details = {
      norm: {},
      e: shown.step && stepAsked(shown),
      mode: { index: k },
      v: { ...pointed },
      height: { ...stepAsked(shown), ...pointed },
      wrong: stepAsked(shown),
    }[symbol];
    for (const [name, one] of Object.entries(questions)) {
      if (name === symbol && details) one.ask(run, details);
      else one.cancel();
    }
    const aim = { z: spot, v: player.aim, height: player.aim }[symbol] ?? null;
    player.configure({ layer: symbol === "mode" ? "mode" : layerOf(symbol), mode: k, aim, keepsFormula: true });
  };
  const pointAt = (place) => {
    if (open && place && player.shown) session.note({ spot: spotAt(player.snapped(place)) });
  };
  player.plane.on("hover", pointAt);
  player.on("spot", pointAt);
  for (const name of ["settings", "noted"]) session.on(name, () => update());
  find("[data-action=close]").onclick = () => session.change({ panel: "none" });
  find("[data-action=wrong]").onclick = () => session.change({ wrong: chosen() !== "wrong" });
  find("[data-action=pair]").onclick = () => {
    const { x, y } = player.plane.rounded({ x: beside[0], y: beside[1] });
    session.change({ moved: [...session.settings.moved, `2:2:${x}:${y}`].join(), step: 2 });
  };
  slider.oninput = () => session.change({ ring: slider.valueAsNumber });
  for (const chip of panel.querySelectorAll("[data-explains]"))
    chip.onclick = () => session.change({ symbol: chip.dataset.explains });

  return {
    update,
    open() {
      open = true;
      player.configure({ layer: layerOf(chosen()) }); // at once, or a new run would flash its density first
    },
    close() {
      open = false;
      for (const one of Object.values(questions)) one.cancel();
      player.configure({ aim: null, keepsFormula: false });
      panel
        .closest(".app")
        .querySelectorAll(".explained")
        .forEach((part) => part.classList.remove("explained"));
    },
  };
}
