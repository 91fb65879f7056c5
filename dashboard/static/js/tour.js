import { make, setText } from "./dom.js";

function paragraphsOf(text) {
  return text.split("\n\n").map((paragraph) => make("p", "", paragraph));
}

/** The tour's card. The server loads each scene's state. */
export function createTour(app, session, { tours, words, recorded }) {
  const card = app.querySelector(".tour");
  const find = (selector) => card.querySelector(selector);
  const button = app.querySelector("[data-action=tour]");
  const names = Object.keys(tours);
  const forNewcomers = tours.why && !tours.how?.own ? "why" : names[0];
  let [name, current, resumeAt] = [forNewcomers, 0, 1];
  const go = (scene, tour = name, more = {}) =>
    session.change(scene > tours[tour].scenes.length ? { scene: 0 } : { tour, scene, ...more });
  const following = () => (name === "why" && current === tours.why.scenes.length && tours.how ? "how" : null);

  button.onclick = () => go(current ? 0 : resumeAt);
  find("[data-action=leave]").onclick = () => go(0);
  find("[data-action=previous]").onclick = () => go(current - 1);
  find("[data-action=next]").onclick = () => (following() ? go(1, following()) : go(current + 1));
  find("[data-action=example]").onclick = () => go(current, name, tours[name].scenes[current - 1].example);
  const radios = [...names].reverse().map((tour) => {
    const radio = Object.assign(make("input"), {
      type: "radio",
      name: "tour",
      value: tour,
      onchange: () => go(1, tour),
    });
    find(".tours").appendChild(make("label")).append(radio, tours[tour].label);
    return radio;
  });
  find(".tours").hidden = names.length < 2;

  session.on("settings", ({ tour, scene }) => {
    if (scene === current && (!scene || tour === name)) return;
    current = scene;
    card.hidden = !scene;
    app.classList.toggle("touring", Boolean(scene));
    button.setAttribute("aria-pressed", Boolean(scene));
    if (!scene) return;
    name = tour;
    const { scenes } = tours[name];
    resumeAt = scene < scenes.length ? scene : 1;
    const { title, text, question, answer, example } = scenes[scene - 1];
    setText(find(".progress-text"), `Scene ${scene} of ${scenes.length}`);
    setText(find("h2"), title);
    find(".text").replaceChildren(...paragraphsOf(text));
    find(".question").replaceChildren(...paragraphsOf(question));
    find(".answer").replaceChildren(...paragraphsOf(answer));
    Object.assign(find("details"), { open: false, hidden: !question });
    find(".example").hidden = !(recorded && example);
    find("[data-action=previous]").disabled = scene === 1;
    setText(find("[data-action=next]"), following() ? words.next_tour : scene === scenes.length ? "Finish" : "Next");
    for (const radio of radios) radio.checked = radio.value === name;
    card.parentElement.scrollTop = 0;
    session.emit("scene", scenes[scene - 1]);
  });
}
