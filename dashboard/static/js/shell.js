// The whole dashboard, put together from its parts.
import { createAddress } from "./address.js";
import { createCardAlone } from "./cards/alone.js";
import { createTopics } from "./cards/topics.js";
import { createClicker } from "./tour/clicker.js";
import { createCloser } from "./closer.js";
import { createControls } from "./controls.js";
import { createData } from "./data/view.js";
import { Deck } from "./deck.js";
import { createDownloads } from "./downloads.js";
import { createDragging } from "./sampler/dragging.js";
import { createFollowingPlayer } from "./sampler/following.js";
import { createGallery } from "./gallery.js";
import { createGlossary } from "./dialogs/glossary.js";
import { createGuess } from "./sampler/guess.js";
import { createHeader } from "./header.js";
import { listenForKeys } from "./keys.js";
import { createMatrix } from "./matrix.js";
import { createPlacing } from "./placing.js";
import { createShare } from "./dialogs/share.js";
import { createTour } from "./tour.js";

/** Promises the session once Python has answered. With `ownsWindow` it takes the address and all the keys. */
export async function startExplorer(app, channel, blueprint, { ownsWindow }) {
  const { session, player, appearance, notify } = await createFollowingPlayer(app, channel, blueprint);
  const gallery = createGallery(app, session, blueprint);
  const alone = createCardAlone(app, session, blueprint);
  const controls = createControls(app, session, blueprint);
  const closeMenu = createHeader(app, session, blueprint);
  createTopics(app, session, blueprint);
  createCloser(app, player, session, blueprint);
  createData(app, session, gallery, blueprint);
  createTour(app, session, blueprint);
  createDownloads(app, player, session, blueprint);
  const query = createAddress(app, player, session, { served: ownsWindow, words: blueprint.words, notify });
  const matrix = createMatrix(app, session, blueprint);
  const openGlossary = createGlossary(app, blueprint);
  createGuess(app, player, session);
  createDragging(app, player, session, blueprint);
  const undo = createPlacing(app, player, session, blueprint);
  /** Set the stirring or Check it going, and say whether that was needed. */
  const start = () => {
    const { type, tally } = session.content ?? {};
    const idle = type === "matrix" ? !matrix.isPlaying() : Boolean(tally) && !tally.running && !blueprint.recorded;
    if (idle) command("play");
    return idle;
  };
  const clicker = createClicker(app, session, player, start, blueprint);
  const deck = ownsWindow ? new Deck(app) : null;

  /** With no scene, a clicker steps through a run or a loop, and goes through any other view card by card. */
  const outsideTour = (name) => {
    const { view } = session.settings;
    if (view === "sampler") return player.isAtEnd(name) ? "end" : "step";
    if (view === "matrix") return "end";
    if (name === "forward" && !session.settings.card && start()) return "done";
    return alone.step(name === "forward" ? 1 : -1) ? "done" : "end";
  };
  const command = (name, event) => {
    const { scene, present } = session.settings;
    // Outside presenter mode the arrows stay with the picture, so that a student can explore a scene.
    if ((name === "forward" || name === "back") && (present || deck?.present || event.key.startsWith("Page"))) {
      const outcome = scene ? clicker(name, event) : outsideTour(name);
      if (outcome === "end" && !event.repeat && deck?.leave(name)) return true;
      if (outcome === "done" || (scene && outcome === "end")) return true;
    }
    if (session.settings.view === "sampler") return player.command(name);
    if (session.settings.view === "matrix") return matrix.command(name);
    return session.settings.view === "check" && name === "play" && gallery.toggleSampling();
  };
  const share = createShare(app, session, blueprint, { notify, query, ownsWindow });
  app.querySelector("[data-action=share]").onclick = share;
  const toggleFormula = () => session.change({ formula: !session.settings.formula });
  const formulaButton = Object.assign(app.querySelector("[data-action=formula]"), { onclick: toggleFormula });
  session.on("settings", ({ formula }) => {
    formulaButton.setAttribute("aria-pressed", String(app.classList.toggle("with-formula", formula)));
  });
  await session.open();
  app.inert = false;
  const press = listenForKeys(app, ownsWindow ? window : app, command, {
    ...appearance.keys,
    ...Object.fromEntries([..."0123456789"].map((digit) => [digit, () => alone.open(Number(digit))])),
    n: controls.newSample,
    escape: () => closeMenu() || alone.open(0) || deck?.release() || appearance.keys.escape(),
    q: share,
    f: () => session.settings.present && toggleFormula(),
    u: undo,
    g: openGlossary,
  });
  if (ownsWindow) {
    addEventListener("keydown", () => player.configure({ engaged: true }));
    window.ginibreEarlyKeys?.forEach(press);
    window.ginibreEarlyKeys = null;
  }
  return session;
}
