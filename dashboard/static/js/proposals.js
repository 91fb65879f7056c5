import { ChartCard } from "./chart.js";
import { make, percent, phrase, setText } from "./dom.js";
import { LatestQuestion } from "./latest.js";

const LISTED_PROPOSALS = 4;

/** Slow motion: with this panel open the player steps through each recorded proposal. */
export function proposalsPanel(panel, player, session, blueprint) {
  const chart = new ChartCard(panel.querySelector(".card"), blueprint, "logChart");
  let record = null;

  const update = ({ step, tried }) => {
    if (!record) return;
    // Between two steps, the table keeps the proposals of the point that has just landed.
    const proposals = record.steps[tried ? step : step - 1];
    const count = tried || (proposals?.x.length ?? 0);
    const rows = [];
    for (let index = Math.max(0, count - LISTED_PROPOSALS); index < count; index++) {
      const accepted = index === proposals.x.length - 1;
      const cells = [
        index + 1,
        percent(proposals.chances[index]),
        percent(proposals.draws[index]),
        accepted ? "◆ accepted" : "▼ rejected",
      ];
      rows.push(make("tr", accepted ? "accepted" : ""));
      rows.at(-1).append(...cells.map((cell) => make("td", "", cell)));
    }
    panel.querySelector("tbody").replaceChildren(...rows);
    setText(panel.querySelector("[data-point]"), count ? `For point ${tried ? step + 1 : step}` : "Proposal");
    const { simulation } = record.chart.series;
    const landed = simulation.x.filter((number) => number <= step).length;
    const soFar = { ...simulation, x: simulation.x.slice(0, landed), y: simulation.y.slice(0, landed) };
    chart.show({ ...record.chart, series: { ...record.chart.series, simulation: soFar } });
  };

  const take = (answer) => {
    record = answer;
    panel.querySelector(".costs").replaceChildren(...record.costs.map((cost) => make("span", "", cost)));
    player.configure({ proposals: record.steps });
    if (player.toTry === player.tried) return;
    session.emit("notices", [phrase(blueprint.words.not_tried, { asked: player.toTry, count: player.tried })]);
    player.goTo(player.step, player.tried);
  };
  const question = new LatestQuestion(session, "proposals", take, panel);
  return {
    update,
    open(run) {
      record = null;
      question.ask(run);
    },
    close: () => question.cancel(),
  };
}
