// The entry point of the page and of the notebook widget.
import { createAddress } from "./address.js";
import { createAppearance } from "./appearance.js";
import { createCloser } from "./closer.js";
import { createControls } from "./controls.js";
import { assemble, phrase, setText } from "./dom.js";
import { createDownloads } from "./downloads.js";
import { createGallery } from "./gallery.js";
import { listenForKeys } from "./keys.js";
import { createNotices } from "./notices.js";
import { createPlacing } from "./placing.js";
import { Session } from "./session.js";
import { createStage } from "./stage.js";
import { createTour } from "./tour.js";

function followContent(app, player, session, { words }) {
  const busy = app.querySelector(".busy");
  player.on("move", () => session.moved(player.step));
  session.on("jump", (step) => {
    player.hold();
    player.goTo(step);
  });
  session.on("content", (content) => {
    app.classList.toggle("waiting", !content);
    busy.hidden = true;
    if (content?.view !== "sampler") return player.hold();
    player.load(content, (layer, index, ahead) => session.ask(content, "frame", { layer, index, ahead }));
  });
  session.on("progress", ({ done, total }) => {
    busy.hidden = false;
    setText(busy.querySelector("span"), total ? phrase(words.progress, { done, total }) : words.waiting);
    if (total) Object.assign(busy.querySelector("progress"), { max: total, value: done });
    else busy.querySelector("progress").removeAttribute("value");
  });
  for (const end of ["failed", "offline"]) session.on(end, () => (busy.hidden = true));
}

function createTabs(app, session) {
  const tabs = [...app.querySelectorAll("[data-view]:is(button)")];
  for (const tab of tabs) {
    const { view } = tab.dataset;
    tab.onclick = () => session.change(view === "paper" ? { view, figure: session.settings.figure } : { view });
  }
  session.on("settings", ({ view }) => {
    app.dataset.view = view;
    for (const tab of tabs) tab.setAttribute("aria-current", tab.dataset.view === view ? "page" : "false");
  });
}

async function startExplorer(app, model, view, blueprint) {
  const { served } = model;
  const session = (app.session = new Session(model));
  const appearance = createAppearance(app, (changes) => session.change(changes));
  appearance.apply({ theme: "auto", present: false, scale: "step" });
  const player = (app.player = await createStage(app, blueprint));
  session.on("settings", (settings) => {
    appearance.apply(settings);
    player.configure({ scale: settings.scale });
  });

  const notify = createNotices(app, session);
  const gallery = createGallery(app, session, blueprint);
  const controls = createControls(app, session, blueprint);
  createTabs(app, session);
  followContent(app, player, session, blueprint);
  createCloser(app, player, session, blueprint);
  createTour(app, session, blueprint);
  createDownloads(app, player, session, blueprint);
  createAddress(app, player, session, { served, words: blueprint.words, notify });
  const undo = createPlacing(app, player, session, blueprint);

  const command = (name) => {
    if (session.settings.view === "sampler") return player.command(name);
    return session.settings.view === "check" && name === "play" && gallery.toggleSampling();
  };
  if (served) {
    view.model.document.on_event("connection_lost", () => session.lose());
    addEventListener("pagehide", () => session.online && session.send({ kind: "bye" }));
    addEventListener("pageshow", (event) => event.persisted && location.reload());
  }
  await new Promise((resolve) => {
    session.on("settings", resolve);
    session.send({ kind: "hello" });
  });
  app.inert = false;
  const press = listenForKeys(app, served ? window : app, command, {
    ...appearance.keys,
    n: controls.newSample,
    u: undo,
  });
  window.ginibreEarlyKeys?.forEach(press);
  window.ginibreEarlyKeys = null;
}

export function render({ model, view, el }) {
  const blueprint = JSON.parse(model.blueprint);
  el.append(assemble(blueprint.html, "shell"));
  const app = el.querySelector(".app");
  app.inert = true;
  app.parentElement.classList.toggle("embedded", !model.served);
  // Bokeh measures its plots, so they can be built only once the page is in the document.
  const startWhenPlaced = () =>
    app.isConnected ? startExplorer(app, model, view, blueprint) : setTimeout(startWhenPlaced, 10);
  setTimeout(startWhenPlaced);
}
