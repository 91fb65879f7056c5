import { ChartCard } from "./chart.js";
import { LatestQuestion, stepAsked } from "../stepper/latest.js";

/** A slice of p_i beside the paper's bound. The latest step wins. */
export function boundPanel(panel, player, session, blueprint) {
  const chart = new ChartCard(panel.querySelector(".card"), blueprint, "chart");
  const show = (answer, { index }) => {
    if (index !== player.shown.step) return false;
    player.plane.setData("slice", { x: player.run.plane.box.slice(0, 2), y: [answer.height, answer.height] });
    chart.show(answer.chart);
  };
  const question = new LatestQuestion(session, "slice", show, panel);
  return { update: (shown) => question.ask(shown.run, stepAsked(shown)), close: () => question.cancel() };
}
