import { ChartCard } from "./chart.js";

/** A slice of p_i beside the paper's bound. One question is out at a time, and the latest step wins. */
export function boundPanel(panel, player, session, blueprint) {
  const chart = new ChartCard(panel.querySelector(".card"), blueprint, "chart");
  let [asking, wanted, drawn] = [null, null, null];

  const update = async (shown) => {
    const { run, step } = (wanted = shown);
    if (asking === run || drawn === step) return;
    asking = run;
    const answer = await session.ask(run, "slice", { index: step });
    asking = null;
    if (session.settings.panel !== "bound") return;
    if (wanted.run !== run || wanted.step !== step) return update(wanted);
    drawn = step;
    player.plane.setData("slice", { x: [-run.plane.extent, run.plane.extent], y: [answer.height, answer.height] });
    chart.show(answer.chart);
  };
  return { update, open: () => (drawn = null) };
}
