import { layOut } from "../views/grid.js";
import { ChartCard } from "./chart.js";
import { decodeFrame } from "./codec.js";
import { make, phrase, setHintedText, setText } from "./dom.js";
import { Plane } from "./plane.js";
import { followZoom } from "../stepper/zoom.js";

/** A map is laid out in its own way. */
const kindOf = (card) => (card.plane?.is_map ? "pattern" : card.type);

function offerAction(button, action, session) {
  button.hidden = !action;
  setText(button, action?.label ?? "");
  button.onclick = () => session.change(action.changes);
}

class RemarkCard {
  constructor(host) {
    [this.title, this.note] = [make("h3"), make("p", "note")];
    host.replaceChildren(this.title, this.note);
  }

  show({ title, note = "" }) {
    setText(this.title, title);
    setText(this.note, note);
  }

  remove() {}
}

class NotesCard {
  constructor(host) {
    [this.title, this.list] = [make("h3"), Object.assign(make("ul"), { tabIndex: 0 })]; // keys can scroll it
    host.replaceChildren(this.title, this.list);
  }

  show({ title, lines }) {
    setText(this.title, title);
    this.list.replaceChildren(...lines.map((line) => make("li", "", line)));
  }

  remove() {}
}

class PlaneCard extends RemarkCard {
  constructor(host, blueprint, session, card) {
    super(host);
    Object.assign(this, { blueprint, session, facts: make("dl"), action: make("button") });
    const [{ frame, axes }, isMap] = [card, card.plane.is_map];
    this.area = make("div", frame ? "plane with-bar" : kindOf(card));
    this.title.after(this.area);
    this.ready = Plane.create(this.area, blueprint, { bar: frame && "below", axes, isMap });
    if (isMap) return;
    host.append(this.facts, this.action);
    this.ready.then((plane) => followZoom(plane, session));
  }

  async show(card) {
    this.latest = card;
    const [plane, frame] = await Promise.all([this.ready, card.frame && decodeFrame(card.frame, this.blueprint.side)]);
    if (this.latest !== card) return;
    const { title, note, hint, empty, plane: geometry } = card;
    const [left, right, bottom, top] = geometry.box;
    setText(this.title, title);
    setHintedText(this.note, note, !this.blueprint.recorded && hint);
    if (plane.isMap) this.title.title = title; // a file's name may be cut short
    this.area.style.setProperty("--shape", String((top - bottom) / (right - left)));
    plane.picture.dataset.empty = empty;
    plane.setGeometry(geometry, plane.isMap ? `${title}: ${empty || `${card.x.length} points`}` : title);
    plane.setCovered(card);
    plane.setMarks({ x: card.x, y: card.y, names: card.marks });
    plane.setHeat(frame, { symbol: ["p", card.remaining, "(z)"] });
    plane.bar?.show(frame.peak, [`${this.blueprint.words.bar_density}  p`, card.remaining, "(z)"], frame.ticks);
    this.facts.replaceChildren(
      ...Object.entries(card.facts ?? {}).flatMap(([name, fact]) => [make("dt", "", name), make("dd", "", fact)]),
    );
    offerAction(this.action, card.action, this.session);
  }

  async remove() {
    this.latest = null;
    (await this.ready).remove();
  }
}

/** Every view but the sampler: a heading and a grid of cards. Plots are reused while the layout stays the same. */
export function createGallery(app, session, blueprint) {
  const gallery = app.querySelector(".gallery");
  const find = (selector) => gallery.querySelector(selector);
  let [shape, cards, shown] = ["", [], null];

  const build = (content) => {
    // Bokeh fails if a plot that it is still making has left the document.
    const leaving = gallery.appendChild(Object.assign(make("div"), { hidden: true }));
    leaving.append(...find(".cards").children);
    Promise.allSettled(cards.map((card) => card.remove())).then(() => leaving.remove());
    const hosts = content.cards.map((card) => make("section", `card ${kindOf(card)}-card`));
    find(".cards").replaceChildren(...hosts);
    cards = content.cards.map((card, index) => {
      if (card.type === "remark") return new RemarkCard(hosts[index]);
      if (card.type === "notes") return new NotesCard(hosts[index]);
      if (card.type === "plane") return new PlaneCard(hosts[index], blueprint, session, card);
      return new ChartCard(hosts[index], blueprint, card.type);
    });
  };

  /** Promises the cards once they show `content`, or null if other content has come since. */
  const show = async (content) => {
    shown = content;
    const wanted = [content.view, content.columns, ...content.cards.map(kindOf)].join();
    if (wanted !== shape) build(content);
    shape = wanted;
    const below = layOut(find(".cards"), find(".cards").children, content);
    find(".further").hidden = !below.length;
    setText(find(".further"), phrase(blueprint.words.further, { titles: below.map(({ title }) => title).join(" · ") }));
    session.emit("cards");
    gallery.classList.remove("foreign");
    setText(find("h2"), content.heading);
    setText(find(".lead"), `${content.note} ${content.hint ?? ""}`.trim());
    offerAction(find(".offer"), content.action, session);
    find(".tally").hidden = !content.tally;
    if (content.tally) {
      setText(find(".tally .count"), content.tally.text);
      setText(find("[data-action=start]"), content.tally.running ? "Pause" : "Start");
    }
    await Promise.all(cards.map((card, index) => card.show(content.cards[index])));
    if (shown !== content) return null;
    gallery.dataset.shown = `${content.view} ${content.edition}`;
    return cards;
  };
  session.on("content", (content) => {
    if (content?.type === "gallery" && content !== shown) show(content);
  });

  find(".further").onclick = () => find(".below").scrollIntoView({ block: "start", behavior: "smooth" });

  const figureButtons = [...gallery.querySelectorAll("[data-figure]")];
  for (const button of figureButtons) button.onclick = () => session.change({ figure: button.dataset.figure });
  session.on("settings", ({ view, figure }) => {
    gallery.classList.toggle("foreign", shown?.view !== view);
    find(".figures").hidden = view !== "paper";
    for (const button of figureButtons) button.setAttribute("aria-pressed", Number(button.dataset.figure) === figure);
  });

  session.on("linking", (remarks) => session.content?.tally?.running && remarks.push(blueprint.words.still_drawing));
  const toggleSampling = () => session.tell("tally", { action: session.content?.tally?.running ? "pause" : "start" });
  find("[data-action=start]").onclick = toggleSampling;
  find("[data-action=reset]").onclick = () => session.tell("tally", { action: "reset" });
  return { show, toggleSampling };
}
