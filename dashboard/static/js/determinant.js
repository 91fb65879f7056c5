import { fillSlots, make } from "./dom.js";
import { LatestQuestion } from "./latest.js";

/** The kernel matrix of the placed points, with one more row for the spot that the viewer points at. */
export function determinantPanel(panel, player, session, blueprint) {
  const cells = panel.querySelector(".cells");
  let [spot, open, previewed] = [null, false, null];
  panel.querySelector(".wheel img").src = blueprint.wheel;

  const show = (answer) => {
    cells.style.setProperty("--size", String(answer.size || 1));
    cells.style.backgroundImage = answer.image ? `url("${answer.image}")` : "none";
    cells.classList.toggle("spotted", Boolean(answer.spot));
    cells.replaceChildren(...answer.sizes.map((size) => make("span", "", size)));
    panel.querySelector("[data-sizes]").hidden = !answer.sizes.length;
    fillSlots(panel, answer, answer.spot ? "spot" : answer.count ? "plain" : "none");
    player.configure({ aim: answer.spot ?? null });
  };
  const question = new LatestQuestion(
    session,
    "determinant",
    (answer, { index }) => index === player.shown.step && show(answer),
  );
  const update = ({ run, step, preview }) => {
    // With a clicker or in a lecture file nobody can point, so the spot is where the next point will land.
    const next = session.settings.present &&
      !blueprint.recorded &&
      step < run.count && { x: run.x[step], y: run.y[step] };
    if (!preview) return question.ask(run, { index: step, ...(spot || next) });
    question.cancel();
    if (preview.determinant !== previewed) show((previewed = preview.determinant));
  };
  const pointAt = (place) => {
    if (!open || blueprint.recorded) return;
    spot = place && player.snapped(place);
    if (player.shown?.run === session.content) update(player.shown);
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
      [open, spot] = [false, null];
      question.cancel();
      player.configure({ aim: null, numbered: false });
    },
  };
}
