// "Your points". The browser holds the file and the choices; Python reads and fits them as often as it is asked.
import { createFileInput } from "./file-input.js";
import { forgetFile, keepChoices, keepFile, keptChoices, keptFile } from "./storage.js";
import { queueText } from "../queue.js";
import { Requests } from "./requests.js";
import { DataPanel } from "./panel.js";
import { WindowHandle } from "./window.js";

// An early stage waits this long for the next, so that quick work does not flicker.
const WAIT_MS = { file: 500, points: 300, estimate: 200 };
const REFIT_WAIT_MS = 2500;

const noChoices = () => ({ columns: [], where: [], window: [] });

export function createData(app, session, gallery, blueprint) {
  const { data, recorded } = blueprint;
  const notify = (text) => void session.emit("notices", [text]);
  const panel = new DataPanel(app, blueprint);
  const element = app.querySelector(".gallery");

  // `over` is the example that the file is shown in place of. A link to another example shows that one.
  const kept = { over: null, own: noChoices(), example: null, part: [], ...(recorded ? {} : keptChoices()) };
  let [file, restored, lastGood] = [null, Boolean(recorded), []];
  const showsOwn = () => Boolean(file) && kept.over === session.settings.example;
  const choices = () =>
    showsOwn() ? kept.own : { ...noChoices(), window: kept.example === session.settings.example ? kept.part : [] };
  const requests = new Requests(session, () => restored && { file: showsOwn() ? file : null, ...choices() });

  const showSource = () => session.settings && panel.showSource(file, showsOwn() ? "" : session.settings.example);
  const remember = (changes) => {
    Object.assign(kept, changes);
    if (!recorded) keepChoices(kept);
  };
  const request = (changes) => {
    remember(changes);
    showSource();
    requests.place();
  };
  const choose = (changes) => {
    if (showsOwn()) request({ own: { ...kept.own, ...changes } });
    else request({ example: session.settings.example, part: changes.window });
  };

  let [shown, timer, refitting, handle] = [null, 0, false, null];
  const show = async (content) => {
    if (session.settings.view !== "data") return;
    shown = content;
    element.classList.remove("outdated");
    panel.offerReports(content.reports);
    if (!handle?.held) panel.showWindow(content.window);
    if (content.stage !== "file" || !refitting) panel.showChoices(content.choices, choices());
    const [card] = (await gallery.show(content)) ?? [];
    if (!card) return;
    element.dataset.stage = content.stage;
    if (!content.window || recorded) return;
    handle = card.handle ??= createHandle(card);
    handle.show(content.window);
  };
  const createHandle = (card) => {
    const made = new WindowHandle(card, data.words.window);
    made.on("moving", (sides) => panel.fillBoxes(sides));
    made.on("moved", (sides) => refit({ window: sides.map(String) }));
    return made;
  };
  const refit = (changes) => {
    choose(changes);
    refitting = true;
  };
  requests.on("begun", () => {
    clearTimeout(timer);
    refitting = false;
    delete element.dataset.stage;
    element.classList.add("outdated");
    panel.offerReports(null);
  });
  requests.on("content", (content) => {
    clearTimeout(timer);
    lastGood = choices().window;
    const wait = refitting && ["file", "points"].includes(content.stage) ? REFIT_WAIT_MS : WAIT_MS[content.stage];
    if (wait && !element.matches(".foreign")) timer = setTimeout(() => show(content), wait);
    else show(content);
  });
  requests.on("work", ({ stage, done, total, ahead }) => {
    panel.showWork(stage, done, total, queueText(blueprint.words, ahead));
  });
  requests.on("refused", (problem) => {
    refit({ window: lastGood });
    panel.refuseWindow(problem);
  });

  panel.on("window", async (sides) => {
    refit({ window: sides });
    // On a phone the boxes lie far below what they change.
    const accepted = await Promise.race([requests.next("content"), requests.next("refused").then(() => false)]);
    if (accepted) element.querySelector(".heading").scrollIntoView({ block: "nearest" });
  });
  panel.on("columns", (columns) => refit({ columns, window: [] }));
  // Degrees are projected about the points that are kept, so a window in kilometres would move.
  panel.on("where", (where) => refit({ where, ...(shown?.window?.unit === "km" && { window: [] }) }));
  panel.on("halt", () => requests.halt());
  panel.on("again", () => requests.place());
  panel.on("own", () => {
    panel.dropTyping();
    request({ over: session.settings.example });
  });
  panel.on("example", (example) => {
    panel.dropTyping();
    if (example === session.settings.example) return request({ over: null, part: [] });
    if (session.online) remember({ over: null, part: [] });
    session.change({ example });
  });
  panel.on("forget", () => {
    file = null;
    forgetFile();
    panel.dropTyping();
    panel.showChoices();
    request({ over: null, own: noChoices() });
    gallery.show({ view: "data", heading: "", note: "", columns: [1], rows: [1], cards: [] });
    notify(data.words.forgotten);
  });
  session.on("settings", ({ view }) => {
    showSource();
    if (view !== "data") element.classList.remove("outdated");
  });
  if (recorded) return;

  const take = async (taken) => {
    file = taken;
    session.emit("retyped"); // notices about an earlier file no longer apply
    if (session.settings.view !== "data") session.change({ view: "data" });
    panel.dropTyping();
    panel.showChoices();
    request({ over: session.settings.example, own: noChoices() });
    if (!(await keepFile(taken))) notify(data.words.not_kept);
  };
  app.addEventListener("click", ({ target }) => {
    if (target.closest("[data-action=copy]") && session.content?.private) notify(data.words.not_linked);
  });
  createFileInput(app, data, take, notify);
  keptFile().then((found) => {
    [file, restored] = [file ?? found, true];
    showSource();
    requests.follow();
  });
}
