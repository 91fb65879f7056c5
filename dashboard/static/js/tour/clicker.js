const SMALLEST_FIT = 0.55;

/**
 * Two buttons go through a whole tour: a scene's steps, its question, its answer, the next scene; and back.
 * Returns a function of "forward" or "back" that gives "step" to leave the press to the view, "end" when there is
 * nowhere left to go, or "done".
 */
export function createClicker(app, session, player, matrix, { tours, lastStep, recorded }) {
  const card = app.querySelector(".tour");
  const details = card.querySelector("details");
  let [asked, exampleShown, returning] = [false, false, false];
  const scenes = () => tours[session.settings.tour].scenes;
  const scene = () => scenes()[session.settings.scene - 1];
  const load = (number, more = {}) => session.change({ tour: session.settings.tour, scene: number, ...more });

  /** Nobody can scroll with a clicker, so long text gets smaller instead. */
  const fit = () => {
    const main = app.querySelector("main");
    const overflows = () =>
      [".side", ".aside"]
        .map((part) => main.querySelector(part))
        .some((part) => part.scrollHeight > part.clientHeight + 1);
    main.style.removeProperty("--fit");
    for (let size = 0.95; app.matches(".presenting") && size >= SMALLEST_FIT && overflows(); size -= 0.05)
      main.style.setProperty("--fit", String(size));
  };
  const show = (question, answer) => {
    [asked, details.open] = [question, answer];
    card.classList.toggle("asking", question);
    fit();
  };
  session.on("scene", ({ question }) => {
    show(returning && Boolean(question), returning && Boolean(question));
    exampleShown = returning && exampleShown;
    returning = false;
  });
  for (const part of [card, app.querySelector(".closer")])
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(part);

  // A scene about the modes goes through those, since placing points on a ring would say nothing.
  const modes = () =>
    hasRun() &&
    session.settings.panel === "symbols" &&
    session.settings.symbol === "mode" &&
    app.querySelector(".mode input");
  const slideModes = (by) => {
    const slider = modes();
    const before = slider && slider.value;
    if (slider) slider.valueAsNumber += by;
    return Boolean(slider) && slider.value !== before && slider.dispatchEvent(new Event("input"));
  };
  const hasRun = () => session.settings.view === "sampler" && !player.run.whole;
  const hasSteps = () => hasRun() && !modes();
  const actsOut = ({ example }) => Boolean(example) && (recorded || session.settings.present);
  const forward = () => {
    if (slideModes(1)) return "done";
    if (!exampleShown && hasSteps() && player.step < player.run.count) return "step";
    if (session.settings.view === "matrix" && !asked && !details.open && !matrix.isPlaying()) {
      matrix.command("play");
    } else if (scene().question && !details.open) {
      show(true, asked);
      exampleShown = details.open && actsOut(scene());
      if (exampleShown) load(session.settings.scene, scene().example);
    } else if (session.settings.scene < scenes().length) {
      load(session.settings.scene + 1);
    } else {
      return "end";
    }
    return "done";
  };
  const back = () => {
    const atEnd = exampleShown || !hasSteps() || player.step >= player.run.count;
    if (atEnd && (asked || details.open)) {
      show(details.open, false);
      if (exampleShown) load(session.settings.scene, { step: lastStep });
      exampleShown = false;
    } else if (hasSteps() && (player.step > scene().step || player.tried)) {
      return "step";
    } else if (slideModes(-1)) {
      return "done";
    } else if (session.settings.scene > 1 && session.online) {
      const earlier = scenes()[session.settings.scene - 2];
      [returning, exampleShown] = [true, actsOut(earlier)];
      load(session.settings.scene - 1, exampleShown ? earlier.example : { step: lastStep });
    } else {
      return session.online ? "end" : "step";
    }
    return "done";
  };
  return (direction, { repeat }) => {
    if (!session.content) return "done"; // the scene is still on its way
    // A key held down stops at the scene's last step, rather than race through the lecture.
    if (repeat)
      return !exampleShown && hasSteps() && (direction === "forward" || player.step > scene().step) ? "step" : "done";
    return direction === "forward" ? forward() : back();
  };
}
