/** Guess first: the colours stay hidden until the viewer has picked a spot, and Python scores it. */
export function createGuess(app, player, session) {
  const toggle = app.querySelector("[data-action=guess]");
  toggle.onclick = () => session.change({ guess: !session.settings.guess });
  session.on("settings", ({ guess }) => {
    toggle.setAttribute("aria-checked", guess);
    toggle.disabled = !session.stepping;
    if (guess !== player.veiled) player.configure({ veiled: guess, revealed: null });
  });
  player.on("guess", async (spot) => {
    const { run, step } = player.shown;
    player.pause();
    const answer = await session.ask(run, "guess", { index: step, ...spot });
    if (player.run === run && player.step === step) player.configure({ revealed: { ...answer, spot } });
  });
}
