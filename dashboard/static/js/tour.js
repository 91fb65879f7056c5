import { make, setText } from "./dom.js";

function paragraphsOf(text) {
  return text.split("\n\n").map((paragraph) => make("p", "", paragraph));
}

/** The tour's card. The server loads each scene's state. */
export function createTour(app, session, { scenes }) {
  const card = app.querySelector(".tour");
  const find = (selector) => card.querySelector(selector);
  const button = app.querySelector("[data-action=tour]");
  const go = (scene) => session.change({ scene: scene > scenes.length ? 0 : scene });
  let [current, resumeAt] = [0, 1];

  button.onclick = () => go(current ? 0 : resumeAt);
  find("[data-action=leave]").onclick = () => go(0);
  find("[data-action=previous]").onclick = () => go(current - 1);
  find("[data-action=next]").onclick = () => go(current + 1);

  session.on("settings", ({ scene }) => {
    if (scene === current) return;
    current = scene;
    card.hidden = !scene;
    app.classList.toggle("touring", Boolean(scene));
    button.setAttribute("aria-pressed", Boolean(scene));
    if (!scene) return;
    resumeAt = scene < scenes.length ? scene : 1;
    const { title, text, question, answer } = scenes[scene - 1];
    setText(find(".progress-text"), `Scene ${scene} of ${scenes.length}`);
    setText(find("h2"), title);
    find(".text").replaceChildren(...paragraphsOf(text));
    find(".question").replaceChildren(...paragraphsOf(question));
    find(".answer").replaceChildren(...paragraphsOf(answer));
    Object.assign(find("details"), { open: false, hidden: !question });
    find("[data-action=previous]").disabled = scene === 1;
    setText(find("[data-action=next]"), scene === scenes.length ? "Finish" : "Next");
    card.parentElement.scrollTop = 0;
  });
}
