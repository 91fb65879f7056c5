import { marksOf } from "./depiction.js";
import { fillSlots, make } from "../js/dom.js";
import { LatestQuestion } from "./latest.js";
import { placeOf, spotAt } from "../hosts/recorded/settings.js";

const [ALL_JOINED, ONE_JOINED] = [9, 40]; // the most points whose gaps are not a tangle

/** One line, with breaks, through each pair of `marks`, or if they are many from each to the point `chosen`. */
function joining(marks, chosen) {
  const partners = (values, index) => (values.length > ALL_JOINED ? [values[chosen]] : values.slice(0, index));
  const pairs = (values) =>
    values.flatMap((one, index) => partners(values, index).flatMap((other) => [one, other, NaN]));
  return { x: pairs(marks.x), y: pairs(marks.y) };
}

/**
 * The kernel matrix of the placed points, with one more row for the spot that the viewer points at.
 * Once all are placed, it is shown as M M*, and its determinant beside the product of the gaps.
 */
export function determinantPanel(panel, player, session, blueprint) {
  const cells = panel.querySelector(".cells");
  let [open, previewed] = [false, null];
  panel.querySelector(".wheel img").src = blueprint.wheel;
  panel.querySelector("[data-action=place-all]").onclick = () => player.command("last");

  const placed = () => marksOf(player.shown, { aim: null, numbered: false }, blueprint.words).marks;
  const show = (answer) => {
    cells.style.setProperty("--size", String(answer.size || 1));
    cells.style.backgroundImage = answer.image ? `url("${answer.image}")` : "none";
    cells.classList.toggle("spotted", Boolean(answer.spot));
    cells.replaceChildren(...answer.sizes.map((size) => make("span", "", size)));
    panel.querySelector("[data-sizes]").hidden = !answer.sizes.length;
    for (const matrix of answer.m ? panel.querySelectorAll("[data-image]") : [])
      matrix.style.backgroundImage = `url("${answer[matrix.dataset.image]}")`;
    const partial = answer.spot ? "spot" : answer.count ? "plain" : "none";
    fillSlots(panel, answer, answer.gaps ? "gaps" : answer.m ? "square" : partial);
    const joined = Boolean(answer.gaps) && answer.count <= ONE_JOINED;
    const lines = joined && (answer.count > ALL_JOINED ? "some" : "all");
    for (const part of panel.querySelectorAll("[data-lines]")) part.hidden = part.dataset.lines !== lines;
    const chosen = player.shown.preview?.point ?? answer.count - 1;
    player.plane.setData("slice", joining(joined ? placed() : { x: [], y: [] }, chosen));
    if (player.shown.run.count < 2) panel.querySelector("[data-action=place-all]").hidden = true;
    player.configure({ aim: answer.spot ?? null });
  };
  const question = new LatestQuestion(
    session,
    "determinant",
    (answer, { index }) => index === player.shown.step && show(answer),
    panel,
  );
  const update = ({ run, step, preview }) => {
    // With a clicker, on paper or in a lecture file nobody can point, so the spot is where the next point will land.
    const { present, print, row, spot } = session.settings;
    const cannotPoint = present || print || player.mirrorsProjector || blueprint.recorded;
    const next = cannotPoint && row && step < run.count && { x: run.x[step], y: run.y[step] };
    if (!preview) return question.ask(run, { index: step, ...((!blueprint.recorded && placeOf(spot)) || next) });
    question.cancel();
    if (preview.determinant !== previewed) show((previewed = preview.determinant));
  };
  for (const name of ["settings", "noted"])
    session.on(name, () => open && player.shown && player.shown.run === session.content && update(player.shown));
  // The room's phones are not in presenter mode, and so need to be told of the spot.
  session.on("sharing", (pairs) => {
    if (open && player.aim && !session.settings.spot) pairs.push(`spot=${spotAt(player.aim)}`);
  });
  const pointAt = (place) => {
    if (open && player.shown?.i && !blueprint.recorded) session.note({ spot: spotAt(place && player.snapped(place)) });
  };
  player.plane.on("hover", pointAt);
  player.on("spot", pointAt);

  return {
    update,
    open() {
      open = true;
      player.configure({ numbered: true });
    },
    close() {
      open = false;
      question.cancel();
      player.configure({ aim: null, numbered: false });
    },
  };
}
