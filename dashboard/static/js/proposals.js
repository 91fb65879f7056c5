import { ChartCard } from "./chart.js";
import { make, phrase } from "./dom.js";
import { LatestQuestion } from "../stepper/latest.js";
import { showProposal } from "../stepper/proposal.js";
import { circleOf, lineThrough } from "../stepper/support.js";

/** Slow motion: with this panel open the player steps through each recorded proposal. */
export function proposalsPanel(panel, player, session, blueprint) {
  const chart = new ChartCard(panel.querySelector(".card"), blueprint, "logChart");
  let record = null;

  const update = ({ run, step, tried }) => {
    if (!record) return;
    // Between two steps, the pictures keep the proposal that has just landed.
    const point = tried ? step + 1 : step;
    const next = Math.min(step + 1, run.count);
    const proposals = record.steps[next - 1] && record.steps[point - 1];
    const index = (tried || proposals?.x.length) - 1;
    const shown = { run, rings: record.rings, tried: proposals, index, point };
    showProposal(panel.querySelector(".proposal"), shown, blueprint);
    panel.querySelector("[data-landed]").hidden = Boolean(tried);
    for (const promise of panel.querySelectorAll("[data-promise]")) promise.hidden = !record.steps[step];
    const unproposed = panel.querySelector("[data-unproposed]");
    unproposed.hidden = !next || Boolean(record.steps[next - 1]);
    unproposed.firstElementChild.textContent = next;
    const ring = tried && record.rings?.[proposals.modes[index]];
    const edges = ring ? [ring.inner, ring.outer].flatMap((radius) => circleOf(radius)) : [];
    player.plane.setData("slice", lineThrough(edges));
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
