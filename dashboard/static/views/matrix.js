import { ChartCard } from "../js/chart.js";
import { phrase, setHintedText, setText } from "../js/dom.js";
import { Plane } from "../js/plane.js";
import { followZoom } from "../stepper/zoom.js";

const MOMENTS_A_SECOND = 20;
const MATRICES_A_SECOND = 7; // when each is a new one
const MOMENTS_A_KEY = 3;

/** The matrix view. Python sends the loop in parts; this only plays it. Returns the player's commands for it. */
export function createMatrix(app, session, blueprint) {
  const section = app.querySelector(".matrix");
  const find = (selector) => section.querySelector(selector);
  const [slider, button] = [find("input"), find("[data-action=stir]")];
  let [content, making, chart, parts, timer] = [null, null, null, new Map(), 0];
  find(".wheel img").src = blueprint.wheel;

  // A scene asks what the histogram will become; elsewhere the finished one makes the point.
  const current = () => {
    const { moment, scene } = session.settings;
    return Math.min(moment ?? (content.passage && !scene ? Infinity : 0), content.moments - 1);
  };
  const wrapped = (moment) => (moment + content.moments) % content.moments;
  const held = (moment) =>
    parts.get(Math.floor(wrapped(moment) / content.part))?.[wrapped(moment) % content.part];
  const fetchPartOf = async (moment) => {
    const [index, mine] = [Math.floor(wrapped(moment) / content.part), parts];
    if (parts.has(index)) return;
    parts.set(index, null);
    mine.set(index, (await session.ask(content, "moments", { index })).moments);
    if (mine === parts) draw();
  };
  const draw = async () => {
    const plane = await making;
    if (session.content !== content) return;
    const now = current();
    const first = now && now - content.trail;
    slider.value = String(now);
    for (const needed of [now, first]) fetchPartOf(needed);
    const wanted = Array.from({ length: now - first + 1 }, (_, index) => held(first + index));
    if (!wanted.every(Boolean)) return;
    const moment = held(now);
    const [x, y] = ["x", "y"].map((axis) => wanted.flatMap((one) => one[axis]));
    const n = moment.x.length;
    plane.setGeometry(content.cards[0].plane, content.cards[0].title);
    plane.setMarks({ x, y, names: x.map((_, index) => (index < x.length - n ? "trail" : "point")) });
    find(".cells img").src = moment.image;
    if (moment.chart) await chart.show(moment.chart);
    const sentence = moment.chart ? "matrix_gap" : moment.outside ? "matrix_outside" : "matrix_inside";
    const { [sentence]: text, [`${sentence}_hint`]: hint } = blueprint.words;
    setHintedText(find(".moment"), phrase(text, { ...moment, n }), hint);
    section.dataset.shown = `matrix ${content.edition}`;
  };
  const goTo = (moment) => session.note({ moment: wrapped(moment) });
  session.on("noted", () => content && draw());
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    setText(button, "Play");
  };
  const play = () => {
    setText(button, "Pause");
    if (content.passage && current() === content.moments - 1) goTo(0);
    const advance = () => {
      const next = current() + 1;
      if (content.passage && next === content.moments) return pause(); // the histogram is finished
      for (const ahead of [next, next + content.part]) fetchPartOf(ahead);
      if (held(next)) goTo(next);
    };
    timer ||= setInterval(advance, 1000 / (content.passage ? MATRICES_A_SECOND : MOMENTS_A_SECOND));
  };

  session.on("content", (latest) => {
    if (latest?.type !== "matrix") return pause();
    if (latest === content) return draw();
    [content, parts] = [latest, new Map()];
    making ??= Plane.create(find(".plane"), blueprint, { bar: null }).then((plane) => followZoom(plane, session));
    setText(find("h2"), content.heading);
    setText(find(".lead"), content.note);
    section.classList.toggle("law", Boolean(content.passage));
    find(".chart-card").hidden = find(".passage").hidden = !content.passage;
    find(".passage").innerHTML = content.passage;
    if (content.passage) chart ??= new ChartCard(find(".chart-card"), blueprint, "chart");
    section
      .querySelectorAll(".plane-card h3")
      .forEach((title, index) => setText(title, [content.cells_title, content.cards[0].title][index]));
    Object.assign(find(".offer"), {
      hidden: !content.action,
      textContent: content.action?.label,
      onclick: () => session.change(content.action.changes),
    });
    slider.max = String(content.moments - 1);
    session.emit("cards");
    draw();
  });
  // In a scene the law would open at its start.
  session.on("saving", ({ keys }) => {
    if (content && content === session.content && session.settings.moment === null && current())
      keys[0] += `&moment=${current()}`;
  });
  slider.oninput = () => {
    pause();
    if (content) goTo(slider.valueAsNumber);
  };
  const command = (name) => {
    if (session.content?.type !== "matrix") return;
    if (name === "play") return timer ? pause() : play();
    pause();
    goTo({ forward: current() + MOMENTS_A_KEY, back: current() - MOMENTS_A_KEY, first: 0, last: -1 }[name]);
  };
  button.onclick = () => command("play");
  return { command, isPlaying: () => Boolean(timer) };
}
