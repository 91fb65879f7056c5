import { make, phrase, setText } from "./dom.js";
import { showImages } from "../talks/images.js";
import { createQuestion } from "../talks/question.js";

/** The tour's card. The server loads each scene's state. Returns a function that names the open or the last tour. */
export function createTour(app, session, { tours, words, recorded }) {
  const card = app.querySelector(".tour");
  const find = (selector) => card.querySelector(selector);
  const button = app.querySelector("[data-action=tour]");
  const showQuestion = createQuestion(card, session, words);
  const names = Object.keys(tours);
  const forNewcomers = tours.talk ? "talk" : names[0];
  let [name, current, resumeAt] = [forNewcomers, 0, 1];
  const go = (scene, tour = name, more = {}) =>
    session.change(scene > tours[tour].scenes.length ? { scene: 0 } : { tour, scene, ...more });
  const following = () => {
    const next = names[names.indexOf(name) + 1];
    return current === tours[name].scenes.length && !tours[name].own && next && !tours[next].own ? next : null;
  };

  button.onclick = () => go(current ? 0 : resumeAt > tours[name].scenes.length ? 1 : resumeAt);
  find("[data-action=leave]").onclick = () => go(0);
  find("[data-action=previous]").onclick = () => go(current - 1);
  find("[data-action=next]").onclick = () => (following() ? go(1, following()) : go(current + 1));
  find("[data-action=example]").onclick = () =>
    go(current, name, {
      ...Object.fromEntries(tours[name].scenes[current - 1].example),
      stage: session.settings.stage,
      pick: session.settings.pick,
    });
  const radios = names.map((tour) => {
    const radio = Object.assign(make("input"), {
      type: "radio",
      name: "tour",
      value: tour,
      onchange: () => go(1, tour),
    });
    find(".tours").appendChild(make("label")).append(radio, tours[tour].label);
    return radio;
  });

  const showWords = () => {
    const { scenes, glyphs, images } = tours[name];
    if (!scenes[current - 1]) return;
    const { html, example, link } = scenes[current - 1];
    setText(find(".progress-text"), `Scene ${current} of ${scenes.length}`);
    find(".glyphs").innerHTML = glyphs;
    find("h2").innerHTML = html.title;
    for (const part of ["text", "task", "question", "after", "answer"]) find(`.${part}`).innerHTML = html[part] ?? "";
    find(".task").hidden = Boolean(recorded);
    find(".example").hidden = !(recorded && example);
    app.classList.toggle("words-only", !link);
    setText(find("[data-action=next]"), following() ? words.next_tour : current === scenes.length ? "Finish" : "Next");
    showQuestion(scenes[current - 1]);
    showImages(card, images);
  };
  session.on("talk", ({ tour, problem }) => {
    const notice = app.querySelector(".talk-problem");
    Object.assign(notice, { hidden: !problem, textContent: phrase(words.talk_problem, { problem }) });
    tours.talk = tour;
    if (name === "talk" && current) showWords();
  });
  session.on("settings", ({ tour, scene }) => {
    if (scene === current && (!scene || tour === name)) return;
    current = scene;
    card.hidden = !scene;
    app.classList.toggle("touring", Boolean(scene));
    button.setAttribute("aria-pressed", Boolean(scene));
    setText(button.querySelector(".verb"), scene ? "End" : "Start");
    if (!scene) return app.classList.remove("words-only");
    name = tour;
    app.classList.toggle("own-talk", tours[name].own);
    find(".tours").hidden = names.length < 2 || tours[name].own;
    const { scenes } = tours[name];
    resumeAt = scene < scenes.length ? scene : 1;
    card.parentElement.scrollTop = 0;
    showWords();
    find("[data-action=previous]").disabled = scene === 1;
    for (const radio of radios) radio.checked = radio.value === name;
  });
  return () => name;
}
