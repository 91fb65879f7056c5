import { fitWhilePresenting } from "./fit.js";

/**
 * Two buttons go through a whole tour: a scene's text, its question, the steps that answer it, its answer; and back.
 * `start()` sets a view going that plays by itself, and says whether it did.
 * Returns a function of "forward" or "back" that gives "step" to leave the press to the player, "end" when there is
 * nowhere left to go, or "done".
 */
export function createClicker(app, session, player, start, { tours, recorded, lastStep }) {
  const card = app.querySelector(".tour");
  const details = card.querySelector("details");
  const fit = fitWhilePresenting(app);
  let [asked, started, exampleShown, returning] = [false, false, false, false];
  const scenes = () => tours[session.settings.tour].scenes;
  const scene = () => scenes()[session.settings.scene - 1];
  const hasQuestion = ({ html }) => Boolean(html.question);
  const opensAsked = (one) => hasQuestion(one) && !one.html.text;
  const actsOut = ({ example }) => Boolean(example) && (recorded || session.settings.present);
  const load = (number, more = {}) => session.change({ tour: session.settings.tour, scene: number, ...more });
  const lastOf = ({ stepped, steps, link }) => (link ? { [stepped]: steps[1] } : {});
  const exampleOf = ({ example }) => Object.fromEntries(example);

  const show = (question, answer) => {
    [asked, details.open] = [question, answer];
    card.classList.toggle("asking", question);
    fit();
  };
  session.on("scene", (opened) => {
    const answered = returning && hasQuestion(opened);
    show(answered || opensAsked(opened), answered);
    [started, exampleShown, returning] = [returning, returning && exampleShown, false];
  });

  /** Where the scene is among its steps, and the first and the last of them. */
  const progress = () => {
    const { stepped, steps, link } = scene();
    const { content, settings } = session;
    if (!link || exampleShown || content.whole || (stepped === "card") === (content.type === "run")) return [0, 0, 0];
    if (stepped === "step") return [player.step, steps[0], Math.min(steps[1], content.count)];
    const most = stepped === "card" ? content.cards.length + Number(content.type === "matrix") : lastRing();
    return [Math.min(settings[stepped], most), steps[0], Math.min(steps[1], most)];
  };
  const lastRing = () => Number(app.querySelector(`[data-panel=${session.settings.panel}] [type=range]`)?.max);
  /** Take one of the scene's steps, or give null if there is none that way. */
  const step = (by) => {
    const [at, first, last] = progress();
    if (by > 0 ? !(at < last) : !(at > first || player.tried)) return null;
    if (scene().stepped === "step") return "step";
    session.change({ [scene().stepped]: at + by });
    return "done";
  };

  // An answer speaks of the picture at the end of the scene's steps, where the clicker would have left it.
  details.querySelector("summary").addEventListener("click", () => {
    if (details.open || !session.content || scene().steps[1] >= lastStep) return;
    const [at, , last] = progress();
    if (!(at < last)) return;
    if (scene().stepped === "step") player.command("scrub", last);
    else session.change({ [scene().stepped]: last });
  });

  const forward = () => {
    if (hasQuestion(scene()) && !asked && !details.open) return show(true, false);
    const stepping = !details.open && step(1);
    if (stepping) return stepping;
    const starting = !started && !details.open && start();
    started = true;
    if (starting) return;
    if (hasQuestion(scene()) && !details.open) {
      show(true, true);
      exampleShown = actsOut(scene());
      if (exampleShown) load(session.settings.scene, exampleOf(scene()));
    } else if (session.settings.scene < scenes().length) {
      load(session.settings.scene + 1);
    } else {
      return "end";
    }
  };
  const back = () => {
    if (details.open) {
      show(true, false);
      if (exampleShown) load(session.settings.scene, lastOf(scene()));
      exampleShown = false;
      return;
    }
    const stepping = step(-1);
    if (stepping) return stepping;
    if (asked && !opensAsked(scene())) return show(false, false);
    if (!session.online) return "step";
    if (session.settings.scene === 1) return "end";
    const earlier = scenes()[session.settings.scene - 2];
    [returning, exampleShown] = [true, hasQuestion(earlier) && actsOut(earlier)];
    load(session.settings.scene - 1, exampleShown ? exampleOf(earlier) : lastOf(earlier));
  };
  return (direction, { repeat }) => {
    if (!session.content) return "done"; // the scene is still on its way
    // A key held down stops at the scene's last step, rather than race through the lecture.
    if (repeat) return step(direction === "forward" ? 1 : -1) ?? "done";
    return (direction === "forward" ? forward() : back()) ?? "done";
  };
}
