import { ChartCard } from "./chart.js";
import { LatestQuestion } from "./latest.js";

/** A slice of p_i beside the paper's bound. The latest step wins. */
export function boundPanel(panel, player, session, blueprint) {
  const chart = new ChartCard(panel.querySelector(".card"), blueprint, "chart");
  const show = (answer, _details, isLatest) => {
    if (!isLatest) return false;
    const { extent } = player.run.plane;
    player.plane.setData("slice", { x: [-extent, extent], y: [answer.height, answer.height] });
    chart.show(answer.chart);
  };
  const question = new LatestQuestion(session, "slice", show, panel);
  return { update: ({ run, step }) => question.ask(run, { index: step }), close: () => question.cancel() };
}
