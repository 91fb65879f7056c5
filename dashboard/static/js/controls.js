import { make, setText } from "./dom.js";

function stopsOf(...stretches) {
  return stretches.flatMap(([first, last, gap]) =>
    Array.from({ length: Math.round((last - first) / gap) + 1 }, (_, index) =>
      Number((first + index * gap).toFixed(2)),
    ),
  );
}

/** The sliders and boxes. What is typed goes to the server as text; it decides what is allowed. */
export function createControls(app, session, { models, limits }) {
  const form = app.querySelector(".controls");
  const names = Object.keys(models);
  const stops = {
    model: names,
    n: stopsOf([1, 30, 1], [32, 60, 2], [65, 100, 5], [110, 200, 10], [225, 500, 25], [600, limits.points, 100]),
    radius: stopsOf([0.1, 1, 0.1], [1.25, 5, 0.25], [5.5, 10, 0.5], [11, Math.floor(limits.discRadius), 1]),
    beta: stopsOf([0.05, 1, 0.05]),
  };
  const slider = (name) => form.querySelector(`[data-control=${name}] input[type=range]`);
  const box = (name) => form.querySelector(`[data-control=${name}] input[type=text]`);
  const typing = new Set();

  for (const [name, values] of Object.entries(stops)) {
    slider(name).max = values.length - 1;
    slider(name).oninput = () => {
      const value = values[slider(name).valueAsNumber];
      if (box(name)) box(name).value = value;
      session.change({ [name]: value });
    };
  }
  for (const name of ["n", "radius", "beta", "seed"]) {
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
  const labels = names.map((name) => {
    const label = make("span", "", models[name].name);
    label.onclick = () => slider("model").disabled || session.change({ model: name });
    return label;
  });
  form.querySelector(".stops").append(...labels);

  const newSample = () => {
    let seed;
    do seed = String(Math.floor(Math.random() * 10000));
    while (seed === session.settings.seed);
    if (!session.disabled.seed) session.change({ seed });
  };
  form.querySelector("[data-action=resample]").onclick = newSample;
  for (const radio of app.querySelectorAll("[name=mode], [name=proposal]")) {
    radio.onchange = () => session.change({ [radio.name]: radio.value });
  }

  session.on("settings", (settings) => {
    const { disabled } = session;
    for (const [name, values] of Object.entries(stops)) {
      const distances = values.map((value) =>
        value === settings[name] ? 0 : Math.abs(value - settings[name]) || Infinity,
      );
      slider(name).value = distances.indexOf(Math.min(...distances));
      slider(name).setAttribute("aria-valuetext", models[settings[name]]?.name ?? settings[name]);
    }
    for (const name of ["n", "radius", "beta", "seed"]) if (!typing.has(name)) box(name).value = settings[name];
    labels.forEach((label, index) => label.classList.toggle("chosen", names[index] === settings.model));
    for (const [name, fallback] of [
      ["mode", "whole"],
      ["proposal", "mixture"],
    ]) {
      const value = disabled[name] ? fallback : settings[name];
      for (const radio of app.querySelectorAll(`[name=${name}]`)) radio.checked = radio.value === value;
    }
    for (const control of app.querySelectorAll("[data-control]")) {
      const name = control.dataset.control;
      for (const input of control.querySelectorAll("input, button")) input.disabled = name in disabled;
      control.classList.toggle("disabled", name in disabled);
      setText(control.querySelector(".why"), disabled[name] ?? (name === "model" ? models[settings.model].use : ""));
    }
  });
  return { newSample };
}
