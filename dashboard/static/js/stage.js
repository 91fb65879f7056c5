import { fillSlots, make, setText } from "./dom.js";
import { Plane } from "./plane.js";
import { Player } from "./player.js";

const POINTING_MS = 2500;

function formulaFor({ run, step, layer, i }) {
  if (!run.count && layer !== "mode") return "empty";
  if (layer === "mode" || (layer === "removed" && step)) return layer;
  if (layer === "wrong" && !i && step > 1) return "wrong";
  return i ? (step ? "density" : "first") : "finished";
}

/** A player, wired to the transport, the caption and the formula under `app`. */
export async function createStage(app, blueprint) {
  const find = (selector) => app.querySelector(selector);
  const player = new Player(await Plane.create(find(".stage .plane"), blueprint, { bar: "beside" }), blueprint);
  const [scrubber, speed, play] = [find(".scrubber"), find(".speed"), find('[data-command="play"]')];
  const buttons = [...app.querySelectorAll("[data-command]")];
  const warning = Object.assign(make("div", "warning", blueprint.words.wrong_label), { hidden: true });
  find(".stage .picture").append(warning);

  for (const button of buttons) button.onclick = () => player.command(button.dataset.command);
  scrubber.oninput = () => player.command("scrub", scrubber.valueAsNumber);
  for (const name of ["pointerdown", "keydown"]) app.addEventListener(name, () => player.configure({ engaged: true }));
  let resting = 0;
  for (const name of ["pointermove", "pointerdown"]) {
    app.addEventListener(name, () => {
      clearTimeout(resting);
      app.classList.add("pointing");
      resting = setTimeout(() => app.classList.remove("pointing"), POINTING_MS);
    });
  }
  speed.onchange = () => (player.speed = Number(speed.value));

  player.on("play", () => {
    play.classList.toggle("playing", player.playing);
    play.setAttribute("aria-label", player.playing ? "Pause" : "Play");
  });
  player.on("shown", (shown) => {
    const { run, step, i, mode, caption } = shown;
    warning.hidden = shown.layer !== "wrong";
    const still = run.whole || !run.count;
    for (const control of [...buttons, scrubber, speed]) control.disabled = still;
    scrubber.max = run.count;
    scrubber.value = run.whole ? run.count : player.step;
    scrubber.setAttribute("aria-valuetext", `${step} of ${run.count}`);
    setText(find(".status"), `${step} of ${run.total ?? run.count} points placed`);
    setText(find(".caption"), caption);
    find(".caption").classList.toggle("automatic", caption === run.captions[step]);
    if (find(".formula"))
      fillSlots(
        find(".formula"),
        { i, m: step, n: run.count, k: mode },
        formulaFor(player.keepsFormula && shown.layer !== "wrong" ? { ...shown, layer: "density" } : shown),
      );
    app.classList.add("ready");
  });
  return player;
}
