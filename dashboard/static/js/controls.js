import { make, setText } from "./dom.js";
import { buildSliders } from "../page/sliders.js";

/** The sliders and boxes. What is typed goes to the server as text; it decides what is allowed. */
export function createControls(app, session, { sliders }) {
  const form = app.querySelector(".controls");
  buildSliders(form, sliders);
  const stops = Object.fromEntries(Object.entries(sliders).map(([name, { stops }]) => [name, stops]));
  const boxes = [...Object.keys(sliders).filter((name) => !sliders[name].options), "seed"];
  const slider = (name) => form.querySelector(`[data-control=${name}] input[type=range]`);
  const box = (name) => app.querySelector(`[data-control=${name}] input[type=text]`);
  const typing = new Set();
  const stopsOf = (name) =>
    !sliders[name].options && session.stops?.[name].length ? session.stops[name] : stops[name];

  for (const name of Object.keys(stops)) {
    slider(name).oninput = () => {
      const value = stopsOf(name)[slider(name).valueAsNumber];
      if (box(name)) box(name).value = value;
      session.change({ [name]: value });
    };
  }
  for (const name of boxes) {
    box(name).oninput = () => typing.add(name);
    box(name).onchange = () => {
      if (!typing.delete(name)) return;
      session.emit("retyped");
      session.change({ [name]: box(name).value });
    };
    const control = Object.assign(box(name).closest("[data-control]"), { tabIndex: -1 });
    // Leaving the box commits it, and hands the arrow keys back to the player.
    box(name).addEventListener("keydown", (event) => event.key === "Enter" && control.focus());
    box(name).onblur = () => typing.delete(name);
  }
  const labels = Object.entries(sliders).flatMap(([name, { options = {} }]) =>
    Object.entries(options).filter(([value]) => stops[name].includes(value)).map(([value, option]) => {
      const label = form.querySelector(`[data-control=${name}] .stops`).appendChild(make("span", "", option.name));
      label.onclick = () => slider(name).disabled || session.change({ [name]: value });
      return { label, name, value };
    }),
  );

  const modes = app.querySelector("#modes");
  let onSlider = stops.model.at(-1);
  for (const [value, { name }] of Object.entries(sliders.model.options)) {
    if (!stops.model.includes(value)) modes.add(new Option(name, value));
  }
  // With a model from elsewhere, a click on the thumb where it stands chooses too.
  slider("model").onclick = () => modes.value && slider("model").oninput();
  modes.onchange = () => session.change({ model: modes.value || onSlider });

  const newSample = () => {
    let seed;
    do seed = String(Math.floor(Math.random() * 10000));
    while (seed === session.settings.seed);
    const recorded = session.stops?.seed;
    if (recorded) seed = recorded[(recorded.indexOf(session.settings.seed) + 1) % recorded.length];
    if (!("seed" in session.disabled)) session.change({ seed });
  };
  app.querySelector("[data-action=resample]").onclick = newSample;
  for (const radio of app.querySelectorAll("[name=mode], [name=proposal]")) {
    radio.onchange = () => session.change({ [radio.name]: radio.value });
  }

  session.on("settings", (settings) => {
    const { disabled } = session;
    for (const name of Object.keys(stops)) {
      const values = stopsOf(name);
      slider(name).max = values.length - 1;
      const distances = values.map((value) =>
        value === settings[name] ? 0 : Math.abs(value - settings[name]) || Infinity,
      );
      if (Math.min(...distances) < Infinity) slider(name).value = distances.indexOf(Math.min(...distances));
      slider(name).setAttribute("aria-valuetext", sliders[name].options?.[settings[name]].name ?? settings[name]);
    }
    for (const name of boxes) if (!typing.has(name)) box(name).value = settings[name];
    for (const { label, name, value } of labels) label.classList.toggle("chosen", value === settings[name]);
    for (const [name, fallback] of [
      ["mode", "whole"],
      ["proposal", "mixture"],
    ]) {
      const value = disabled[name] && session.stops?.[name].length !== 1 ? fallback : settings[name];
      for (const radio of app.querySelectorAll(`[name=${name}]`)) radio.checked = radio.value === value;
    }
    const ofModel = disabled.model === "" ? {} : sliders.model.options[settings.model];
    for (const control of app.querySelectorAll("[data-control]")) {
      const name = control.dataset.control;
      for (const input of control.querySelectorAll("input, button, select")) input.disabled = name in disabled;
      control.classList.toggle("disabled", name in disabled);
      control.hidden = disabled[name] === "";
      const why = control.querySelector(".why");
      if (why) setText(why, disabled[name] ?? ofModel[name === "model" ? "use" : name] ?? "");
    }
    const elsewhere = !stops.model.includes(settings.model);
    if (!elsewhere) onSlider = settings.model;
    modes.value = elsewhere ? settings.model : "";
    for (const option of modes.options) option.disabled = option.index && session.stops?.model.includes(option.value) === false;
    slider("model").parentElement.classList.toggle("elsewhere", elsewhere);
    if (elsewhere || settings.mode === "whole" || settings.guess) app.querySelector(".more").open = true;
  });
  return { newSample };
}
