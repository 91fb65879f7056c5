// Put the page into an element, and fit it to the notebook or Panel app around it.
import { Emitter, assemble, make } from "../js/dom.js";
import { openMissedComm } from "./internals.js";

const PLACED_CHECK_MS = 10;
const ANSWER_MS = 3000;

/** Promises the `.app` once it is in the document: Bokeh measures its plots, so they cannot be built before. */
export async function mount(el, blueprint, fragment) {
  el.append(make("style", "", blueprint.styles), assemble(blueprint.html, fragment));
  const app = [...el.querySelectorAll(".app")].at(-1);
  app.inert = true;
  do await new Promise((done) => setTimeout(done, PLACED_CHECK_MS));
  while (!app.isConnected);
  return app;
}

/**
 * A component that stands twice in a layout has one Bokeh model, and Panel renders both into its first view.
 * In one row or column Bokeh makes no second view, and then the two share that element.
 */
function freeElement(view) {
  const elements = Bokeh.index.find_all_by_id(view.model.id).map((one) => one.container);
  const free = elements.find((element) => element && !element.firstChild);
  if (!free) view.container.style.overflowY = "auto";
  return free ?? view.container;
}

/** As `mount`, for a Panel component. It takes the height that Panel gives it, if any. */
export async function mountEmbedded({ model, view }, blueprint, fragment) {
  const el = freeElement(view);
  const mounting = mount(el, blueprint, fragment);
  const frame = [...el.querySelectorAll(".frame")].at(-1);
  frame.classList.add("embedded");
  const fit = () => {
    const fills = Boolean(model.height) || /both|height/.test(model.sizing_mode ?? "");
    frame.classList.toggle("fills", fills);
    el.style.height = fills ? "100%" : "";
  };
  model.on(["height", "sizing_mode"], fit);
  fit();
  return mounting;
}

/**
 * A component's own line to Python, with the events of `Connection`. Panel does not mend it.
 * A kernel that is busy or gone gives no sign, so it also emits "unanswered", and "answered" when that is over.
 */
export class ComponentChannel extends Emitter {
  reconnects = false;
  /** Where Python runs: "notebook", "server", "voila" where it is out of reach, or "file" for a saved page. */
  host;

  #model;
  #document;
  #waiting = 0;
  #unanswered = false;

  constructor({ model, view }) {
    super();
    [this.#model, this.#document] = [model, view.model.document];
    const { tags, properties } = view.model;
    const host = ["notebook", "marimo", "voila", "file"].find((name) => tags.includes(`ginibre-${name}`)) ?? "server";
    this.host = host === "marimo" ? "notebook" : host;
    // Messages come this way in marimo; see `send_to` in internals.py.
    if (host === "marimo") properties.name.change.connect(() => this.emit("message", view.model.name.slice(1)));
    model.on("msg:custom", (text) => this.emit("message", text));
    this.#document?.on_event("connection_lost", () => {
      clearTimeout(this.#waiting);
      this.emit("lost");
    });
  }

  send(text) {
    openMissedComm(this.#document);
    this.#model.send_msg(text);
    this.#waiting ||= setTimeout(() => {
      this.#waiting = setTimeout(() => this.emit("unanswered", (this.#unanswered = true)), ANSWER_MS);
      this.emit("quiet");
    }, ANSWER_MS);
  }

  /** Python has written to this view, and not only to another view of the same component. */
  noteAnswer() {
    clearTimeout(this.#waiting);
    if (this.#unanswered) this.emit("answered");
    [this.#waiting, this.#unanswered] = [0, false];
  }
}

/** Whether the nearest painted background behind `element` is dark. Templates and notebooks all set one. */
export function hasDarkSurroundings(element) {
  const brush = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  for (let node = element.parentNode; node; node = node.assignedSlot ?? node.parentNode ?? node.host) {
    if (!(node instanceof Element)) continue;
    brush.clearRect(0, 0, 1, 1);
    brush.fillStyle = getComputedStyle(node).backgroundColor;
    brush.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = brush.getImageData(0, 0, 1, 1).data;
    if (alpha > 127) return red + green + blue < 384;
  }
  return false;
}
