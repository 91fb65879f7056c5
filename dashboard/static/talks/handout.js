// The tour laid out for printing. The page itself goes through the scenes, and each is copied once it is drawn.
import { assemble, fillSlots, make } from "../js/dom.js";
import { canvasOf } from "../hosts/internals.js";
import { shrinkToFit } from "./fit.js";
import { lastPicture } from "./position.js";

const SMALLEST_FIT = { beside: 0.7, alone: 0.5 }; // words alone start larger
const CHECK_SAMPLES = 500;
const CALM_FRAMES = 8; // in a row with nothing awaited, after which every plot has been painted
const FINISHED = ["done", "failed", "asking", "file"]; // the stages of a fit at which nothing more comes
const UNPRINTED =
  "header, dialog, .messages, .busy, .glyphs, .side > :not(.tour), .blank, .withheld :is(details, .reason)";

function isDrawn(app, session) {
  const { content, settings } = session;
  if (session.changing || session.early || !content) return false;
  if (app.matches(".words-only")) return true;
  if (session.asking || content.tally?.running || (content.stage && !FINISHED.includes(content.stage))) return false;
  if (content.type === "run") return app.player.shown?.run === content;
  const gallery = app.querySelector(content.type === "matrix" ? ".matrix" : ".gallery");
  const isLatest = !content.stage || gallery.dataset.stage === content.stage;
  return isLatest && gallery.dataset.shown === `${settings.view} ${content.edition}`;
}

/** Promises that `isDone` has held for some frames in a row. */
async function calm(isDone) {
  for (let frames = 0; frames < CALM_FRAMES; frames = isDone() ? frames + 1 : 0)
    await new Promise(requestAnimationFrame);
}

/** A copy of `frame` that needs no script. A plot lies in a shadow tree, which is not copied, so it is redrawn. */
function copyOf(frame) {
  const copy = frame.cloneNode(true);
  const [parts, copies] = [frame, copy].map((root) => [...root.querySelectorAll("*")]);
  for (const { plot } of parts.filter((part) => part.plot && part.offsetWidth)) {
    const [drawn, canvas] = [canvasOf(plot.view), document.createElement("canvas")];
    Object.assign(canvas, { width: drawn.width, height: drawn.height });
    canvas.getContext("2d").drawImage(drawn, 0, 0);
    canvas.style.cssText = `display: block; width: ${drawn.offsetWidth}px; height: ${drawn.offsetHeight}px`;
    copies[parts.indexOf(plot.view.el)].replaceWith(canvas);
  }
  for (const part of copy.querySelectorAll(UNPRINTED)) part.remove();
  for (const button of copy.querySelectorAll("button")) button.tabIndex = -1;
  return copy;
}

/** Put the pages of the tour `name` in the place of the page. */
export async function layOutHandout(app, session, { tours, html, styles, recorded, handoutPage }, name) {
  const [{ scenes, glyphs }, frame, host] = [tours[name], app.parentElement, make("div", "handout")];
  const root = document.body.appendChild(host).attachShadow({ mode: "open" });
  document.head.append(make("style", "", handoutPage));
  root.append(make("style", "", styles), assemble(html, "handout"));
  const bar = root.querySelector(".handout-bar");
  root.querySelector(".glyphs").innerHTML = glyphs;
  bar.querySelector("a").href = `?tour=${name}&scene=1`;
  bar.querySelector("button").onclick = () => window.print();
  frame.classList.add("paper");
  let problem = "";
  session.on("failed", ({ text }) => (problem = text));
  session.change({ theme: "light", present: false, blank: false });
  for (const [index, scene] of scenes.entries()) {
    fillSlots(bar, { scene: index + 1, count: scenes.length }, "working");
    if (!session.online) await session.next("online");
    problem = "";
    const fit = () => shrinkToFit(app.querySelector("main"), SMALLEST_FIT[scene.link ? "beside" : "alone"]);
    const picture = lastPicture(scene, Boolean(scene.example) && !app.room?.withholds(name, index + 1));
    session.change({ tour: name, scene: index + 1, stage: "answer", ...picture });
    await calm(() => problem || !session.changing);
    const { view, samples, topic } = session.settings;
    if (view === "check" && samples === null && !recorded) session.change({ samples: CHECK_SAMPLES });
    await calm(() => problem || session.content);
    if (topic === "law" && !problem) session.change({ moment: session.content.moments - 1 });
    fit();
    await calm(() => problem || isDrawn(app, session));
    fit();
    await calm(() => true);
    const page = root.appendChild(copyOf(frame));
    if (problem) page.querySelector(".tour").append(make("p", "notice", problem));
    page.querySelector(".app").classList.toggle("words-only", Boolean(problem) || !scene.link);
  }
  fillSlots(bar, { count: scenes.length }, "ready");
  host.classList.add("ready");
}
