// What the keys that step and play do, in each view and in a tour.
import { Deck } from "../talks/deck.js";
import { createClicker } from "../talks/clicker.js";

/** Returns `command(name, event)` for those keys, the clicker's `ahead`, and the `deck` that may hold the page. */
export function createNavigation(app, session, blueprint, { player, matrix, gallery, alone, ownsWindow, room }) {
  // The stirring and Check it play by themselves, and a clicker starts them once.
  const playback = {
    isIdle() {
      const { content, settings } = session;
      if (content?.type !== "matrix") return Boolean(content?.tally) && !content.tally.running && !blueprint.recorded;
      const scene = blueprint.tours[settings.tour]?.scenes[settings.scene - 1];
      const finished = Boolean(content.passage) && settings.moment === content.moments - 1;
      return !matrix.isPlaying() && !finished && settings.moment === scene?.moment;
    },
    start: () => command("play"),
  };
  const clicker = createClicker(app, session, player, { playback, room }, blueprint);
  const deck = ownsWindow ? new Deck(app) : null;

  /** With no scene, a clicker steps through a run or a loop, and goes through any other view card by card. */
  const outsideTour = (name) => {
    const { view } = session.settings;
    if (view === "sampler") return player.isAtEnd(name) ? "end" : "step";
    if (view === "matrix") return "end";
    if (name === "forward" && !session.settings.card && playback.isIdle()) {
      playback.start();
      return "done";
    }
    return alone.step(name === "forward" ? 1 : -1) ? "done" : "end";
  };
  const command = (name, event) => {
    const { scene, present } = session.settings;
    // Only the speaker's window sends keys then.
    if (deck?.elsewhere && (name === "forward" || name === "back")) return deck.leave(name);
    // Outside presenter mode the arrows stay with the picture, so that a student can explore a scene.
    if ((name === "forward" || name === "back") && (present || deck?.present || event.key.startsWith("Page"))) {
      const outcome = scene ? (clicker.press(name, event) ? "done" : "end") : outsideTour(name);
      if (outcome === "end" && !event.repeat && deck?.leave(name)) return true;
      if (outcome === "done" || (scene && outcome === "end")) return true;
    }
    if (session.settings.view === "sampler") return player.command(name);
    if (session.settings.view === "matrix") return matrix.command(name);
    return session.settings.view === "check" && name === "play" && gallery.toggleSampling();
  };
  return { command, deck, ahead: clicker.ahead };
}
