// The entry point of an exported file.
import { createAppearance } from "./appearance.js";
import { Deck } from "./deck.js";
import { assemble } from "./dom.js";
import { explainInPlace } from "./formula.js";
import { transportActions } from "./key-table.js";
import { listenForKeys } from "./keys.js";
import { readSetting, textsOf } from "./spellings.js";
import { createStage } from "./stage.js";

async function startStandalone() {
  const { blueprint, run, frames, layer, step, settings, spellings } = JSON.parse(
    document.getElementById("data").textContent,
  );
  document.body.append(assemble(blueprint.html, "standalone"));
  const app = document.querySelector(".app");
  app.querySelector("h1").textContent = run.title;

  // A slide can ask for its own step and look: talk.html?step=4&theme=dark&present=1
  const texts = textsOf(location.search, spellings);
  const asked = (name) => (name in texts ? readSetting(name, texts[name], spellings) : undefined);
  for (const name of ["theme", "present", "zoom"]) settings[name] = asked(name) ?? settings[name];

  let player;
  const change = (changes) => {
    appearance.apply(Object.assign(settings, changes));
    player?.configure({ scale: settings.scale });
  };
  const appearance = createAppearance(app, change);
  change({});
  player = app.player = await createStage(app, blueprint);
  explainInPlace(app, blueprint);
  player.plane.zoomTo(settings.zoom);
  player.goTo(asked("step") ?? step);
  player.configure({ scale: settings.scale });
  player.load(run, async (_layer, index) => frames[index]);
  player.configure({ layer });
  const deck = new Deck(app);
  const command = (name, { repeat }) => (player.isAtEnd(name) && !repeat && deck.leave(name)) || player.command(name);
  const press = listenForKeys(app, window, {
    ...transportActions(command),
    ...appearance.keys,
    escape: () => deck.release() || appearance.keys.escape(),
  });
  window.ginibreEarlyKeys.forEach(press);
  window.ginibreEarlyKeys = null;
  window.ginibreLoading(null);
}

startStandalone();
