// What the site cannot do, and how to get the program that can.
import { disableForGood, fillSlots, phrase, setText } from "../../js/dom.js";
import { savePicture } from "./picture.js";

const STEP_PICTURE = "[data-suffix='.png'][data-steps=current]";

/** Add the `parts` that speak of the installed program to the page, and grey out the files that need it. */
export function offerInstalled(app, parts, { blueprint, wheel, licences, mostPoints }) {
  const [words, downloads] = [blueprint.siteWords, app.querySelector("dialog.downloads")];
  const dialog = app.appendChild(parts.querySelector("dialog.install"));
  fillSlots(dialog, { wheel: new URL(wheel, location.href).href, most: mostPoints.toLocaleString("en") });
  dialog.querySelector("a").href = licences;

  const sentence = parts.querySelector(".needs-program");
  app.querySelector(".data .recorded").append(" ", sentence.lastChild.cloneNode(true));
  downloads.querySelector("form").after(sentence);
  app.querySelector("[data-action=about]").before(parts.querySelector(".in-menu"));
  for (const button of app.querySelectorAll("[data-action=install]")) button.onclick = () => dialog.showModal();

  setText(app.querySelector("[data-action=download] small"), words.downloads);
  downloads.querySelector(STEP_PICTURE).parentElement.firstElementChild.lastChild.textContent = ` ${words.step_picture}`;
  app.querySelector(".data .dropzone").hidden = true;
  const files = `[data-suffix]:not([data-suffix='.csv'], ${STEP_PICTURE}), input`;
  for (const control of downloads.querySelectorAll(files)) disableForGood(control, words.needs_program);
  const outcome = downloads.querySelector(".outcome");
  const pictureShown = async () => {
    const fits = () => app.player.shown?.run === app.session.content;
    setText(outcome, blueprint.words.download_working);
    if (!fits()) await app.player.next("shown", fits);
  };
  // A scene's link must hold a change that Python has yet to see.
  const scene = downloads.querySelector("[data-action=scene]");
  const saveScene = scene.onclick;
  scene.onclick = async (event) => {
    setText(outcome, blueprint.words.download_working);
    if (app.session.changing) await app.session.next("settings", () => !app.session.changing && !app.session.early);
    saveScene.call(scene, event);
  };
  downloads.querySelector(STEP_PICTURE).onclick = async () => {
    if (!app.player.plane.host.offsetWidth) return setText(outcome, words.no_picture);
    await pictureShown();
    setText(outcome, phrase(blueprint.words.download_done, { name: await savePicture(app, blueprint) }));
  };

  // Left alone, the browser would leave the page to show the file.
  for (const name of ["dragover", "drop"]) {
    addEventListener(name, (event) => {
      if (!(event instanceof DragEvent && event.dataTransfer.types.includes("Files"))) return;
      event.preventDefault();
      if (name === "drop") app.session.emit("notices", [`${words.own_points} ${words.see_help}`]);
    });
  }
}
