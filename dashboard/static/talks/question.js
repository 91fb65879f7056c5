// A scene's pauses, question, choices and answer, as far as the settings `stage`, `pause` and `pick` show them.
import { make } from "../js/dom.js";
import { stageShown } from "./position.js";

/**
 * Returns the function that takes each new scene. Python has made its HTML, and made it safe.
 * The session emits "answering" as the viewer opens the answer, and "stage" once other words show.
 */
export function createQuestion(card, session, words) {
  const [details, host] = [card.querySelector("details"), card.querySelector(".options")];
  let [scene, shown] = [null, ""];

  const follow = () => {
    if (!scene) return;
    const [stage, { pause, pick }] = [stageShown(scene, session.settings.stage), session.settings];
    if (shown === `${stage} ${pause} ${pick}`) return;
    shown = `${stage} ${pause} ${pick}`;
    for (const part of card.querySelectorAll("[data-pause]"))
      part.classList.toggle("later", stage === "text" && Number(part.dataset.pause) > pause);
    details.open = stage === "answer";
    card.classList.toggle("asking", stage !== "text");
    [...host.children].forEach((item, index) => item.classList.toggle("picked", index + 1 === pick));
    session.emit("stage");
  };
  session.on("settings", follow);
  details.querySelector("summary").onclick = (event) => {
    event.preventDefault();
    if (details.open) return session.change({ stage: "question" });
    session.emit("answering");
    session.change({ stage: "answer" });
  };

  const itemFor = ([html, right, reason], index) => {
    const [item, verdict] = [make("div", right ? "right" : "wrong"), make("p", "reason")];
    const button = Object.assign(make("button"), { innerHTML: html });
    verdict.append(make("b", "", right ? words.right : words.wrong), " ");
    verdict.insertAdjacentHTML("beforeend", reason);
    button.onclick = () => session.change({ pick: index + 1, ...(right && { stage: "answer" }) });
    item.append(button, verdict);
    return item;
  };
  return (opened) => {
    [scene, shown] = [opened, ""];
    details.hidden = !scene.html.answer;
    host.replaceChildren(...scene.options.map(itemFor));
    follow();
  };
}
