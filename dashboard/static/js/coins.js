import { ChartCard } from "./chart.js";
import { wordsFor } from "../stepper/depiction.js";
import { percent, phrase, setText } from "./dom.js";
import { LatestQuestion } from "../stepper/latest.js";

/** The coin flips, and the ring of the mode that the viewer points at. */
export function coinsPanel(panel, player, session, blueprint) {
  const [flips, law] = [...panel.querySelectorAll(".card")].map((host) => new ChartCard(host, blueprint, "chart"));
  const slider = panel.querySelector("input");
  let [record, hovered] = [null, null];

  const point = (mode) => {
    const valid = record && mode !== null && mode >= 0 && mode < record.chances.length;
    const words = wordsFor(player.run, blueprint.words);
    const verdict = valid && (record.kept.includes(mode) ? words.mode_kept : words.mode_dropped);
    const text = valid ? phrase(verdict, { mode, chance: percent(record.chances[mode]) }) : words.mode_none;
    setText(panel.querySelector(".reading"), text);
    slider.value = valid ? mode : -1;
    slider.setAttribute("aria-valuetext", text);
    if (session.settings.panel !== "coins") return;
    player.configure(valid ? { layer: "mode", mode } : { layer: "density" });
  };
  const follow = () => {
    const { panel: open, symbol, ring } = session.settings;
    if (open !== "coins" || !record) return;
    point(hovered ?? (symbol === "mode" ? Math.min(ring, record.chances.length - 1) : null));
  };
  const choose = (mode) => {
    hovered = null;
    const valid = record && mode !== null && mode >= 0 && mode < record.chances.length;
    session.change(valid ? { symbol: "mode", ring: mode } : { symbol: "z" });
  };
  const modeUnder = (event) => {
    const place = flips.plot.view && flips.plot.locate(event);
    return place ? Math.round(place.x) : null;
  };
  const hover = (mode) => {
    hovered = mode;
    follow();
  };
  // A mouse shows a ring in passing. A click, a finger or the slider chooses one.
  flips.area.onpointermove = (event) => (event.pointerType === "mouse" ? hover : choose)(modeUnder(event));
  flips.area.onpointerdown = (event) => choose(modeUnder(event));
  flips.area.onpointerleave = () => hover(null);
  slider.oninput = () => choose(slider.valueAsNumber);
  // Stepping is about the density. In a scene the ring is the author's, and stays.
  player.on("command", () => {
    if (player.layer === "mode" && session.settings.panel === "coins" && !session.settings.scene) choose(null);
  });
  session.on("settings", follow);

  const show = (answer) => {
    record = answer;
    slider.max = record.chances.length - 1;
    flips.show(record.flips);
    law.area.parentElement.hidden = !record.law;
    if (record.law) law.show(record.law);
    player.configure({ coins: record.shares ? record : null });
    follow();
  };
  const question = new LatestQuestion(session, "coins", show, panel);
  return {
    open(run) {
      record = null;
      point(null);
      question.ask(run);
    },
    close() {
      question.cancel();
      player.configure({ coins: null });
    },
  };
}
