import { ChartCard } from "./chart.js";
import { percent, phrase, setText } from "./dom.js";

/** The coin flips, and the ring of the mode that the viewer points at. */
export function coinsPanel(panel, player, session, blueprint) {
  const [flips, law] = [...panel.querySelectorAll(".card")].map((host) => new ChartCard(host, blueprint, "chart"));
  const slider = panel.querySelector("input");
  let record = null;

  const point = (mode) => {
    const valid = record && mode !== null && mode >= 0 && mode < record.chances.length;
    const { words } = blueprint;
    const verdict = valid && (record.kept.includes(mode) ? words.mode_kept : words.mode_dropped);
    const text = valid ? phrase(verdict, { mode, chance: percent(record.chances[mode]) }) : words.mode_none;
    setText(panel.querySelector(".reading"), text);
    slider.value = valid ? mode : -1;
    slider.setAttribute("aria-valuetext", text);
    if (session.settings.panel !== "coins") return;
    player.configure(valid ? { layer: "mode", mode } : { layer: "density" });
  };
  flips.area.onpointermove = flips.area.onpointerdown = (event) => {
    const place = flips.plot.view && flips.plot.locate(event);
    point(place && Math.round(place.x));
  };
  // A finger leaves as soon as it has tapped.
  flips.area.onpointerleave = (event) => {
    if (event.pointerType !== "mouse") return;
    point(null);
    followRing();
  };
  slider.oninput = () =>
    session.settings.symbol === "mode" && slider.valueAsNumber >= 0
      ? session.change({ ring: slider.valueAsNumber })
      : point(slider.valueAsNumber);
  player.on("move", () => {
    const { panel: open, symbol } = session.settings;
    if (player.layer === "mode" && open === "coins" && symbol !== "mode") point(null);
  });
  const followRing = () => {
    const { panel: open, symbol, ring } = session.settings;
    if (open === "coins" && symbol === "mode" && record) point(Math.min(ring, record.chances.length - 1));
  };
  session.on("settings", followRing);

  return {
    async open(run) {
      record = null;
      point(null);
      record = await session.ask(run, "coins");
      slider.max = record.chances.length - 1;
      flips.show(record.flips);
      law.area.parentElement.hidden = !record.law;
      if (record.law) law.show(record.law);
      if (session.settings.panel !== "coins") return;
      player.configure({ coins: record.plane && record });
      followRing();
    },
    close: () => player.configure({ coins: null }),
  };
}
