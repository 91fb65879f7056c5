// The entry point of a lecture file.
import { disableForGood, make } from "../../js/dom.js";
import { mount } from "../host.js";
import { startExplorer } from "../../page/shell.js";
import { LectureChannel } from "./channel.js";

/** Grey out, for good, what only Python could answer. */
function greyOut(app, { states }, { recordedPanels: panels, words }) {
  const views = states.map(({ settings }) => settings.view);
  const figures = states
    .filter(({ settings }) => settings.view === "paper")
    .map(({ settings }) => String(settings.figure));
  const all = (selector) => [...app.querySelectorAll(selector)];
  const live = [
    ...all("nav button").filter((tab) => !views.includes(tab.dataset.view)),
    ...all("[data-opens]").filter((button) => !panels.includes(button.dataset.opens)),
    ...all("[data-figure]").filter((button) => !figures.includes(button.dataset.figure)),
    ...all("[data-action=download-card], .downloads :is([data-suffix], input)"),
    ...all("[data-action=share], [data-action=guess], [data-action=reverse], [data-action=pair]"),
    ...all(".tally button, form.place > *"),
  ];
  for (const control of live) disableForGood(control, words.needs_live);
  app.querySelector(".side").append(make("p", "note recording", words.recording));
  app.querySelector("[data-panel=place] p").textContent = words.needs_live;
  const note = app.querySelector("[data-panel=determinant] .live-only .note");
  [note.textContent, note.dataset.when] = [words.recorded_spot, "spot"];
  app.querySelector("[data-panel=determinant] [data-when=plain]").remove();
  app.querySelector(".keys .live-only").hidden = true;
}

async function startLecture() {
  const data = JSON.parse(document.getElementById("data").textContent);
  const channel = new LectureChannel(data, document.getElementById("lines").textContent, location.search);
  const app = await mount(document.body, data.blueprint, "shell");
  await startExplorer(app, channel, data.blueprint, { ownsWindow: true });
  greyOut(app, channel.recording, data.blueprint);
  window.ginibreLoading(null);
}

startLecture();
