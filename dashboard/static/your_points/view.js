// "Your points". The browser holds the file and the choices; Python reads and fits them as often as it is asked.
import { bytesOf } from "../js/codec.js";
import { phrase } from "../js/dom.js";
import { queueText } from "../page/queue.js";
import { saveFile } from "../page/transfer.js";
import { createAlerts } from "./alerts.js";
import { Choices } from "./choices.js";
import { createFileInput } from "./file-input.js";
import { OutlineHandle } from "./outline.js";
import { DataPanel } from "./panel.js";
import { Requests } from "./requests.js";
import { asFile, asNumbers, asRings, hasWindow, noWindow, reshaped } from "./shapes.js";
import { forgetFile, keepFile, keptFile } from "./storage.js";
import { WindowForm } from "./window-form.js";
import { WindowHandle } from "./window.js";

// An early stage waits this long for the next, so that quick work does not flicker.
const WAIT_MS = { file: 500, points: 300, estimate: 200 };
const REFIT_WAIT_MS = 2500;

const windowOf = ({ window, outline, unit }) => ({ window, outline, unit });

export function createData(app, session, gallery, blueprint) {
  const { data, recorded } = blueprint;
  const notify = (text) => void session.emit("notices", [text]);
  const element = app.querySelector(".gallery");
  const panel = new DataPanel(app, blueprint);
  const form = new WindowForm(app.querySelector(".data .sides"), Boolean(recorded));
  const choices = new Choices(session, Boolean(recorded));
  let restored = Boolean(recorded);
  const requests = new Requests(
    session,
    () => restored && { file: choices.source === "own" ? choices.file : null, ...choices.current },
  );

  let [shown, latest, timer, refitting, handles] = [null, null, 0, false, null];
  let lastGood = noWindow();
  let earlier = {}; // for each shape, the window that it last had on these points
  let drawn = null; // the rings of the outline that was last asked for
  let fault = null; // a refused outline: the `text` that says why, and its `rings` if it can be mended here

  const showSource = () => {
    if (!session.settings) return;
    const chosen = { talk: "talk", own: "", example: session.settings.example }[choices.source];
    panel.showSource(choices.file, chosen);
    if (chosen !== "talk") panel.showTalk(0, "");
  };
  const forgetWindows = () => {
    [lastGood, earlier, fault] = [noWindow(), {}, null];
    form.dropTyping();
    handles?.outline.cancel();
  };
  /** Ask for other points, once the settings have these `changes`. */
  const turnTo = (changes) => {
    forgetWindows();
    const needed = Object.entries(changes).filter(([name, value]) => session.settings[name] !== value);
    if (needed.length) session.change(Object.fromEntries(needed));
    showSource();
    requests.place();
  };
  const refit = (changes, rings = null) => {
    session.emit("choosing");
    [drawn, fault] = [rings, null];
    handles?.outline.cancel();
    if (!choices.change(changes) && changes.outline) notify(data.words.not_kept);
    requests.place();
    refitting = true;
  };
  /** For a choice that gives the points other coordinates, in which the window would lie elsewhere. */
  const refitMoved = (changes) => {
    if (hasWindow(choices.current)) notify(data.words.window_reset);
    forgetWindows();
    refit({ ...changes, ...noWindow() });
  };
  // Degrees are projected about the points that are kept, so a window in kilometres would move.
  const filter = (where) => (shown?.window?.projected && !shown.window.in_degrees ? refitMoved : refit)({ where });
  const draw = () => {
    if (session.settings.card > 1) session.change({ card: 0 });
    handles?.outline.draw();
  };

  const showAlerts = createAlerts(element, Boolean(recorded), ({ where, degrees, unit, columns }) => {
    if (where) filter([...choices.current.where, ...where]);
    else if (columns) refitMoved({ columns });
    else if (degrees !== undefined) refitMoved({ degrees });
    else if (unit) refit({ unit });
    else draw();
  });
  const showDoubts = () => {
    // Only the viewer's own file can be read in another way.
    const offered = ({ text, label, changes }) =>
      choices.source !== "own" && ["where", "degrees", "columns"].some((name) => name in changes)
        ? { text }
        : { text, label, changes };
    showAlerts([...(fault ? [{ text: fault.text }] : []), ...(shown?.alerts ?? []).map(offered)]);
    if (shown?.window) handles?.outline.show(shown.window, fault?.rings);
  };
  const createHandles = (plot) => {
    const made = { outline: new OutlineHandle(plot, data.words), frame: new WindowHandle(plot, data.words.window) };
    made.frame.on("moving", (window) => form.follow(window));
    made.frame.on("moved", (window) => refit(asNumbers(window)));
    made.outline.on("moved", (rings) => {
      form.dropTyping();
      refit(asRings(rings), rings);
    });
    return made;
  };
  const show = async (content) => {
    if (session.settings.view !== "data") return;
    const own = choices.source === "own";
    shown = content;
    element.classList.remove("outdated");
    panel.offerReports(content.reports);
    if (choices.source === "talk" && content.window) panel.showTalk(session.settings.data, content.cards[0].title);
    if (!handles?.frame.held) form.show(content.window, choices.current);
    if (content.stage !== "file" || !refitting) panel.showChoices(own ? content.choices : {}, choices.current);
    const [card] = (await gallery.show(content)) ?? [];
    if (!card) return;
    element.dataset.stage = content.stage;
    handles = content.window && !recorded ? (card.handles ??= createHandles(card.area.plot)) : null;
    handles?.frame.show(content.window);
    showDoubts();
  };
  requests.on("begun", () => {
    clearTimeout(timer);
    [refitting, latest] = [false, null];
    delete element.dataset.stage;
    element.classList.add("outdated");
    panel.offerReports(null);
  });
  requests.on("content", (content) => {
    clearTimeout(timer);
    latest = content;
    if (content.window) lastGood = windowOf(choices.current);
    const wait = refitting && ["file", "points"].includes(content.stage) ? REFIT_WAIT_MS : WAIT_MS[content.stage];
    if (wait && !element.matches(".foreign")) timer = setTimeout(() => show(content), wait);
    else show(content);
  });
  requests.on("work", ({ stage, done, total, ahead }) => {
    panel.showWork(stage, done, total, queueText(blueprint.words, ahead));
  });
  requests.on("refused", (problem) => {
    const [{ outline }, rings] = [choices.current, drawn];
    refit(lastGood);
    lastGood = noWindow(); // in case that one is refused too
    if (!outline) return form.refuse(problem);
    const text = phrase(data.words.refused_outline, { problem });
    fault = { text: rings ? `${text} ${data.words.refused_drawing}` : text, rings };
    showDoubts();
    revealHeading();
  });

  // On a phone the controls lie far below what they change.
  const revealHeading = () => element.querySelector(".heading").scrollIntoView({ block: "nearest" });
  const refitInSight = async (changes) => {
    refit(changes);
    if (await Promise.race([requests.next("content"), requests.next("refused").then(() => false)])) revealHeading();
  };
  form.on("window", refitInSight);
  form.on("unit", (unit) => refitInSight({ unit }));
  form.on("draw", draw);
  form.on("shape", (shape) => {
    const { window, cards } = latest?.window ? latest : shown;
    const typed = lastGood.outline ? "outline" : { 3: "circle", 4: "rectangle" }[lastGood.window.length];
    earlier[typed ?? window.shape] = lastGood;
    // An outline's own buttons are wanted next.
    const ask = shape === "outline" ? refit : refitInSight;
    ask(earlier[shape] ?? reshaped({ ...window, sides: window.sides ?? cards[0].plane.box }, shape));
    refitting = false; // no handle shows it yet, so the picture must not wait for the fit
  });
  panel.on("columns", (columns) => refitMoved({ columns }));
  panel.on("degrees", (degrees) => refitMoved({ degrees }));
  panel.on("where", filter);
  panel.on("halt", () => {
    session.emit("choosing");
    requests.halt();
  });
  panel.on("again", () => requests.place());
  panel.on("own", () => {
    session.emit("choosing");
    choices.showOwn();
    turnTo({ data: 0 });
  });
  panel.on("example", (example) => {
    const same = example === session.settings.example && !session.settings.data;
    session.emit("choosing");
    if (same || session.online) choices.showExample();
    if (same) return turnTo({});
    forgetWindows();
    session.change({ example, data: 0 });
  });
  panel.on("forget", () => {
    session.emit("choosing");
    forgetFile();
    choices.take(null);
    panel.showChoices();
    turnTo({});
    [shown, handles] = [null, null];
    showDoubts();
    gallery.show({ view: "data", heading: "", note: "", columns: [1], rows: [1], cards: [] });
    notify(data.words.forgotten);
  });
  // A follower sees the speaker's points and window. Their own file waits in the list.
  const follow = () => {
    if (session.role !== "follower" || session.settings.view !== "data") return;
    choices.resetTalk();
    choices.showExample();
    forgetWindows();
    showSource();
  };
  for (const name of ["role", "settings"]) session.on(name, follow);
  let place = "";
  session.on("settings", ({ view, data: scene, example }) => {
    if (place !== `${scene} ${example}`) {
      choices.resetTalk();
      forgetWindows();
    }
    place = `${scene} ${example}`;
    showSource();
    if (view !== "data") element.classList.remove("outdated");
  });
  session.on("talk", () => {
    // A talk that was saved before the page opened comes ahead of the first settings.
    if (session.settings && choices.source === "talk" && hasWindow(choices.current)) refit(noWindow());
  });
  if (recorded) return;

  session.on("saving", ({ keys, remarks }) => {
    const { outline } = choices.current;
    if (session.settings.view !== "data" || (choices.source === "example" && !hasWindow(choices.current))) return;
    if (!latest) return void remarks.push(data.words.unsettled);
    keys.push(...latest.scene.keys);
    remarks.push(...latest.scene.remarks);
    for (const [part, name] of Object.entries(latest.scene.copies)) {
      saveFile(name, [part === "points" ? choices.file.bytes : bytesOf(outline.base64)]);
    }
  });
  session.on("linking", (remarks) => {
    const chosen = choices.source === "own" || hasWindow(choices.current) || shown?.private;
    if (session.settings.view !== "data" || !chosen) return;
    remarks.push(choices.source === "own" ? data.words.not_linked : data.words.window_not_linked);
  });
  const take = {
    points: async (file) => {
      session.emit("retyped"); // notices about an earlier file no longer apply
      session.emit("choosing");
      choices.take(file);
      panel.showChoices();
      turnTo({ view: "data", data: 0 });
      if (!(await keepFile(file))) notify(data.words.not_kept);
    },
    outline: (file) => {
      if (session.settings.view !== "data") session.change({ view: "data" });
      form.dropTyping();
      refitInSight(asFile(file));
    },
  };
  const awaitsOutline = () => session.settings.view === "data" && choices.source !== "example" && shown?.window;
  createFileInput(app, data, { take, awaitsOutline, notify });
  keptFile().then((found) => {
    [choices.file, restored] = [choices.file ?? found, true];
    showSource();
    requests.follow();
  });
}
