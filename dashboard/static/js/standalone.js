// The entry point of an exported file.
import { createAppearance } from "./appearance.js";
import { Deck } from "../talks/deck.js";
import { assemble } from "./dom.js";
import { explainInPlace } from "../stepper/formula.js";
import { transportActions } from "../page/key-table.js";
import { listenForKeys } from "./keys.js";
import { RecordedChannel } from "../hosts/recorded/channel.js";
import { Session } from "./session.js";
import { textsOf } from "../hosts/recorded/spellings.js";
import { createStage } from "./stage.js";

// A slide can ask for its own step and look: talk.html?step=4&theme=dark&present=1
const LINKED = ["step", "theme", "present", "zoom"];

async function startStandalone() {
  const [json, lines] = ["data", "lines"].map((id) => document.getElementById(id).textContent);
  const data = JSON.parse(json);
  const { blueprint, layer } = data;
  document.body.append(assemble(blueprint.html, "standalone"));
  const app = document.querySelector(".app");

  const link = Object.entries(textsOf(location.search, data.spellings)).filter(([name]) => LINKED.includes(name));
  const session = new Session(new RecordedChannel(data, lines, link), blueprint);
  const appearance = createAppearance(app, (changes) => session.change(changes));
  session.on("settings", appearance.apply);
  const [run] = await Promise.all([session.next("content", Boolean), session.open()]);
  app.querySelector("h1").textContent = run.title;
  const player = (app.player = await createStage(app, blueprint));
  session.on("settings", ({ scale }) => player.configure({ scale }));
  explainInPlace(app, blueprint);
  player.plane.zoomTo(session.settings.zoom);
  player.goTo(session.step);
  player.configure({ scale: session.settings.scale });
  player.load(run, (_layer, index) => session.ask(run, "frame", { layer, index }));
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
