import { LatestQuestion } from "./latest.js";
import { placeOf, spotAt } from "../hosts/recorded/settings.js";

const NO_GUESS = {};

/** Guess first: the colours stay hidden until the viewer has picked a spot, and Python scores it. */
export function createGuess(app, player, session, { recorded }) {
  const toggle = app.querySelector("[data-action=guess]");
  const score = new LatestQuestion(session, "guess", (answer, { x, y }, isLatest) => {
    if (isLatest) player.configure({ revealed: { ...answer, spot: { x, y } } });
  });
  const follow = () => {
    const { settings, content } = session;
    const spot = settings.guess && !recorded && placeOf(settings.guessed);
    player.configure({ veiled: settings.guess });
    if (spot && content?.view === "sampler" && player.step < content.count && !content.whole)
      return score.ask(content, { index: player.step, ...spot });
    score.cancel();
    player.configure({ revealed: settings.revealed ? NO_GUESS : null });
  };
  for (const name of ["settings", "noted", "content"]) session.on(name, follow);

  toggle.onclick = () => session.change({ guess: !session.settings.guess });
  session.on("settings", ({ guess }) => {
    toggle.setAttribute("aria-checked", guess);
    toggle.disabled = !session.stepping;
  });
  player.on("reveal", () => session.note({ revealed: true }));
  player.on("guess", (spot) => {
    if (player.shown.pool?.takesGuesses) return player.emit("pooled", spot);
    player.pause();
    session.note({ guessed: spotAt(spot) });
  });
}
